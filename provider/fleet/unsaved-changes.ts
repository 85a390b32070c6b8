import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import type { Link } from "../device/link.js";
import { unsavedSince } from "../device/transaction/unsaved.js";
import { verify } from "../device/transaction/verify.js";
import { keysOf } from "../plan/plan.js";
import { isOurs } from "../review/last-applied.js";
import type { ApplyOptions } from "./api/options.js";
import { declaredIn, type PlannedRouter, saves } from "./planned-router.js";

export interface Unsaved {
  /** What else the plan's save would make permanent. */
  readonly diagnostics: readonly Diagnostic[];
  /** With `state`: whether the startup configuration lacks the plan's own change. */
  readonly isNewToStartup: boolean;
}

export const NOTHING_UNSAVED: Unsaved = { diagnostics: [], isNewToStartup: false };

export async function unsavedBeside(planned: PlannedRouter, link: Link, options: ApplyOptions): Promise<Unsaved> {
  const { device, start, review, steps, lastApplied } = planned;
  if (!saves(planned, options)) return NOTHING_UNSAVED;
  const startup = await link.readStartup();
  const prunes = options.prune === true || device.prune;
  const isDeclared = declaredIn(planned);
  // What an interrupted run has removed is no longer ours, though its removal is still to be saved.
  const isRemembered = (key: string): boolean =>
    lastApplied !== undefined && (isOurs(lastApplied, key) || start.recovery?.keys.includes(key) === true);
  const diagnostics = unsavedSince(startup, start, {
    desired: review.desired,
    isOwned: (key) => prunes || isDeclared(key) || isRemembered(key),
    otherWays: "With --no-save the change is made and nothing is saved.",
  });
  const lacking = startup && lastApplied ? verify(startup, review.desired, keysOf(steps)).keys : [];
  return { diagnostics, isNewToStartup: lacking.length > 0 };
}
