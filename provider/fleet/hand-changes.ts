import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { firstFew } from "../../schema/values/collections.js";
import type { QosObject } from "../model/object-kind.js";
import type { HandChange } from "../review/last-applied.js";
import { flagFor } from "./overrides.js";
import type { PlannedRouter } from "./planned-router.js";
import { commandFor } from "./state/commands.js";

const MOST_LINES = 4;

const linesOf = (object: QosObject | undefined): string[] =>
  object?.kind.commands(undefined, object.value).flatMap(({ mode, text }) => text ?? mode) ?? [];

/** Only the lines that `other` lacks, since a tree has hundreds. */
function ownLines(object: QosObject | undefined, other: QosObject | undefined): string | undefined {
  const shared = new Set(linesOf(other));
  const own = linesOf(object).filter((line) => !shared.has(line));
  return own.length > 0
    ? firstFew(
        own.map((line) => `"${line}"`),
        MOST_LINES,
      )
    : undefined;
}

function whatHappened({ key, applied, found }: HandChange): string {
  const [ours, theirs] = [ownLines(applied, found), ownLines(found, applied)];
  if (!found) return `The ${key} was removed by hand. netiron applied ${ours ?? "it"}, and the router has nothing.`;
  if (!ours && !theirs) return `The ${key} was moved by hand, to another place in its list than netiron gave it.`;
  const before = ours ? `applied ${ours}` : applied ? "applied it with fewer lines" : "left it at its default";
  return `The ${key} was changed by hand. netiron ${before}, and the router ${theirs ? `has ${theirs}` : "lacks that"}.`;
}

function whatFollows({ applied, found }: HandChange, desired: QosObject | undefined): string {
  if (!desired) return found ? "remove it" : "leave it out";
  const fresh = ownLines(desired, applied);
  if (fresh) return `set ${fresh}`;
  return ownLines(applied, desired) ? "set it as the policy now has it" : "put back what netiron applied";
}

function hintFor(device: DevicePolicy): string {
  const pull = commandFor(device, "pull", "--device", device.name);
  return `To keep it, run ${pull} and commit the result. To overwrite it, apply with ${flagFor("overwriteHandChanges", device)}.`;
}

/** A backup also has what others made, so netiron may never have applied the object, and the policy is no way out. */
function beforeRestoring(
  { key, found }: HandChange,
  desired: QosObject | undefined,
  device: DevicePolicy,
): Pick<Diagnostic, "message" | "hint"> {
  const [theirs = "other lines", restored = "other lines"] = [
    [found, desired],
    [desired, found],
  ].map(([one, other]) => (one ? ownLines(one, other) : "nothing"));
  return {
    message: `The ${key} is not as netiron left it. The router has ${theirs}, and the rollback would leave ${restored}.`,
    hint: `To overwrite it, pass ${flagFor("overwriteHandChanges", device)}.`,
  };
}

/** A warning for each change by hand that the plan would overwrite. */
export function handChangeWarnings({ device, review, handChanges, isRollback }: PlannedRouter): Diagnostic[] {
  const declared = handChanges.length > 0 && !isRollback ? review.declared : [];
  const origins = new Map(declared.map(({ key, origin }) => [key, origin]));
  return handChanges.map((change) => {
    const desired = review.desired.objects.get(change.key);
    const wording = isRollback
      ? beforeRestoring(change, desired, device)
      : { message: `${whatHappened(change)} The plan would ${whatFollows(change, desired)}.`, hint: hintFor(device) };
    const origin = origins.get(change.key);
    const position = origin?.locate() ?? device.locate([]);
    const subject = origin?.service && origin.subject;
    return { severity: "warning", code: "HAND_CHANGE", ...wording, position, ...(subject && { subject }) };
  });
}
