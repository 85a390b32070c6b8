import type { Position } from "../../schema/diagnostics/diagnostics.js";
import { held, unlessEmpty } from "../../schema/values/collections.js";
import { DEFAULT_RATE_CUT_PERCENT } from "../../schema/values/run-limits.js";
import type { RoundedRate } from "../../schema/values/units.js";
import { effectsOf } from "../analysis/effects/index.js";
import { percentOf, rateChangesOf } from "../analysis/rates/index.js";
import { rateCutLimit } from "../analysis/rates/rate-cut-warnings.js";
import { toLines } from "../model/command.js";
import { formatCommands } from "../plan/format-plan.js";
import { describeGap, gapsOf } from "../plan/gaps.js";
import { commandsOf, keysOf, undoOf, unverifiedLines } from "../plan/plan.js";
import { roundedRates } from "../review/rounded-rates.js";
import { plainData, withSafeExcerpt } from "./api/plain-data.js";
import type { DevicePlan, ServiceChange } from "./api/results.js";
import { isPending, type PlannedRouter } from "./planned-router.js";
import { isOfTwoServices } from "./services/harmless-cuts.js";
import { ServiceChanges } from "./services/service-changes.js";
import { causeOf, ceasedEntryOf } from "./state/causes.js";

/** All that any format shows of a plan, as plain data. A shard's result stores it: docs/reference/formats.md. */
export interface PlanFacts extends Omit<DevicePlan, "gaps" | "shown"> {
  readonly position: Position;
  readonly isPending: boolean;
  readonly shownCommands: readonly string[];
  readonly shownUndo: readonly string[];
  /** These three are missing from the result of a release that did not work them out. */
  readonly gaps?: DevicePlan["gaps"];
  readonly rounded?: readonly RoundedRate[];
  readonly risks?: DevicePlan["shown"]["risks"];
}

/** Whatever the overrides, since a reviewer wants to see an allowed cut too. */
function risksOf(planned: PlannedRouter, services: readonly ServiceChange[]): PlanFacts["risks"] {
  const { device, start, review, steps, handChanges } = planned;
  const { cuts, ...ofLimits } = rateChangesOf(start.running, steps.length > 0 ? review.desired : start.running.qos);
  const deepest = cuts.find((cut) => !isOfTwoServices(cut, planned));
  const limit = Math.min(rateCutLimit(device.guards), DEFAULT_RATE_CUT_PERCENT);
  const filled = new Set(services.filter(({ action }) => action !== "cease").map(({ place }) => place));
  return {
    cutPercent: deepest ? percentOf(deepest) : 0,
    isDeepCut: deepest !== undefined && deepest.certainPercent > limit,
    handChanges: handChanges.length,
    ...ofLimits,
    // The rates alone may take a ceased customer for one who has moved to where another is new.
    liftsLimit: ofLimits.liftsLimit || services.some(({ action, place }) => action === "cease" && !filled.has(place)),
  };
}

function workOutFacts(planned: PlannedRouter): PlanFacts {
  const { device, start, review, steps } = planned;
  const { running } = start;
  const forward = running.dialect.spell(commandsOf(steps));
  const back = running.dialect.spell(undoOf(steps));
  const services = new ServiceChanges(planned);
  const ofServices = services.list();
  return {
    name: device.name,
    position: withSafeExcerpt(device.locate([])),
    isPending: isPending(planned),
    steps: steps.map((step) => {
      const { summary, impact, followUp } = step;
      return plainData({
        summary,
        impact,
        takesEffectAfter: followUp?.action,
        cause: causeOf(planned, step),
        entry: services.subjectOf(step.keys) ?? ceasedEntryOf(planned, step),
      });
    }),
    services: unlessEmpty(ofServices),
    commands: toLines(forward),
    undo: toLines(back),
    shownCommands: formatCommands(forward),
    shownUndo: formatCommands(back),
    effects: steps.length > 0 ? effectsOf(running, review.desired, services.ownerOf) : [],
    gaps: gapsOf(running.qos, steps),
    unverified: unverifiedLines(forward),
    unmanaged: review.unmanaged,
    rounded: roundedRates(running, review, device, keysOf(steps)),
    risks: risksOf(planned, ofServices),
  };
}

const knownFacts = new WeakMap<PlannedRouter, PlanFacts>();

/** Remembered, since an apply tells of each plan before it runs and after. */
export function factsOf(planned: PlannedRouter): PlanFacts {
  return held(knownFacts, planned, () => workOutFacts(planned));
}

/** The lines are copies, so that a caller who edits them does not change what counts as reviewed. */
export function toDevicePlan(facts: PlanFacts): DevicePlan {
  const {
    name,
    commands,
    undo,
    steps,
    services,
    effects,
    gaps = [],
    unverified,
    unmanaged,
    position,
    isPending,
  } = facts;
  const shown = {
    position,
    isPending,
    commands: facts.shownCommands,
    undo: facts.shownUndo,
    gaps: gaps.map(describeGap),
    rounded: facts.rounded ?? [],
    risks: facts.risks,
  };
  return plainData(
    { name, commands: [...commands], undo: [...undo], steps, services, effects, gaps, unverified, unmanaged },
    { shown },
  );
}
