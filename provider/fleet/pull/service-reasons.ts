// Why a hand change to a service was not pulled, and what to do about it.
import { quote } from "../../../schema/diagnostics/diagnostics.js";
import type { ServiceSpec } from "../../../schema/resources/services.js";
import { firstFew } from "../../../schema/values/collections.js";
import { describeObject } from "../../plan/plan.js";
import type { PlannedRouter } from "../planned-router.js";
import { type About, type Left, left, listed, OR_OVERWRITE } from "./reasons.js";

export interface ServiceFacts {
  readonly keys: readonly string[];
  readonly about: About;
  readonly spec: ServiceSpec;
  /** Those that have exactly the router's values. */
  readonly tariffs: readonly string[];
  readonly isInCsv: boolean;
}

const MOST_TARIFFS = 5;
const NOT_EDITED = "pull edits no CSV file, since the next export would undo that.";

const named = (tariffs: readonly string[]): string => firstFew(tariffs.map(quote), MOST_TARIFFS);

function placeOf({ about: { position }, isInCsv }: ServiceFacts): string {
  return `its ${isInCsv ? "row" : "entry"} on line ${String(position?.line)} of ${String(position?.file)}`;
}

function leftOut(facts: ServiceFacts, message: string, cure: string): Left {
  const hint = `${cure}, ${OR_OVERWRITE}.${facts.isInCsv ? ` ${NOT_EDITED}` : ""}`;
  return left(facts.keys, "PULL_SERVICE", facts.about, message, hint);
}

export function serviceChanged(facts: ServiceFacts, { start }: PlannedRouter): Left {
  const { keys, tariffs, spec } = facts;
  const found = keys.map((key) => {
    const object = start.base.qos.objects.get(key);
    return object ? `has ${describeObject(object)}` : `lacks ${listed([key])}`;
  });
  const differs = `The router ${found.join(" and ")}, unlike the ${spec.temporary ? "temporary " : ""}tariff ${quote(spec.tariff)}.`;
  const key = spec.temporary ? "temporaryTariff" : "tariff";
  if (tariffs.length === 0) {
    const cure = `Add a tariff with these values and name it as ${key} in ${placeOf(facts)}`;
    return leftOut(facts, `${differs} No tariff has the router's values.`, cure);
  }
  const [fit, choice] =
    tariffs.length > 1
      ? [`tariffs ${named(tariffs)} have`, "one of them"]
      : [`tariff ${named(tariffs)} has`, named(tariffs)];
  return leftOut(
    facts,
    `${differs} The ${fit} exactly the router's values.`,
    `Set ${key} to ${choice} in ${placeOf(facts)}`,
  );
}

export function serviceGone(facts: ServiceFacts): Left {
  const { keys, tariffs } = facts;
  const upgrade = tariffs.length > 0 ? ` If it is now unlimited, set its tariff to ${named(tariffs)}` : "";
  const cure = `If the service has ceased, remove ${placeOf(facts)}${upgrade && `.${upgrade}`}`;
  return leftOut(facts, `The service is gone from the router, which lacks ${listed(keys)}.`, cure);
}
