import type { Diagnostic, Severity } from "../../schema/diagnostics.js";
import { isPart, isSatisfied, type QosObject, referencesOf } from "../features/object-kind.js";
import type { QosConfig } from "../features/qos-config.js";
import type { RouterState } from "../features/router.js";
import type { DeclaredObject } from "./compile.js";
import { describeObject } from "./plan.js";

export interface Ownership {
  readonly declared: ReadonlyMap<string, DeclaredObject>;
  /** What the same owner declared when it was last applied. */
  readonly previous: ReadonlySet<string>;
  /** What another owner declares. */
  readonly claimOf: (key: string) => DeclaredObject | undefined;
}

function about(
  { origin }: QosObject,
  code: string,
  message: string,
  hint: string,
  severity: Severity = "error",
): Diagnostic {
  return { severity, code, message, hint, subject: origin?.subject, position: origin?.locate() };
}

function secondOwner(object: DeclaredObject, first: DeclaredObject): Diagnostic | undefined {
  const isShared = isPart(object) && isPart(first);
  const agree =
    object.isUncertain === true ||
    first.isUncertain === true ||
    object.kind.commands(first.value, object.value).length === 0;
  if (isShared && agree) return undefined;
  const position = first.origin?.locate();
  const other = `${first.origin?.subject ?? "another resource"}${position ? ` (${position.file}:${String(position.line)})` : ""}`;
  const hint = isShared
    ? "Make the two equal, or give one another name."
    : "An object has one owner. Remove or change one of the two.";
  return about(object, "TWO_OWNERS", `The ${object.key} is also declared by ${other}.`, hint);
}

/** Each object once, and an error for each further owner of it. */
export function settleOwners(
  objects: readonly DeclaredObject[],
  claimOf: Ownership["claimOf"],
): { declared: Map<string, DeclaredObject>; diagnostics: Diagnostic[] } {
  const declared = new Map<string, DeclaredObject>();
  const diagnostics = objects.flatMap((object) => {
    const first = declared.get(object.key) ?? claimOf(object.key);
    if (!declared.has(object.key)) declared.set(object.key, object);
    return (first && secondOwner(object, first)) ?? [];
  });
  return { declared, diagnostics };
}

/** `keys`, and whatever their objects refer to, however deep. */
function withReferences(keys: Iterable<string>, lookUp: (key: string) => QosObject | undefined): Set<string> {
  const found = new Set(keys);
  for (const key of found) {
    const object = lookUp(key);
    for (const target of object ? referencesOf(object) : []) found.add(target);
  }
  return found;
}

/** What an owner has on the router: its objects, their bindings and their parts. */
export function holdings(qos: QosConfig, owned: ReadonlySet<string>): QosObject[] {
  const objects = [...owned].flatMap((key) => qos.objects.get(key) ?? []);
  const isOurs = (object: QosObject): boolean =>
    !object.kind.isBinding || referencesOf(object).every((key) => owned.has(key));
  const ours = objects.filter(isOurs);
  const bindings = ours.flatMap(({ key }) => qos.referrers(key).filter(({ kind }) => kind.isBinding));
  const below = withReferences(
    ours.map(({ key }) => key),
    (key) => qos.objects.get(key),
  );
  const parts = [...below].flatMap((key) => qos.objects.get(key) ?? []).filter(isPart);
  return [...new Set([...ours, ...bindings, ...parts])];
}

/** An object that a line we cannot read mentions may be in use. */
function mentionedKeys(objects: readonly QosObject[], { surroundings }: RouterState): Map<string, string> {
  const lineOf = new Map(
    surroundings?.unread.flatMap(({ text }) => text.split(/\s+/).map((word) => [word, text] as const)),
  );
  return new Map(
    objects.flatMap(({ kind, key, value }) => {
      const line = lineOf.get(kind.name?.(value) ?? "");
      return line === undefined ? [] : [[key, line] as const];
    }),
  );
}

