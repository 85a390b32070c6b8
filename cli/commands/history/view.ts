import type { RecordedDevice, RecordedObject, RecordedRun } from "../../../provider/engine.js";
import { headingText, oneLine, reasonLines } from "../../output/run-text.js";
import { count, indented } from "../../output/text-layout.js";

const MOST_DEVICES = 10;
const MOST_OBJECTS = 5;

const statusTexts: Readonly<Partial<Record<string, string>>> = {
  applied: "applied",
  unchanged: "not changed",
  skipped: "not started",
  undone: "failed, and was left as it had been",
  attention: "needed attention",
  unfinished: "outcome not recorded",
} satisfies Record<RecordedDevice["status"], string>;

interface RunView {
  readonly showsCommands: boolean;
  readonly showsAll: boolean;
}

function firstOf<Item>(
  items: readonly Item[],
  most: number,
  noun: string,
  linesOf: (item: Item) => string[],
): string[] {
  const more = items.length - most;
  return [...items.slice(0, most).flatMap(linesOf), ...(more > 0 ? [`and ${count(more, `more ${noun}`)}`] : [])];
}

const objectText = ({ action, key, entry }: RecordedObject): string[] => [
  oneLine(`${action} ${key}${entry === undefined ? "" : ` (${entry})`}`),
];

function deviceAsText({ name, status, rolledBack, objects, commands, undo }: RecordedDevice, view: RunView): string[] {
  const part = (title: string, lines: readonly string[]): string[] =>
    view.showsCommands && lines.length > 0 ? [title, ...indented(lines.map(oneLine))] : [];
  return [
    oneLine(`${name}: ${rolledBack ? "applied, and rolled back" : (statusTexts[status] ?? status)}`),
    ...indented([
      ...firstOf(objects, view.showsAll ? Infinity : MOST_OBJECTS, "object", objectText),
      ...part("Commands:", commands),
      ...part("Undo:", undo),
    ]),
  ];
}

function runAsText(run: RecordedRun, view: RunView): string[] {
  const { devices, errors, endedAt } = run;
  return [
    headingText(run),
    ...indented([
      ...reasonLines(run),
      ...(errors ? [oneLine(`Errors: ${errors.join(", ")}`)] : []),
      ...(endedAt === undefined ? ["It has not recorded its end."] : []),
      ...firstOf(devices, view.showsAll ? Infinity : MOST_DEVICES, "router", (device) => deviceAsText(device, view)),
    ]),
  ];
}

export function runsAsText(runs: readonly RecordedRun[], view: RunView): string[] {
  if (runs.length === 0) return ["No recorded run fits. Without a state, only the runs of this machine are known."];
  return runs.flatMap((run, index) => [...(index > 0 ? [""] : []), ...runAsText(run, view)]);
}
