// An export that is cut between two rows is a valid file, and looks just like a wish to cease the customers at its end.
import type { Diagnostic, Position } from "../../diagnostics/diagnostics.js";
import { firstFew } from "../../values/collections.js";
import type { GuardsSpec } from "../policy-file.js";

/** One row that is gone is an edit. More may be an export that was cut short. */
const DEFAULT_LIMIT = 1;
const MOST_NAMED = 5;

/** Who is known to a policy that reads services from a file which another system writes. */
export interface Roster {
  /** Of all services, and of the rows that a filter leaves out. */
  readonly ids: ReadonlySet<string>;
  /** Of the first source. */
  readonly position: Position;
}

/** `override` completes "If they are really ceased,". */
export function refuseVanished(
  vanished: ReadonlySet<string>,
  position: Position | undefined,
  guards: GuardsSpec | undefined,
  override: string,
): Diagnostic[] {
  const limit = guards?.maxVanishedServices ?? DEFAULT_LIMIT;
  if (vanished.size <= limit) return [];
  const amount = vanished.size === 1 ? "1 service has" : `${vanished.size} services have`;
  const message = `${amount} vanished from the policy, and the limit is ${limit}: ${firstFew([...vanished].sort(), MOST_NAMED)}.`;
  const hint = `The export may be cut short. If they are really ceased, ${override}, or raise guards.maxVanishedServices.`;
  return [{ severity: "error", code: "SERVICES_VANISHED", message, hint, position }];
}
