import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { Edit } from "../../../schema/policy/policy-draft.js";
import type { Level } from "../../../schema/policy/layers/layer.js";
import type { YamlFile } from "../../../schema/policy/yaml-file.js";
import { closure, groupBy } from "../../../schema/values/collections.js";

export interface PlacedEdit {
  readonly edit: Edit;
  readonly source: YamlFile;
  /** The defaults, profile or device that it is in. A service is in none. */
  readonly level?: Level;
}

/** Edits that would bring something of one router into the policy. They are not proven yet. */
export interface Proposal {
  readonly device: string;
  /** The objects that it pulls. */
  readonly keys: readonly string[];
  /** The ordered lists that it pulls, each with the keys in their new order. */
  readonly orders?: ReadonlyMap<string, readonly string[]>;
  readonly edits: readonly PlacedEdit[];
  /** The same change as an override on the device, for when a profile or the defaults must stay as they are. */
  readonly override?: readonly PlacedEdit[];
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
    proposals.map((each) => [
      each,
      [...each.edits.map(({ edit }) => JSON.stringify(edit)), ...each.keys.map((key) => `${each.device}\0${key}`)],
    ]),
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
