import type { TraceResult } from "../../../provider/engine.js";
import { assumedSection, placeText, section, textTable } from "../../output/text-layout.js";
import { basisLines } from "./basis.js";

function summaryOf({ device, packet, priority, dropPrecedence, dropped, queue, egress }: TraceResult): string {
  const way = [device, packet.in && `from ${packet.in}`, packet.out && `to ${packet.out}`].filter(Boolean).join(" ");
  const marks = Object.entries(egress).flatMap(([field, value]) =>
    value === null ? [] : `${field.toUpperCase()} ${value}`,
  );
  const outcome = dropped ? ["dropped"] : [queue, marks.length > 0 && `marks ${marks.join(", ")}`];
  return `${way}: ${[`priority ${priority}, drop precedence ${dropPrecedence}`, ...outcome].filter(Boolean).join("; ")}`;
}

export function traceAsText(result: TraceResult): string[] {
  const { steps, assumptions } = result;
  const doubts = [...new Set(steps.flatMap(({ unverified }) => unverified ?? []))];
  const rows = steps.flatMap(({ stage, message, line, position, unverified }, index) => {
    const label = stage === steps[index - 1]?.stage ? "" : stage;
    const needsSource = line === null && stage !== "given" && !message.includes("default");
    const footnote = unverified === null ? "" : ` [${doubts.indexOf(unverified) + 1}]`;
    const first = [label, `${message}${needsSource ? " (default)" : ""}${footnote}`];
    // A step's line stands under it, since side by side the two would not fit a terminal.
    return line === null ? [first] : [first, ["", `  > ${line}${position ? `  ${placeText(position)}` : ""}`]];
  });
  const footnotes = doubts.map((doubt, index) => `  [${index + 1}] ${doubt}`);
  return [
    summaryOf(result),
    ...basisLines(result.device, result.live),
    "",
    ...textTable(rows),
    ...section("Unverified:", footnotes),
    ...assumedSection(assumptions),
  ];
}
