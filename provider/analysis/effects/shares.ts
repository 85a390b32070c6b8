import { closure, groupBy } from "../../../schema/values/collections.js";
import { hqos, mappedNodes } from "../../features/hqos/index.js";
import { queueing } from "../../features/queueing/index.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import type { EgressNode, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree } from "../egress/tree.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import {
  acrossPorts,
  changedObjects,
  type Effect,
  portOfObject,
  reachedPorts,
  type Transition,
  type Wording,
} from "./effect.js";
import { move, runsOf, withService } from "./wording.js";

const UNMATCHED = "Other traffic";

/** A service, or the traffic that no service matches, which on a plain port is all of it. */
interface Holder {
  readonly share: Share;
  /** The queue of each priority. */
  readonly queues: ReadonlyMap<number, { readonly share: Share; readonly settings: string }>;
}

const movesOf = (old: Share, next: Share): string =>
  [...move("guaranteed", old.guaranteedBps, next.guaranteedBps), ...move("peak", old.peakBps, next.peakBps)].join(", ");

function nameOf({ role, match, path }: EgressNode): string {
  if (role !== "service") return UNMATCHED;
  if (match?.vlan === undefined) return `Service ${path}`;
  const inner = match.innerVlan === undefined ? "" : `, inner VLAN ${match.innerVlan}`;
  return `VLAN ${match.vlan}${inner}${match.isid === undefined ? "" : `, I-SID ${match.isid}`}`;
}

/** Keyed by the traffic that they match, so that a service is still recognised after it moves in its tree. */
function holdersOf(tree: EgressTree, { qos }: RouterState, serviceOf: Transition["serviceOf"]): Map<string, Holder> {
  const mapped = mappedNodes(qos, tree.port);
  const shares = sharesOf(tree);
  const holders = new Map<string, Holder>();
  for (const [node, share] of shares) {
    const queues = node.children.flatMap((queue) => {
      const { priorities = [], rank, weight, shaper } = queue;
      const held = { share: shares.get(queue) ?? share, settings: [rank, weight, shaper?.rateBps, priorities].join() };
      return priorities.map((priority) => [priority, held] as const);
    });
    if (queues.length === 0) continue;
    const key = node.match && mapped.get(node.path)?.key;
    holders.set(withService(nameOf(node), key && serviceOf(key)), { share, queues: new Map(queues) });
  }
  return holders;
}

function holderWordings(name: string, old: Holder, next: Holder, isPlain: boolean): Wording[] {
  const ofWhole = movesOf(old.share, next.share);
  const highestFirst = [...next.queues].sort(([left], [right]) => right - left);
  const moved = groupBy(highestFirst, ([priority, { share, settings }]) => {
    const earlier = old.queues.get(priority);
    // A queue whose own settings are unchanged only follows its service or port, whose change is reported.
    if (!earlier || (ofWhole && earlier.settings === settings)) return undefined;
    return movesOf(earlier.share, share) || undefined;
  });
  const ofQueues = [...moved].map(([change, queues]): Wording => {
    const which = runsOf(queues.map(([priority]) => priority));
    return [isPlain ? `Priority ${which}` : `${name}, priority ${which},`, change];
  });
  return ofWhole ? [[isPlain ? "All traffic" : name, ofWhole], ...ofQueues] : ofQueues;
}

function portWordings({ before, after, serviceOf }: Transition, port: Port, assumed: Set<string>): Wording[] {
  const trees = [egressTree(before, port), egressTree(after, port)] as const;
  const [old, next] = [holdersOf(trees[0], before, serviceOf), holdersOf(trees[1], after, serviceOf)];
  const isPlain = trees.every((tree) => tree.hqos === undefined);
  const wordings = [...next].flatMap(([name, holder]): Wording[] => {
    const [earlier, { guaranteedBps, peakBps }] = [old.get(name), holder.share];
    if (earlier) return holderWordings(name, earlier, holder, isPlain);
    return [[name, `new, guaranteed ${roundedRate(guaranteedBps)}, peak ${roundedRate(peakBps)}`]];
  });
  for (const [name, { share }] of old)
    if (!next.has(name)) wordings.push([name, `loses its service, and ${roundedRate(share.guaranteedBps)} guaranteed`]);
  if (wordings.length > 0)
    for (const assumption of trees.flatMap(({ assumptions }) => assumptions)) assumed.add(assumption);
  return wordings;
}

export function shareEffects(transition: Transition): Effect[] {
  const { before, after } = transition;
  const above = closure(changedObjects(transition, [hqos]), ({ key }) => [
    ...before.qos.referrers(key),
    ...after.qos.referrers(key),
  ]);
  const ports = new Set([
    ...reachedPorts(transition, changedObjects(transition, [queueing])),
    ...[...above].flatMap((object) => portOfObject(object) ?? []),
  ]);
  const assumed = new Set<string>();
  const messages = acrossPorts([...ports], "on", (port) =>
    port === undefined ? [] : portWordings(transition, port, assumed),
  );
  return [
    ...messages.map((message): Effect => ({ kind: "rate", message })),
    ...[...assumed].map((message): Effect => ({ kind: "assumption", message })),
  ];
}
