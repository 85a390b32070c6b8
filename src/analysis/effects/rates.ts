import { closure } from "../../provider/features/collections.js";
import { hqos } from "../../provider/features/hqos/index.js";
import { policing } from "../../provider/features/policing/index.js";
import { policerKind } from "../../provider/features/policing/policer.js";
import { queueing } from "../../provider/features/queueing/index.js";
import type { RouterState } from "../../provider/features/router.js";
import type { Port } from "../../schema/ports.js";
import type { EgressNode, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree } from "../egress/tree.js";
import { roundedRate } from "../rates.js";
import { meterOf } from "../trace/policers.js";
import { acrossPorts, changedObjects, type Effect, portOfObject, type Transition, type Wording } from "./effect.js";

/** `guaranteed 333 to 250 Mbit/s`, or nothing for a move too small to show. */
function move(what: string, fromBps: number, toBps: number): string[] {
  const [from, to] = [roundedRate(fromBps), roundedRate(toBps)];
  const [amount, unit] = from.split(" ");
  return from === to
    ? []
    : [`${what} ${to.endsWith(` ${String(unit)}`) || fromBps === 0 ? String(amount) : from} to ${to}`];
}

const movesOf = (old: Share, next: Share): string =>
  [...move("guaranteed", old.guaranteedBps, next.guaranteedBps), ...move("peak", old.peakBps, next.peakBps)].join(", ");

interface Holder {
  readonly share: Share;
  /** The service that it is a queue of. */
  readonly parent?: string;
  readonly isService: boolean;
}

function nameOf({ role, match, path, priorities = [] }: EgressNode, parent: string | undefined): string | undefined {
  if (role === "other") return "Other traffic";
  if (role === "queue") {
    const name = priorities.length === 1 ? `riority ${priorities.join()}` : `riorities ${priorities.join(" and ")}`;
    return parent === undefined ? `P${name}` : `${parent}, p${name},`;
  }
  if (role !== "service") return undefined;
  if (match?.vlan === undefined) return `Service ${path}`;
  const inner = match.innerVlan === undefined ? "" : `, inner VLAN ${match.innerVlan}`;
  return `VLAN ${match.vlan}${inner}${match.isid === undefined ? "" : `, I-SID ${match.isid}`}`;
}

/** By what they carry, so that a service that moves in its tree is still the same. */
function holdersOn(router: RouterState, port: Port, assumed: Set<string>): Map<string, Holder> {
  const tree = egressTree(router, port);
  const shares = sharesOf(tree);
  const holders = new Map<string, Holder>();
  const visit = (node: EgressNode, parent?: string): void => {
    const [name, share] = [nameOf(node, parent), shares.get(node)];
    if (name !== undefined && share) holders.set(name, { share, parent, isService: node.role === "service" });
    for (const child of node.children) visit(child, name);
  };
  visit(tree.root);
  for (const assumption of tree.assumptions) assumed.add(assumption);
  return holders;
}

function shareWordings({ before, after }: Transition, port: Port, assumed: Set<string>): Wording[] {
  const assumedHere = new Set<string>();
  const [old, next] = [holdersOn(before, port, assumedHere), holdersOn(after, port, assumedHere)];
  const changes = new Map<string, string>();
  for (const [name, { share, parent, isService }] of next) {
    const earlier = old.get(name)?.share;
    // A queue follows its service.
    if (parent !== undefined && changes.has(parent)) continue;
    const added = `new, guaranteed ${roundedRate(share.guaranteedBps)}, peak ${roundedRate(share.peakBps)}`;
    const change = earlier ? movesOf(earlier, share) : isService && added;
    if (change) changes.set(name, change);
  }
  for (const [name, { share, isService }] of old)
    if (isService && !next.has(name))
      changes.set(name, `loses its service, and ${roundedRate(share.guaranteedBps)} guaranteed`);
  if (changes.size > 0) for (const assumption of assumedHere) assumed.add(assumption);
  return [...changes];
}

function schedulingEffects(transition: Transition): Effect[] {
  const { before, after } = transition;
  const changed = changedObjects(transition, [queueing, hqos]);
  const reached = closure(changed, ({ key }) => [...before.qos.referrers(key), ...after.qos.referrers(key)]);
  const ports = [...new Set([...reached].flatMap((object) => portOfObject(object) ?? []))];
  const assumed = new Set<string>();
  const messages = acrossPorts(ports, "on", (port) =>
    port === undefined ? [] : shareWordings(transition, port, assumed),
  );
  return [
    ...messages.map((message): Effect => ({ kind: "rate", message })),
    ...[...assumed].map((message): Effect => ({ kind: "assumption", message })),
  ];
}

/** A policer that comes or goes is told by its step. This is for one that stays, also if only its policy map changes. */
function policerEffects(transition: Transition): Effect[] {
  const { before, after } = transition;
  const reached = closure(changedObjects(transition, [policing]), ({ key }) => after.qos.referrers(key));
  return [...new Set([...reached].map(({ key }) => key))].flatMap((key): Effect[] => {
    const [old, next] = [before, after].map((router) => {
      const policer = router.qos.get(policerKind, key);
      return policer && meterOf(router, policer);
    });
    if (!old || !next) return [];
    const committed = old.eirBps + next.eirBps > 0 ? move("committed", old.cirBps, next.cirBps) : [];
    const moves = [...committed, ...move("peak", old.cirBps + old.eirBps, next.cirBps + next.eirBps)];
    return moves.length > 0 ? [{ kind: "rate", message: `The ${key}: ${moves.join(", ")}` }] : [];
  });
}

export function rateEffects(transition: Transition): Effect[] {
  return [...policerEffects(transition), ...schedulingEffects(transition)];
}
