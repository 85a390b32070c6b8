import { type Diagnostic, placeOf, type Position } from "../../../schema/diagnostics/diagnostics.js";
import type { GuardsSpec } from "../../../schema/policy/policy-file.js";
import { groupBy } from "../../../schema/values/collections.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { DEFAULT_RATE_CUT_PERCENT } from "../../../schema/values/run-limits.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { percentOf, type RateCut, rateChangesOf } from "./index.js";

export const rateCutLimit = (guards: GuardsSpec | undefined): number =>
  guards?.maxRateCutPercent ?? DEFAULT_RATE_CUT_PERCENT;

/** What a change leaves alone keeps its place in the router's text, so only what it sets has a declaration. */
function declarationOf({ sources }: RateCut, desired: QosConfig): Position | undefined {
  for (const { key, field } of sources) {
    const origin = desired.objects.get(key)?.origin;
    if (origin?.subject !== undefined) return origin.locate(field);
  }
  return undefined;
}

function serviceOf({ sources, keys }: RateCut, desired: QosConfig): Pick<Diagnostic, "subject"> | undefined {
  const origin = desired
    .pick([...sources.map(({ key }) => key), ...keys])
    .find((object) => object.origin?.service)?.origin;
  return origin && { subject: origin.subject };
}

/** `becomes` leads from the traffic to what it is after a move. */
export function describeCut(cut: RateCut, limit: number, others = 0, becomes = "seems to become"): string {
  const { traffic, movedTo, priority, measure, fromBps, toBps } = cut;
  const whose = priority === undefined ? traffic : `priority ${priority} in ${traffic}`;
  const move = movedTo === undefined ? "" : `, which ${becomes} ${movedTo},`;
  const fall = `falls from ${roundedRate(fromBps)} to ${roundedRate(toBps)}`;
  const more = others > 0 ? ` ${others} more ${others > 1 ? "rates fall" : "rate falls"} by more than that.` : "";
  return `The ${measure} rate for ${whose}${move} ${fall}. That is ${percentOf(cut)}%, and the limit is ${limit}%.${more}`;
}

/** One for each line of the policy that cuts too deep, however many customers it reaches. */
export function rateCutWarnings(
  running: RouterState,
  desired: QosConfig,
  guards?: GuardsSpec,
  isHarmless: (cut: RateCut) => boolean = () => false,
): Diagnostic[] {
  const limit = rateCutLimit(guards);
  const tooDeep = rateChangesOf(running, desired)
    .cuts.filter((cut) => cut.certainPercent > limit && !isHarmless(cut))
    .map((cut) => ({ cut, position: declarationOf(cut, desired) }));
  const byCause = groupBy(tooDeep, ({ cut, position }) =>
    position?.line === undefined ? (cut.sources.at(-1)?.key ?? "") : placeOf(position),
  );
  return [...byCause.values()].flatMap((alike) =>
    alike.slice(0, 1).map(({ cut, position }): Diagnostic => ({
      severity: "warning",
      code: "RATE_CUT",
      message: describeCut(cut, limit, alike.length - 1),
      position,
      ...serviceOf(cut, desired),
    })),
  );
}
