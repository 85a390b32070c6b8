import { servicesOf } from "../../../schema/policy/services/device-services.js";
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

/** Whether a cut only takes back a temporary tariff. That was asked for with its date, and must not need a person. */
export function expiryTest(planned: PlannedRouter): (cut: RateCut) => boolean {
  let expired: ReadonlySet<string> | undefined;
  return ({ sources }) => sources.some(({ key }) => (expired ??= expiredKeys(planned)).has(key));
}
