import type { Dialect, Spelling } from "../../config/dialect/dialect.js";
import { fitsAlong, type Shape } from "../../config/dialect/shapes.js";
import { provenSightings } from "../exercised.js";
import { type Ending, type ProbeResult, type Rig, runProbe } from "../run.js";
import type { ScheduledProbe } from "../schedule.js";
import type { Additions } from "./choose.js";
import { TypingChoice } from "./typing.js";

/** From here on, the link reads and types by this dialect. */
export function speaking(rig: Rig, dialect: Dialect): Rig {
  rig.link.dialect = dialect;
  return { ...rig, start: rig.start.readAs(dialect), provenTyping: rig.start.dialect };
}

/**
 * Types the failed line another way. If it is unclear which line failed, as after a wrong header, each is tried in
 * turn.
 */
function fallBack(typing: TypingChoice, { commands }: ScheduledProbe, { trials }: ProbeResult): boolean {
  const culprit = trials.find(({ verdict }) => verdict !== "taken");
  if (!culprit) return false;
  if (culprit.line && typing.fallBack(culprit.line)) return true;
  // The router refuses the line in every spelling, so changing the other lines cannot help.
  if (culprit.verdict === "refused") return false;
  const lines = commands.flatMap(fitsAlong).flatMap((found) => found ?? []);
  return lines.some(({ shape }) => typing.fallBack({ shape, isNegated: false }));
}

/** Runs the probes under the candidates. Keeps those that were read back rightly, with the typing that worked. */
export async function prove(
  rig: Rig,
  probes: readonly ScheduledProbe[],
  { spellings, isLoose }: Additions,
  onDone: (probe: ScheduledProbe) => void,
): Promise<Ending & Additions> {
  const { dialect } = rig.start;
  const typing = new TypingChoice(spellings, ({ shape, isNegated }) => dialect.spellingOf(shape, isNegated));
  const [right, wrong] = [new Set<Shape>(), new Set<Shape>()];
  let hasPassed = false;
  for (const probe of probes) {
    let trial: Rig;
    let result: ProbeResult;
    do {
      trial = speaking({ ...rig, helpDesk: undefined }, dialect.with(typing.spellings, isLoose));
      result = await runProbe(trial, probe);
      if (result.failure ?? result.leftover) return { ...result, spellings: [], isLoose: dialect.hasLooseIndentation };
    } while (fallBack(typing, probe, result));
    for (const { shape, isRespelled } of provenSightings(trial.start, result.readBacks))
      if (isRespelled) right.add(shape);
    for (const { line, verdict } of result.trials) if (line && verdict === "differs") wrong.add(line.shape);
    hasPassed ||= result.readBacks.some(({ isAsMeant }) => isAsMeant);
    onDone(probe);
  }
  const isProven = ({ shape }: Spelling): boolean => right.has(shape) && !wrong.has(shape);
  return { spellings: typing.spellings.filter(isProven), isLoose: hasPassed ? isLoose : dialect.hasLooseIndentation };
}
