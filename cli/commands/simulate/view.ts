import type { FlowResult } from "../../../provider/analysis/load/index.js";
import type { Limit } from "../../../provider/analysis/load/model.js";
import type { Offer } from "../../../provider/analysis/packet.js";
import type { FlowRun, PacketRun } from "../../../provider/analysis/packets/index.js";
import { roundedRate } from "../../../provider/analysis/rates.js";

/** With a packet-level run, the delivered rate and the loss are the run's. */
export interface FlowRow extends FlowResult, Partial<Pick<FlowRun, "packets" | "delay">> {
  readonly offer: Offer;
  /** The rate model's, beside a run's. */
  readonly steadyBps?: number;
}

const threeFigures = (value: number): number => Number(value.toPrecision(3));
const kilobytes = (bytes: number): string => `${Math.round(bytes / 1024)} KB`;

function time(seconds: number | undefined): string {
  if (seconds === undefined) return "-";
  if (seconds >= 1) return `${threeFigures(seconds)} s`;
  return seconds >= 1e-3 ? `${threeFigures(seconds * 1e3)} ms` : `${threeFigures(seconds * 1e6)} us`;
}

function percent(part: number): string {
  return part > 0 && part < 0.001 ? "<0.1%" : `${Number((part * 100).toFixed(1))}%`;
}

/** The first `texts` columns and the last one are set to the left, and the figures between them to the right. */
function table(rows: readonly (readonly string[])[], texts: number, endsInText = false): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const isText = (column: number): boolean => column < texts || (endsInText && column === widths.length - 1);
  const padded = (cell: string, column: number): string =>
    cell[isText(column) ? "padEnd" : "padStart"](widths[column] ?? 0);
  return rows.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}

const section = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? ["", title, ...lines] : []);

function labelOf({ name, offer: { packet } }: FlowRow, index: number): string {
  const keys = ["vlan", "innerVlan", "isid", "dscp", "pcp", "exp", "kind"] as const;
  const stated = keys.flatMap((key) => (packet[key] === undefined ? [] : `${key}=${packet[key]}`));
  return `${index + 1} ${name ?? stated.join(",")}`;
}

function sourceOf({ line, position, unverified }: Limit): string | undefined {
  const place = position && `(${position.file}${position.line === undefined ? "" : `:${position.line}`})`;
  return [line, line && place, unverified && `Unverified: ${unverified}`].filter(Boolean).join("  ") || undefined;
}

export function flowLines(flows: readonly FlowRow[]): string[] {
  const notes = new Map<string, number>();
  const limitOf = (limit: Limit): string => {
    const source = sourceOf(limit);
    if (source === undefined) return limit.element;
    notes.set(source, notes.get(source) ?? notes.size + 1);
    return `${limit.element} [${String(notes.get(source))}]`;
  };
  const rows = flows.map((flow, index) => [
    labelOf(flow, index),
    flow.offer.packet.out ?? "",
    `${flow.priority}/${flow.dropPrecedence}`,
    roundedRate(flow.offeredBps),
    roundedRate(flow.deliveredBps),
    percent(flow.loss),
    flow.limitedBy ? limitOf(flow.limitedBy) : "-",
  ]);
  return [
    ...table([["Flow", "Out", "Prio/DP", "Offered", "Delivered", "Loss", "Limited by"], ...rows], 3, true),
    ...section(
      "Lines:",
      [...notes].map(([source, number]) => `  [${number}] ${source}`),
    ),
  ];
}

export function packetLines(flows: readonly FlowRow[], run: PacketRun, seed: number): string[] {
  const start = run.warmUpSeconds > 0 ? `after ${time(run.warmUpSeconds)} of warm-up` : "from an idle router";
  const byFlow = flows.map((flow, index) => {
    const { packets, delay, steadyBps = 0 } = flow;
    const counts = [packets?.sent, packets?.policed, packets?.wred, packets?.tail].map(String);
    return [labelOf(flow, index), roundedRate(steadyBps), ...counts, time(delay?.meanSeconds), time(delay?.maxSeconds)];
  });
  const byQueue = run.queues.map(({ port, path, meanDepthBytes, maxDepthBytes, limitBytes }) => [
    port === undefined ? path : `${path} on ${port}`,
    ...[meanDepthBytes, maxDepthBytes, limitBytes].map(kilobytes),
  ]);
  const head = ["Flow", "Rate model", "Sent", "Policed", "WRED drops", "Tail drops", "Mean delay", "Max delay"];
  return [
    ...section(`Packets, for ${time(run.measuredSeconds)} ${start}, with seed ${seed}:`, table([head, ...byFlow], 1)),
    "",
    ...table([["Queue", "Mean depth", "Max depth", "Size"], ...byQueue], 1),
  ];
}

export function assumptionLines(assumptions: readonly string[]): string[] {
  return section(
    "Assumed:",
    assumptions.map((sentence) => `  - ${sentence}`),
  );
}

export function flowAsJson({ offer, name, limitedBy, ...figures }: FlowRow): object {
  const { element, line = null, position, unverified = null } = limitedBy ?? {};
  const place = position ? { file: position.file, line: position.line } : null;
  return {
    name: name ?? null,
    out: offer.packet.out,
    ...figures,
    limitedBy: limitedBy ? { element, line, position: place, unverified } : null,
  };
}
