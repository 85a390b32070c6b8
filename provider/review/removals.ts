import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { closure } from "../model/collections.js";
import { isPart, type QosObject, referencesOf } from "../model/object-kind.js";
import { isSatisfied } from "../model/qos-config.js";
import { type RouterState, unreadLineOf } from "../model/router.js";
import { holdings, type Ownership } from "./ownership.js";

/** What the owner holds and no longer declares, or with `prune` all that nobody declares. */
function unwanted(
  { qos, hardware }: RouterState,
  { declared, previous, claimOf }: Ownership,
  prune: boolean,
): QosObject[] {
  // A binding that its new owner has yet to move still points at our object, and has to go with it.
  const isClaimed = ({ key, kind }: QosObject): boolean => {
    const claim = claimOf(key);
    return claim !== undefined && (!kind.isBinding || isSatisfied(claim, qos, hardware));
  };
  // A declared object stays, so it counts here only for what hangs on it.
  const linked = [...declared.keys()].filter((key) => qos.isLinked(key));
  const held = prune ? [...qos.objects.values()] : holdings(qos, new Set([...previous, ...linked]));
  return held.filter((object) => !declared.has(object.key) && !isClaimed(object));
}

/**
 * Finds a line that we cannot read and that may need the object: one with its name in it, or, unless the owner is
 * known to have made the object, one of its own, which no undo could restore.
 */
function mentionFinder(
  router: RouterState,
  { previous, declared }: Ownership,
): (object: QosObject) => string | undefined {
  const unread = router.surroundings?.unread ?? [];
  const lineOf = new Map(unread.flatMap(({ text }) => text.split(/\s+/).map((word) => [word, text] as const)));
  const ownLine = (key: string): string | undefined => (previous.has(key) ? undefined : unreadLineOf(router, key));
  return (object) => {
    const { kind, key, value } = object;
    // What could not be imported keeps its bindings too.
    const targets = kind.isBinding ? referencesOf(object).filter((target) => !declared.has(target)) : [];
    return lineOf.get(kind.name?.(value) ?? "") ?? [key, ...targets].map(ownLine).find(Boolean);
  };
}

function inUse(key: string, user: string, severity: "error" | "warning"): Diagnostic {
  const message = `The ${key} cannot be removed, since the ${user} needs it.`;
  return { severity, code: "OBJECT_IN_USE", message, hint: "Declare it, or remove what needs it." };
}

/** The keys to remove. What something else still uses stays. */
export function removalsOf(
  router: RouterState,
  ownership: Ownership,
  prune: boolean,
): { keys: Set<string>; diagnostics: Diagnostic[] } {
  const candidates = unwanted(router, ownership, prune);
  if (candidates.length === 0) return { keys: new Set(), diagnostics: [] };

  const mentionOf = mentionFinder(router, ownership);
  const removable = new Set(candidates.filter((object) => !mentionOf(object)).map(({ key }) => key));
  const objects = new Map([...router.qos.objects, ...ownership.declared]);
  const staying = [...objects.values()].filter(({ key }) => !removable.has(key));
  const kept = closure(staying, (object) => referencesOf(object).flatMap((key) => objects.get(key) ?? []));

  const diagnostics = candidates
    .filter((object) => kept.has(object))
    .flatMap((object) => {
      const { key } = object;
      const line = mentionOf(object);
      // Pruning passes over what it cannot be sure of; a removal that was asked for by name must not.
      if (line) return inUse(key, `line "${line}"`, ownership.previous.has(key) ? "error" : "warning");
      // A shared part simply stays with its other users.
      const user = isPart(object) ? undefined : [...kept].find((other) => referencesOf(other).includes(key));
      return user ? inUse(key, user.key, "error") : [];
    });
  return { keys: new Set(candidates.filter((object) => !kept.has(object)).map(({ key }) => key)), diagnostics };
}
