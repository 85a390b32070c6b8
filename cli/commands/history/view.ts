import type { RecordedDevice, RecordedObject, RecordedRun } from "../../../provider/engine.js";
import { firstFew } from "../../../schema/values/collections.js";
import { headingText, reasonLines } from "../../output/run-text.js";
import { count, indented, oneLine } from "../../output/text-layout.js";
import { countServices } from "./services.js";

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
  /** Someone who has asked for objects wants to see which they are. */
  readonly namesServices: boolean;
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

/** Only what was applied is counted. A router on which a change has failed keeps its own lines. */
function devicesAsText({ id, devices }: RecordedRun, view: RunView): string[] {
  const counted = countServices(view.namesServices ? [] : devices.filter(({ status }) => status === "applied"));
  const isTold = ({ objects }: RecordedDevice): boolean =>
    objects.length > 0 && objects.every((object) => counted.objects.has(object));
  const told = devices.filter(isTold).map(({ name }) => name);
  const others = devices
    .filter((device) => !isTold(device))
    .map((device) => ({ ...device, objects: device.objects.filter((object) => !counted.objects.has(object)) }));
  return [
    ...counted.lines.map((line) => `${line}; --run ${id} lists them`),
    ...(told.length > 0 ? [oneLine(`${firstFew(told, MOST_DEVICES)}: applied`)] : []),
    ...firstOf(others, view.showsAll ? Infinity : MOST_DEVICES, "router", (device) => deviceAsText(device, view)),
  ];
}

function runAsText(run: RecordedRun, view: RunView): string[] {
  const { errors, endedAt } = run;
  return [
    headingText(run),
    ...indented([
      ...reasonLines(run),
      ...(errors ? [oneLine(`Errors: ${errors.join(", ")}`)] : []),
      ...(endedAt === undefined ? ["It has not recorded its end."] : []),
      ...devicesAsText(run, view),
    ]),
  ];
}

export function runsAsText(runs: readonly RecordedRun[], view: RunView): string[] {
  if (runs.length === 0) return ["No recorded run fits. Without a state, only the runs of this machine are known."];
  return runs.flatMap((run, index) => [...(index > 0 ? [""] : []), ...runAsText(run, view)]);
}
