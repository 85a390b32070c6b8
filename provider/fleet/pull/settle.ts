import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { usersOf } from "../../../schema/policy/written-entries.js";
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

/** A profile is edited only for all of its users at once. */
function refuseShared(start: PolicyDraft, bundle: Bundle): Left[] {
  const asking = new Set(bundle.map(({ device }) => device));
  const profiles = bundle.map(({ block }) => ({
    name: block.path[1],
    others: usersOf(start, block).filter((device) => !asking.has(device)),
  }));
  const shared = profiles.find(({ others }) => others.length > 0);
  return shared ? bundle.map((proposal) => inSharedProfile(proposal, shared.name, shared.others)) : [];
}

/** Makes as many of the edits as pass their proof together. Mostly all do, and the files are then loaded only once more. */
export function settle(
  start: PolicyDraft,
  proposals: readonly Proposal[],
  routers: ReadonlyMap<string, RouterState>,
): Settled {
  const checked = bundlesOf(proposals).map((bundle) => ({ bundle, refusals: refuseShared(start, bundle) }));
  let made: readonly Proposal[] = [];
  let draft = start;
  const flaws = new Map<Bundle, Flaw>();

  const attempt = (bundles: readonly Bundle[]): void => {
    const [first, second] = bundles;
    if (!first) return;
    const all = [...made, ...bundles.flat()];
    const edited = start.with(all.map(({ edit }) => edit));
    const flaw = flawOf(start, edited, all, routers);
    if (!flaw) [made, draft] = [all, edited];
    else if (!second) flaws.set(first, flaw);
    else for (const half of [bundles.slice(0, bundles.length >> 1), bundles.slice(bundles.length >> 1)]) attempt(half);
  };
  // One edit may pass only after another, as that of an anchor does after those of its aliases.
  let open: Bundle[] = checked.flatMap(({ bundle, refusals }) => (refusals.length > 0 ? [] : [bundle]));
  for (let earlier = Infinity; open.length > 0 && open.length < earlier; open = [...flaws.keys()]) {
    earlier = open.length;
    flaws.clear();
    attempt(open);
  }
  const failed = [...flaws].flatMap(([bundle, flaw]) => bundle.map((proposal) => failedProof(proposal, flaw)));
  return { draft, made, left: [...checked.flatMap(({ refusals }) => refusals), ...failed] };
}