/** The keys to remove: what the owner holds and no longer declares, or with `prune` all that nobody declares. */
export function release(
  router: RouterState,
  ownership: Ownership,
  prune: boolean,
): { keys: Set<string>; diagnostics: Diagnostic[] } {
  const { qos, hardware } = router;
  const { declared, previous, claimOf } = ownership;
  // A binding that its new owner has yet to move still points at our object, and has to go with it.
  const isClaimed = ({ key, kind }: QosObject): boolean => {
    const claim = claimOf(key);
    return claim !== undefined && (!kind.isBinding || isSatisfied(claim, qos, hardware));
  };
  const held = prune ? [...qos.objects.values()] : holdings(qos, new Set([...previous, ...declared.keys()]));
  const candidates = held.filter((object) => !declared.has(object.key) && !isClaimed(object));
  if (candidates.length === 0) return { keys: new Set(), diagnostics: [] };

  const mentioned = mentionedKeys(candidates, router);
  const going = new Set(candidates.map(({ key }) => key).filter((key) => !mentioned.has(key)));
  const staying = [...qos.objects.keys(), ...declared.keys()].filter((key) => !going.has(key));
  const needed = withReferences(staying, (key) => declared.get(key) ?? qos.objects.get(key));

  const diagnostics = candidates.flatMap((object): Diagnostic[] => {
    const line = mentioned.get(object.key);
    if (!needed.has(object.key) || (isPart(object) && !line)) return [];
    const user = line
      ? `line "${line}"`
      : [...declared.values(), ...qos.referrers(object.key)].find(
          (other) => !going.has(other.key) && referencesOf(declared.get(other.key) ?? other).includes(object.key),
        )?.key;
    // Pruning passes over what it cannot be sure of; a removal that was asked for by name must not.
    const isPassedOver = line !== undefined && !previous.has(object.key);
    const message = `The ${object.key} cannot be removed, since the ${user ?? "router"} uses it.`;
    return [
      {
        severity: isPassedOver ? "warning" : "error",
        code: "OBJECT_IN_USE",
        message,
        hint: "Declare it, or remove what uses it.",
      },
    ];
  });
  return { keys: new Set([...going].filter((key) => !needed.has(key))), diagnostics };
}

/** Objects that are on the router, are not the owner's yet, and would change. */
export function foreignObjects(
  { qos, hardware }: RouterState,
  { declared, previous, claimOf }: Ownership,
  released: ReadonlySet<string>,
): Diagnostic[] {
  const hint = "Declare it as it is, or set adopt: true to overwrite it.";
  return [...declared.values()].flatMap((object) => {
    const running = qos.objects.get(object.key);
    if (!running || previous.has(object.key) || claimOf(object.key)) return [];
    const targets = referencesOf(running);
    if (isSatisfied(object, qos, hardware)) {
      return qos
        .referrers(object.key)
        .filter(({ key, kind }) => kind.isBinding && released.has(key))
        .map(({ key }) =>
          about(
            object,
            "OBJECT_EXISTS",
            `The router has the ${object.key} already, and the ${key} that is not declared.`,
            hint,
          ),
        );
    }
    // What hangs on one of our own objects is ours, even if it was added by hand.
    if (object.kind.isBinding && targets.some((key) => previous.has(key))) return [];
    if (isPart(object) && qos.referrers(object.key).some(({ key }) => previous.has(key))) return [];
    const difference = `The router has ${describeObject(running)}, not ${describeObject(object)}.`;
    if (object.kind.isBinding && !targets.some((key) => declared.has(key))) {
      const message = `The ${object.key} is taken over. ${difference}`;
      return about(
        object,
        "BINDING_REPLACED",
        message,
        "Removing this resource later does not bring the old one back.",
        "warning",
      );
    }
    return about(object, "OBJECT_EXISTS", `A different ${object.key} exists. ${difference}`, hint);
  });
}
