import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { isPart, type QosObject, referencesOf } from "../model/object-kind.js";
import { isSatisfied } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { diagnosticFor, type Ownership } from "./ownership.js";
import { describeObject } from "../plan/plan.js";

export const OBJECT_EXISTS = "OBJECT_EXISTS";

function refusal(object: QosObject, message: string): Diagnostic {
  const hint =
    "Declare it as it is, or set adopt: true to overwrite it. If you are moving it from another resource of this stack, set adopt: true for that one run.";
  return diagnosticFor(object, "error", OBJECT_EXISTS, message, hint);
}

/** Reports the declared objects that are on the router, are not the owner's yet, and would change. */
export function checkAdoption(
  { qos, hardware }: RouterState,
  { declared, previous, claimOf }: Ownership,
  removed: ReadonlySet<string>,
): Diagnostic[] {
  // The bindings and parts of an owned object are owned too, even if they were added by hand.
  const isOwned = (running: QosObject): boolean =>
    previous.has(running.key) ||
    (running.kind.isBinding === true && referencesOf(running).some((key) => previous.has(key))) ||
    (isPart(running) && qos.referrers(running.key).some(({ key }) => previous.has(key)));

  return [...declared.values()].flatMap((object) => {
    const running = qos.objects.get(object.key);
    if (!running || isOwned(running) || claimOf(object.key)) return [];

    if (isSatisfied(object, qos, hardware)) {
      const extraBindings = qos.referrers(object.key).filter(({ key, kind }) => kind.isBinding && removed.has(key));
      return extraBindings.map(({ key }) =>
        refusal(object, `The router has the ${object.key}, and a ${key} that is not declared.`),
      );
    }

    const difference = `The router has ${describeObject(running)}, not ${describeObject(object)}.`;
    // The port may be coming from another resource of this stack, which the engine has yet to show us.
    const isTakeover = object.kind.isBinding && !referencesOf(running).some((key) => declared.has(key));
    if (!isTakeover) return refusal(object, `A different ${object.key} exists. ${difference}`);
    const hint = "Removing this resource later does not bring the old one back.";
    return diagnosticFor(object, "warning", "BINDING_REPLACED", `The ${object.key} is taken over. ${difference}`, hint);
  });
}
