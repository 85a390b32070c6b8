import { allShapes, blockOf, fit, isShared, opposite } from "../../config/dialect/shapes.js";
import { diffConfigs, type PlacedLine } from "../../config/config-diff.js";
import { readingWarnings, type RunningConfig } from "../../config/running-config.js";

/**
 * Whether one of our lines stands in a block that does not take it, as after losing its indentation. The parser
 * forgives that on a port that has no other line, but not on one that is in use.
 */
function isMisplaced({ mode, text }: PlacedLine): boolean {
  const modes = mode.length === 0 ? [mode] : mode.map((_, depth) => mode.slice(0, depth + 1));
  if (modes.some((around) => fit(blockOf(around), text))) return false;
  return allShapes().some(({ template }) => template.match(text) ?? template.match(opposite(text)));
}

const isStructure = ({ mode, text }: PlacedLine): boolean =>
  /^exit\b/.test(text) || (isShared(blockOf([...mode, text])) && !fit(blockOf(mode), text));

/** The lines that a probe has added and that are not understood, and those of the router's that it has displaced. */
export function misreadings(start: RunningConfig, config: RunningConfig): PlacedLine[] {
  const { appeared, vanished } = diffConfigs(start, config);
  const warned = new Set(readingWarnings(config).map(({ position }) => position?.line));
  const isMisread = (line: PlacedLine): boolean =>
    !config.qosLines.has(line.number) || warned.has(line.number) || isMisplaced(line);
  return [...appeared.filter((line) => !isStructure(line) && isMisread(line)), ...vanished];
}
