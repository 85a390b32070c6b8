import type { Code } from "../../schema/diagnostics/codes/index.js";
import type { Diagnostic, Severity } from "../../schema/diagnostics/diagnostics.js";
import { isPart, type QosObject, referencesOf } from "../model/object-kind.js";
import { closure } from "../../schema/values/collections.js";
import type { Hardware } from "../model/hardware.js";
import { isSatisfied, QosConfig } from "../model/qos-config.js";
import type { DeclaredObject } from "./compile.js";

export interface Ownership {
  readonly declared: ReadonlyMap<string, DeclaredObject>;
  /** What the same owner declared when it was last applied. */
  readonly previous: ReadonlySet<string>;
  /** Every object that is the owner's, where a state says so. Another's binding to one of them is then not among them. */
  readonly recorded?: readonly string[];
  /** What another owner declares. */
  readonly claimOf: (key: string) => DeclaredObject | undefined;
}

export function diagnosticFor(
  { origin }: QosObject,
  severity: Severity,
  code: Code,
  message: string,
  hint: string,
): Diagnostic {
  return { severity, code, message, hint, subject: origin?.subject, position: origin?.locate() };
}

function secondOwner(object: DeclaredObject, first: DeclaredObject, hardware: Hardware): Diagnostic | undefined {
  const isShared = isPart(object) && isPart(first);
  const mayAgree = object.isUncertain === true || first.isUncertain === true;
  const agrees = (): boolean => isSatisfied(object, new QosConfig(new Map([[first.key, first]])), hardware);
  if (isShared && (mayAgree || agrees())) return undefined;
  const position = first.origin?.locate();
  const place = position ? ` (${position.file}:${String(position.line)})` : "";
  const message = `The ${object.key} is also declared by ${first.origin?.subject ?? "another resource"}${place}.`;
  const hint = isShared
    ? "Make the two equal, or give one another name."
    : "An object can be declared only once. Remove one of the two, or change its port, match or name.";
  return diagnosticFor(object, "error", "TWO_OWNERS", message, hint);
}

/** Keeps the first declaration of each object, and reports any other owner as an error. */
export function settleOwners(
  objects: readonly DeclaredObject[],
  claimOf: Ownership["claimOf"],
  hardware: Hardware,
): { declared: Map<string, DeclaredObject>; diagnostics: Diagnostic[] } {
  const declared = new Map<string, DeclaredObject>();
  const diagnostics: Diagnostic[] = [];
  for (const object of objects) {
    const own = declared.get(object.key);
    if (!own) declared.set(object.key, object);
    const first = own ?? claimOf(object.key);
    const clash = first && secondOwner(object, first, hardware);
    if (clash) diagnostics.push(clash);
  }
  return { declared, diagnostics };
}

/** What an owner has on the router: its objects, their bindings and their parts. */
export function holdings(qos: QosConfig, owned: ReadonlySet<string>): QosObject[] {
  const pointsElsewhere = (object: QosObject): boolean =>
    object.kind.isBinding === true && referencesOf(object).some((key) => !owned.has(key));
  const ours = qos.pick(owned).filter((object) => !pointsElsewhere(object));
  const held = new Set(ours);
  for (const { key } of ours)
    for (const referrer of qos.referrers(key)) if (referrer.kind.isBinding) held.add(referrer);
  const referring = ours.filter((object) => referencesOf(object).length > 0);
  for (const object of closure(referring, (each) => qos.pick(referencesOf(each)).filter(isPart))) held.add(object);
  return [...held];
}
