// Falls in a rate that the router's objects show, and that services explain.
import { servicesOf } from "../../../schema/policy/services/device-services.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import type { RateCut } from "../../analysis/rates/index.js";
import { isSatisfied } from "../../model/qos-config.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";

/** The keys of the objects that still run a temporary tariff which is over. */
function expiredKeys({ device, start: { running }, isRollback }: PlannedRouter): Set<string> {
  const { qos, hardware } = running;
  const keys = (isRollback ? [] : servicesOf(device)).flatMap((service) => {
    const { ended } = service.spec;
    const objects = ended ? objectsOf([{ ...service, spec: { ...service.spec, terms: ended.terms } }], hardware) : [];
    return objects.every((object) => isSatisfied(object, qos, hardware)) ? objects.map(({ key }) => key) : [];
  });
  return new Set(keys);
}

/** The end of a temporary tariff was asked for with its date, and must not need a person. */
export function harmlessCutTest(planned: PlannedRouter): (cut: RateCut) => boolean {
  let expired: ReadonlySet<string> | undefined;
  return (cut) =>
    isOfTwoServices(cut, planned) || cut.sources.some(({ key }) => (expired ??= expiredKeys(planned)).has(key));
}

/** Whether the fast service is ceased or moves away, and the slow one is another customer's. Only a state can tell. */
export function isOfTwoServices({ sources, formerSources }: RateCut, { review, lastApplied }: PlannedRouter): boolean {
  const former = formerSources
    .map(({ key }) => parseSubject(lastApplied?.entries.get(key)))
    .find((entry) => entry?.type === "Service");
  const next = review.desired.pick(sources.map(({ key }) => key)).find(({ origin }) => origin?.service)
    ?.origin?.service;
  return former !== undefined && next !== undefined && former.name !== next.id;
}
