import type { SpellingSpec } from "../../schema/policy/dialect-spec.js";
import type { Spelling } from "../config/dialect/dialect.js";
import { spellingsOf } from "../config/dialect/entries.js";
import { blockOf, type Fit, fit } from "../config/dialect/shapes.js";
import { diffConfigs } from "../config/config-diff.js";
import type { RunningConfig } from "../config/running-config.js";
import type { ReadBack, Run } from "./run.js";

export interface Sighting extends Fit {
  /** The router printed the line differently, and the dialect translated it. */
  readonly isRespelled: boolean;
}

/** The lines of ours that a probe has added to the configuration. */
export function sightingsIn(start: RunningConfig, config: RunningConfig): Sighting[] {
  return diffConfigs(start, config).appeared.flatMap(({ mode, text, printed }) => {
    const found = fit(blockOf(mode), text);
    return found ? { ...found, isRespelled: printed.join("\n") !== text } : [];
  });
}

/**
 * The lines of the stages that read back correctly. This includes empty blocks' headers, which a comparison ignores.
 */
export function provenSightings(start: RunningConfig, readBacks: readonly ReadBack[]): Sighting[] {
  return readBacks
    .filter(({ isAsMeant }) => isAsMeant)
    .flatMap(({ config }) => [
      ...sightingsIn(start, config),
      ...config.lines.flatMap(({ text, printed, indent }) => {
        const header = printed && indent === 0 ? fit("top", text) : undefined;
        return header?.shape.line.opens && header.shape.template.slots.length === 0
          ? { ...header, isRespelled: true }
          : [];
      }),
    ]);
}

/** The entries that a run never used to type or read a line, and so has not tested. */
export function unexercised(entries: readonly SpellingSpec[], start: RunningConfig, run: Run): SpellingSpec[] {
  const typed = [...run.trials.values()].flat().flatMap(({ line }) => line ?? []);
  const read = provenSightings(start, [...run.readBacks.values()].flat()).filter(({ isRespelled }) => isRespelled);
  const isExercised = ({ shape, isNegated, takes }: Spelling): boolean =>
    read.some((line) => line.shape === shape && (line.isNegated || !isNegated)) ||
    (takes !== undefined && typed.some((line) => line.shape === shape && (line.isNegated || !isNegated)));
  return entries.filter((entry) => !spellingsOf(entry).some(isExercised));
}
