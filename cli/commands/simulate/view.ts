import { roundedRate } from "../../../schema/values/readable-rate.js";
import type { PacketRunResult, Reason, SimulatedFlow, SimulateResult } from "../../../provider/engine.js";
import { assumedSection, count, placeText, section, textTable } from "../../output/text-layout.js";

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

function labelOf({ name, packet }: SimulatedFlow, index: number): string {
  const keys = ["vlan", "innerVlan", "isid", "dscp", "pcp", "exp", "kind"] as const;
  const stated = keys.flatMap((key) => (packet[key] === undefined ? [] : `${key}=${packet[key]}`));
  return `${index + 1} ${name ?? stated.join(",")}`;
}

function sourceOf({ line, position, unverified }: Reason): string | undefined {
  const place = position && placeText(position);
  return [line, line && place, unverified && `Unverified: ${unverified}`].filter(Boolean).join("  ") || undefined;
}

function flowLines(flows: readonly SimulatedFlow[]): string[] {
  const notes = new Map<string, number>();
  const limitOf = (limit: Reason & { element: string }): string => {
    const source = sourceOf(limit);
    if (source === undefined) return limit.element;
    notes.set(source, notes.get(source) ?? notes.size + 1);
    return `${limit.element} [${String(notes.get(source))}]`;
  };
  const rows = flows.map((flow, index) => [
    labelOf(flow, index),
    flow.out,
    `${flow.priority}/${flow.dropPrecedence}`,
    roundedRate(flow.offeredBps),
    roundedRate(flow.deliveredBps),
    percent(flow.loss),
    flow.limitedBy ? limitOf(flow.limitedBy) : "-",
  ]);
  return [
    ...textTable(
      [["Flow", "Out", "Prio/DP", "Offered", "Delivered", "Loss", "Limited by"], ...rows],
      (column) => column >= 3 && column <= 5,
    ),
    ...section(
      "Lines:",
      [...notes].map(([source, number]) => `  [${number}] ${source}`),
    ),
  ];
}

const isAfterFirst = (column: number): boolean => column > 0;

function packetLines(flows: readonly SimulatedFlow[], run: PacketRunResult): string[] {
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
    ...section(
      `Packets, for ${time(run.measuredSeconds)} ${start}, with seed ${run.seed}:`,
      textTable([head, ...byFlow], isAfterFirst),
    ),
    "",
    ...textTable([["Queue", "Mean depth", "Max depth", "Size"], ...byQueue], isAfterFirst),
  ];
}

export function simulationAsText({ device, flows, run, assumptions }: SimulateResult): string[] {
  return [
    `${device}: ${count(flows.length, "flow")}, ${flows.filter(({ limitedBy }) => limitedBy).length} limited`,
    "",
    ...flowLines(flows),
    ...(run ? packetLines(flows, run) : []),
    ...assumedSection(assumptions),
  ];
}
