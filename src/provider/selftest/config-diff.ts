import type { Mode } from "../features/command.js";
import type { RunningConfig } from "../plan/running-config.js";

/** A line of a configuration, with single blanks, and the headers of the blocks that it stands in. */
export interface PlacedLine {
  readonly mode: Mode;
  readonly text: string;
  /** As the router printed it. */
  readonly printed: string;
}

export interface ConfigDiff {
  readonly appeared: readonly PlacedLine[];
  readonly vanished: readonly PlacedLine[];
}

/** Routers print these with nothing under them, perhaps from the first time that the mode is entered. */
const BARE_HEADER = /^(qos-mapping|qos-policy|statistics|interface ethernet \S+)$/;

export function placeLines({ lines }: RunningConfig): PlacedLine[] {
  let open: { indent: number; text: string }[] = [];
  return lines
    .filter(({ text }) => text !== "" && !text.startsWith("!"))
    .map(({ text: spaced, excerpt }) => {
      const [indent, text] = [excerpt.search(/\S/), spaced.replace(/\s+/g, " ")];
      const above = open.filter((header) => header.indent < indent);
      open = [...above, { indent, text }];
      return { mode: above.map((header) => header.text), text, printed: excerpt.trimEnd() };
    });
}

function onlyIn(lines: readonly PlacedLine[], others: readonly PlacedLine[]): PlacedLine[] {
  const identify = ({ mode, text }: PlacedLine): string => [...mode, text].join("\n");
  const counts = new Map<string, number>();
  for (const line of others) counts.set(identify(line), (counts.get(identify(line)) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(identify(line)) ?? 0;
    counts.set(identify(line), left - 1);
    return left <= 0 && !(line.mode.length === 0 && BARE_HEADER.test(line.text));
  });
}

/** Over every line, whether it is QoS or not. */
export function diffConfigs(before: RunningConfig, after: RunningConfig): ConfigDiff {
  const [earlier, later] = [placeLines(before), placeLines(after)];
  return { appeared: onlyIn(later, earlier), vanished: onlyIn(earlier, later) };
}

export function isSameConfig(before: RunningConfig, after: RunningConfig): boolean {
  const { appeared, vanished } = diffConfigs(before, after);
  return appeared.length + vanished.length === 0;
}
