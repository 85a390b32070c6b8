import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { Link } from "../device/link.js";
import { findUnsaved } from "../device/transaction/unsaved.js";
import { isOurs } from "../review/last-applied.js";
import type { ApplyOptions } from "./api/options.js";
import { declaredIn, type PlannedRouter, saves } from "./planned-router.js";

/** What else the plan's save would make permanent. */
export async function unsavedBeside(planned: PlannedRouter, link: Link, options: ApplyOptions): Promise<Diagnostic[]> {
  const { device, start, review, lastApplied } = planned;
  if (!saves(planned, options)) return [];
  const prunes = options.prune === true || device.prune;
  const isDeclared = declaredIn(planned);
  // What an interrupted run has removed is no longer ours, though its removal is still to be saved.
  const isRemembered = (key: string): boolean =>
    lastApplied !== undefined && (isOurs(lastApplied, key) || start.recovery?.keys.includes(key) === true);
  return findUnsaved(link, start, {
    desired: review.desired,
    isOwned: (key) => prunes || isDeclared(key) || isRemembered(key),
    otherWays: "With --no-save the change is made and nothing is saved.",
  });
}
