import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { closure } from "../../schema/values/collections.js";
import { isPart, type QosObject, referencesOf } from "../model/object-kind.js";
import { isSatisfied } from "../model/qos-config.js";
import { type RouterState, type UnreadLine } from "../model/router.js";
import { holdings, type Ownership } from "./ownership.js";

/** What the owner holds and no longer declares, or with `prune` all that nobody declares. */
function unwantedObjects(
  { qos, hardware }: RouterState,
  { declared, previous, recorded, claimOf }: Ownership,
  prune: boolean,
): QosObject[] {
  // A binding that its new owner has yet to move still points at our object, and has to go with it.
  const isClaimed = ({ key, kind }: QosObject): boolean => {
    const claim = claimOf(key);
    return claim !== undefined && (!kind.isBinding || isSatisfied(claim, qos, hardware));
  };
  // A declared object is never removed, but its bindings and parts may be.
  const linked = (): string[] => [...declared.keys()].filter((key) => qos.isLinked(key));
  const own = (): QosObject[] => (recorded ? qos.pick(recorded) : holdings(qos, new Set([...previous, ...linked()])));
  const held = prune ? [...qos.objects.values()] : own();
  return held.filter((object) => !declared.has(object.key) && !isClaimed(object));
}

/**
 * Finds an unreadable line that forbids removing the object. That is a line that names the object, or a line inside it,
 * which no undo could restore. A line inside does not count if the owner is known to have made the object.
 */
function blockingLineFinder(
  router: RouterState,
  { previous, declared }: Ownership,
): (object: QosObject) => UnreadLine | undefined {
  const unread = router.surroundings?.unread ?? [];
  const lineOf = new Map(unread.flatMap((line) => line.text.split(/\s+/).map((word) => [word, line] as const)));
  const ownLine = (key: string): UnreadLine | undefined =>
    previous.has(key) ? undefined : unread.find((line) => line.key === key);
  return (object) => {
    const { kind, key, value } = object;
    // An object that could not be imported keeps its bindings too.
    const targets = kind.isBinding ? referencesOf(object).filter((target) => !declared.has(target)) : [];
    return lineOf.get(kind.name?.(value) ?? "") ?? [key, ...targets].map(ownLine).find(Boolean);
  };
}

function inUse(key: string, user: string, severity: "error" | "warning"): Diagnostic {
  const message = `The ${key} cannot be removed, since the ${user} needs it.`;
  return { severity, code: "OBJECT_IN_USE", message, hint: "Keep it declared, or remove what needs it as well." };
}

function behindUnread(key: string, line: UnreadLine, severity: "error" | "warning"): Diagnostic {
  const role = line.key === key ? "is a part of it" : "may need it";
  const message = `The ${key} cannot be removed, since line ${line.number} of the configuration is not understood and ${role}: "${line.text}".`;
  const hint = "Remove that line on the router, or describe it in a dialect. To keep both, declare the object.";
  return { severity, code: "OBJECT_IN_USE", message, hint };
}

/** The keys to remove. What something else still uses stays. */
export function removalsOf(
  router: RouterState,
  ownership: Ownership,
  prune: boolean,
): { keys: Set<string>; diagnostics: Diagnostic[] } {
  const candidates = unwantedObjects(router, ownership, prune);
  if (candidates.length === 0) return { keys: new Set(), diagnostics: [] };

  const blockingLineOf = blockingLineFinder(router, ownership);
  const removable = new Set(candidates.filter((object) => !blockingLineOf(object)).map(({ key }) => key));
  const objects = new Map([...router.qos.objects, ...ownership.declared]);
  const staying = [...objects.values()].filter(({ key }) => !removable.has(key));
  const kept = closure(staying, (object) => referencesOf(object).flatMap((key) => objects.get(key) ?? []));

  const diagnostics = candidates
    .filter((object) => kept.has(object))
    .flatMap((object) => {
      const { key } = object;
      const line = blockingLineOf(object);
      // Pruning may skip the object with a warning. If its declaration was deleted, skipping it is an error.
      if (line) return behindUnread(key, line, ownership.previous.has(key) ? "error" : "warning");
      // A shared part simply stays with its other users.
      const user = isPart(object) ? undefined : [...kept].find((other) => referencesOf(other).includes(key));
      if (!user) return [];
      // The state remembers what someone else still needs, and a later run removes it.
      const canWait = ownership.recorded !== undefined && !ownership.declared.has(user.key);
      return inUse(key, user.key, canWait ? "warning" : "error");
    });
  return { keys: new Set(candidates.filter((object) => !kept.has(object)).map(({ key }) => key)), diagnostics };
}
