import { type Packet, toPacket } from "../../../provider/analysis/packet.js";
import { trace as follow, type Trace, type TraceStep } from "../../../provider/analysis/trace/index.js";
import { describeClass } from "../../../provider/analysis/trace/step.js";
import { headerFields } from "../../../provider/features/maps/tables.js";
import type { PacketSpec } from "../../../schema/resources/traffic.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { readSubjects, type SubjectOptions } from "../../../provider/fleet/analysis-input.js";
import { type AssumptionOptions, assumptionsFrom, specFrom } from "../../flags/typed-specs.js";

export type TraceOptions = SubjectOptions & AssumptionOptions & Partial<Record<keyof PacketSpec, string | boolean>>;

function summaryOf(name: string, packet: Packet, result: Trace): string {
  const { dropped, queue, egress } = result;
  const way = [name, packet.in && `from ${packet.in}`, packet.out && `to ${packet.out}`].filter(Boolean).join(" ");
  const marks = headerFields.flatMap((field) =>
    egress[field] === undefined ? [] : `${field.toUpperCase()} ${egress[field]}`,
  );
  const outcome = dropped ? ["dropped"] : [queue, marks.length > 0 && `marks ${marks.join(", ")}`];
  return `${way}: ${[describeClass(result), ...outcome].filter(Boolean).join("; ")}`;
}

function placeOf({ position }: TraceStep): string {
  return position ? `  (${position.file}${position.line === undefined ? "" : `:${position.line}`})` : "";
}

/** A step's line stands under it, since side by side the two would not fit a terminal. */
function tableOf({ steps, assumptions }: Trace): string[] {
  const doubts = [...new Set(steps.flatMap(({ unverified }) => unverified ?? []))];
  const width = Math.max(...steps.map(({ stage }) => stage.length));
  const rows = steps.flatMap((step, index) => {
    const { stage, message, line, unverified } = step;
    const label = stage === steps[index - 1]?.stage ? "" : stage;
    const needsSource = line === undefined && stage !== "given" && !message.includes("default");
    const footnote = unverified === undefined ? "" : ` [${doubts.indexOf(unverified) + 1}]`;
    const first = `  ${label.padEnd(width)}  ${message}${needsSource ? " (default)" : ""}${footnote}`;
    return line === undefined ? [first] : [first, `  ${" ".repeat(width)}    > ${line}${placeOf(step)}`];
  });
  const section = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? ["", title, ...items] : [];
  return [
    ...rows,
    ...section(
      "Unverified:",
      doubts.map((doubt, index) => `  [${index + 1}] ${doubt}`),
    ),
    ...section(
      "Assumed:",
      assumptions.map((assumption) => `  - ${assumption}`),
    ),
  ];
}

function stepAsJson({ stage, message, line, position, unverified }: TraceStep): object {
  const place = position && { file: position.file, line: position.line };
  return { stage, message, line: line ?? null, position: place ?? null, unverified: unverified ?? null };
}

export function trace(path: string, options: TraceOptions, output: Output): ExitCode {
  const { device, label, platform, running, dialect, portSpeed, weights, ...words } = options;
  const [spec, assumptions] = [specFrom("PacketSpec", words), assumptionsFrom({ portSpeed, weights })];
  const [subject] = readSubjects(path, { device, label, platform, running, dialect }, output, "trace");
  if (!subject || output.hasErrors) return exitCodes.failed;

  const packet = toPacket(spec, subject.router.hardware);
  const result = follow(subject.router, packet, assumptions);
  output.text([summaryOf(subject.name, packet, result), "", ...tableOf(result)]);
  output.json({
    device: subject.name,
    priority: result.priority,
    dropPrecedence: result.dropPrecedence,
    dropped: result.dropped,
    queue: result.queue ?? null,
    egress: Object.fromEntries(headerFields.map((field) => [field, result.egress[field] ?? null])),
    steps: result.steps.map(stepAsJson),
    assumptions: result.assumptions,
  });
  return exitCodes.done;
}
