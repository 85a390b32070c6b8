// Which service an object belongs to, before a plan and after it.
import { held } from "../../../schema/values/collections.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import type { PlannedRouter } from "../planned-router.js";

type Entries = ReadonlyMap<string, string | undefined>;

/** Undefined for an entry that is no service. */
export function serviceIdIn(entry: string | undefined): string | undefined {
  const subject = parseSubject(entry);
  return subject?.type === "Service" ? subject.name : undefined;
}

/** The id of the first service that has one of the objects. */
export const serviceIdAt = (keys: readonly string[], entries: Entries | undefined): string | undefined =>
  keys.map((key) => serviceIdIn(entries?.get(key))).find((id) => id !== undefined);

function workOutEntries({ review, isRollback, ownsAfter }: PlannedRouter): Entries {
  if (isRollback) return ownsAfter?.(review.desired).entries ?? new Map();
  return new Map(
    review.declared.filter(({ origin }) => origin?.service).map(({ key, origin }) => [key, origin?.subject]),
  );
}

const knownEntries = new WeakMap<PlannedRouter, Entries>();

/** By key, the entries of the services that the router has once the plan has run. A rollback may add other entries. */
export function entriesAfter(planned: PlannedRouter): Entries {
  return held(knownEntries, planned, () => workOutEntries(planned));
}
