import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { Edit } from "../../../schema/policy/policy-draft.js";
import type { Block } from "../../../schema/policy/written-entries.js";
import { closure, groupBy } from "../../../schema/values/collections.js";

/** An edit that would bring something of one router into the policy. It is not proven yet. */
export interface Proposal {
  readonly device: string;
  /** The objects that it pulls. */
  readonly keys: readonly string[];
  /** The ordered lists that it pulls, each with the keys in their new order. */
  readonly orders?: ReadonlyMap<string, readonly string[]>;
  readonly block: Block;
  readonly edit: Edit;
  readonly subject?: string;
  readonly position?: Position;
}

/** Why an edit must not be made. */
export type Flaw =
  /** It changes this too, through an anchor. */
  | { readonly alsoChanges: string }
  /** It does not make this as the router has it. */
  | { readonly misses: string }
  | { readonly error: Diagnostic };

/** The proposals that stand or fall together: those about one object, and those of several routers that are one edit. */
export function bundlesOf(proposals: readonly Proposal[]): Proposal[][] {
  const ties = new Map(
    proposals.map((each) => [each, [JSON.stringify(each.edit), ...each.keys.map((key) => `${each.device}\0${key}`)]]),
  );
  const tied = groupBy(
    proposals.flatMap((proposal) => (ties.get(proposal) ?? []).map((tie) => ({ tie, proposal }))),
    ({ tie }) => tie,
  );
  const open = new Set(proposals);
  const bundles: Proposal[][] = [];
  for (const first of open) {
    const bundle = closure([first], (each) =>
      (ties.get(each) ?? []).flatMap((tie) => tied.get(tie) ?? []).map(({ proposal }) => proposal),
    );
    for (const member of bundle) open.delete(member);
    bundles.push([...bundle]);
  }
  return bundles;
}
