import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import type { Level } from "../../../schema/policy/layers/layer.js";
import { usersOf } from "../../../schema/policy/layers/layout.js";
import type { RouterState } from "../../model/router.js";
import { flawOf } from "./proof.js";
import { bundlesOf, type Flaw, type Proposal } from "./proposal.js";
import { failedProof, inSharedProfile, type Left } from "./reasons.js";

export interface Settled {
  readonly draft: PolicyDraft;
  readonly made: readonly Proposal[];
  readonly left: readonly Left[];
}

type Bundle = readonly Proposal[];

/** A profile is edited only for all of its users at once. Gives one that has further users, and those. */
function sharingOf({ layout }: PolicyDraft, bundle: Bundle): [Level, string[]] | undefined {
  const asking = new Set(bundle.map(({ device }) => device));
  for (const level of new Set(bundle.flatMap(({ edits }) => edits.flatMap((each) => each.level ?? [])))) {
    const others = usersOf(layout, level).filter((device) => !asking.has(device));
    if (others.length > 0) return [level, others];
  }
  return undefined;
}

/** Makes as many edits as pass their proof together. Mostly all do, and the files are then loaded only once more. */
class Settlement {
  draft: PolicyDraft;
  made: readonly Proposal[] = [];

  constructor(
    private readonly start: PolicyDraft,
    private readonly routers: ReadonlyMap<string, RouterState>,
  ) {
    this.draft = start;
  }

  /** Gives the proposals that it has not made, each with the reason. */
  make(proposals: readonly Proposal[]): Map<Proposal, Left> {
    const refused = new Map<Proposal, Left>();
    let open: Bundle[] = bundlesOf(proposals).filter((bundle) => {
      const refusal = sharingOf(this.start, bundle);
      if (refusal) for (const proposal of bundle) refused.set(proposal, inSharedProfile(proposal, ...refusal));
      return !refusal;
    });
    // One edit may pass only after another, as that of an anchor does after those of its aliases.
    const flaws = new Map<Bundle, Flaw>();
    for (let earlier = Infinity; open.length > 0 && open.length < earlier; open = [...flaws.keys()]) {
      earlier = open.length;
      flaws.clear();
      this.attempt(open, flaws);
    }
    for (const [bundle, flaw] of flaws)
      for (const proposal of bundle) refused.set(proposal, failedProof(proposal, flaw));
    return refused;
  }

  private attempt(bundles: readonly Bundle[], flaws: Map<Bundle, Flaw>): void {
    const [first, second] = bundles;
    if (!first) return;
    const all = [...this.made, ...bundles.flat()];
    const edited = this.start.with(all.flatMap(({ edits }) => edits.map(({ edit }) => edit)));
    const flaw = flawOf(this.start, edited, all, this.routers);
    const middle = bundles.length >> 1;
    if (!flaw) [this.made, this.draft] = [all, edited];
    else if (!second) flaws.set(first, flaw);
    else for (const half of [bundles.slice(0, middle), bundles.slice(middle)]) this.attempt(half, flaws);
  }
}

/** Edits each value where it was decided. What cannot be edited there becomes an override on its device. */
export function settle(
  start: PolicyDraft,
  proposals: readonly Proposal[],
  routers: ReadonlyMap<string, RouterState>,
): Settled {
  const settlement = new Settlement(start, routers);
  const refused = settlement.make(proposals);
  const asOverrides = new Map(
    Array.from(refused, ([proposal, reason]) => [{ ...proposal, edits: proposal.override ?? proposal.edits }, reason]),
  );
  const retried = bundlesOf([...asOverrides.keys()]).filter((bundle) => bundle.some(({ override }) => override));
  settlement.make(retried.flat());
  const made = new Set(settlement.made);
  const left = [...asOverrides].flatMap(([proposal, reason]) => (made.has(proposal) ? [] : reason));
  return { draft: settlement.draft, made: settlement.made, left };
}
