import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { firstFew } from "../../../schema/values/collections.js";
import { isSameObject, type QosObject } from "../../model/object-kind.js";
import { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import type { Review } from "../../review/review.js";

const MOST_NAMED = 3;

/**
 * What the router runs, under the names that the policy has for it. An object points into the policy only if it is as
 * the policy says, and else at the router's own line.
 */
export function withPolicyNames(running: RouterState, { declared, desired }: Review): RouterState {
  const origins = new Map(declared.map(({ key, origin }) => [key, origin]));
  const named = (object: QosObject): QosObject => {
    const origin = origins.get(object.key);
    if (!origin) return object;
    if (isSameObject(object, desired.objects.get(object.key))) return { ...object, origin };
    const { subject, service } = origin;
    return { ...object, origin: { subject, service, locate: (field) => object.origin?.locate(field) } };
  };
  const objects = [...running.qos.objects].map(([key, object]) => [key, named(object)] as const);
  return { ...running, qos: new QosConfig(new Map(objects)) };
}

export function warnOfDifferences(device: string, { qos }: RouterState, { desired }: Review): Diagnostic[] {
  const keys = new Set([...desired.keys, ...qos.keys]);
  const differing = [...keys].filter((key) => !isSameObject(qos.objects.get(key), desired.objects.get(key)));
  if (differing.length === 0) return [];
  const message = `The answer is about what ${device} runs now, which differs from the policy: ${firstFew(differing, MOST_NAMED)}.`;
  const hint = "For the answer with the policy laid over it, pass --with-policy.";
  return [{ severity: "warning", code: "ROUTER_DIFFERS", message, hint, device }];
}
