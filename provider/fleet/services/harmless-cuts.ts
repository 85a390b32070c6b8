// Falls in a rate that the router's objects show, and that services explain.
import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import type { RateCut } from "../../analysis/rates/index.js";
import { shaperKind } from "../../features/queueing/index.js";
import type { QosObject } from "../../model/object-kind.js";
import { isSatisfied } from "../../model/qos-config.js";
import type { Hardware } from "../../model/hardware.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";
import { entriesAfter, serviceIdAt } from "./owners.js";

/** What the service had under a temporary tariff that is over. */
export function endedObjects(service: ServiceDeclaration, hardware: Hardware): QosObject[] {
  const { ended } = service.spec;
  return ended ? objectsOf([{ ...service, spec: { ...service.spec, terms: ended.terms } }], hardware) : [];
}

/** The keys of the objects that still run a temporary tariff which is over, and of those that take their place. */
export function expiredKeys({ device, start: { running }, isRollback }: PlannedRouter): Set<string> {
  const { qos, hardware } = running;
  const keys = (isRollback ? [] : servicesOf(device))
    .filter(({ spec }) => spec.ended)
    .flatMap((service) => {
      const ended = endedObjects(service, hardware);
      const further = objectsOf([service], hardware).filter(({ key }) => !ended.some((each) => each.key === key));
      const stillRuns =
        ended.every((object) => isSatisfied(object, qos, hardware)) && !further.some(({ key }) => qos.objects.has(key));
      return stillRuns ? [...ended, ...further].map(({ key }) => key) : [];
    });
  return new Set(keys);
}

/** The end of a temporary tariff was asked for with its date, and must not need a person. */
export function harmlessCutTest(planned: PlannedRouter): (cut: RateCut) => boolean {
  let expired: ReadonlySet<string> | undefined;
  const isExpiry = ({ keys, sources }: RateCut): boolean =>
    [...keys, ...sources.map(({ key }) => key)].some((key) => (expired ??= expiredKeys(planned)).has(key));
  return (cut) => isOfTwoServices(cut, planned) || isFirstOnPort(cut, planned) || isExpiry(cut);
}

/** Whether the fast service is ceased or moves away, and the slow one is another customer's. Only a state can tell. */
export function isOfTwoServices({ keys, formerKeys, formerSources }: RateCut, planned: PlannedRouter): boolean {
  const former = serviceIdAt([...formerKeys, ...formerSources.map(({ key }) => key)], planned.lastApplied?.entries);
  return former !== undefined && (serviceIdAt(keys, entriesAfter(planned)) ?? former) !== former;
}

/** A port's shaper is the total for its services, and was never the rate of the first of them. */
function isFirstOnPort({ keys, formerKeys, formerSources }: RateCut, planned: PlannedRouter): boolean {
  const { qos } = planned.start.running;
  const hadOnlyShaper = qos.pick(formerKeys).length === 0 && formerSources.every(({ key }) => qos.get(shaperKind, key));
  return hadOnlyShaper && serviceIdAt(keys, entriesAfter(planned)) !== undefined;
}
