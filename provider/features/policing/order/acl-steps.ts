import { closure, groupBy } from "../../../../schema/values/collections.js";
import type { QosConfig } from "../../../model/qos-config.js";
import { type Change, type Step, stepForAll } from "../../../model/step.js";
import { type Policer, policerKind } from "../policer.js";

const isSame = (left: Policer | undefined, right: Policer | undefined): boolean =>
  policerKind.commands(left, right).length === 0;

const differ = (left: string | undefined, right: string | undefined): boolean =>
  left !== undefined && right !== undefined && left !== right;

/** The clauses are not at hand, so only a queue or a VRF shows that no packet matches both. */
const mayShareTraffic = (left: Policer, right: Policer): boolean =>
  !differ(left.priority, right.priority) && !differ(left.vrf, right.vrf);

/** Numbers the sets of policers whose order cannot matter to those of another set. */
function rivalsAmong(policers: readonly Policer[]): (policer: Policer) => number | undefined {
  const matchOf = ({ priority, vrf }: Policer): string => [priority, vrf].join();
  const samples = [...new Map(policers.map((policer) => [matchOf(policer), policer])).values()];
  const numbers = new Map<string, number>();
  for (const [number, sample] of samples.entries()) {
    if (numbers.has(matchOf(sample))) continue;
    for (const rival of closure([sample], (each) => samples.filter((other) => mayShareTraffic(each, other))))
      numbers.set(matchOf(rival), number);
  }
  return (policer) => numbers.get(matchOf(policer));
}

const changeOf = (policer: Policer, side: "from" | "to"): Change<Policer> => ({
  kind: policerKind,
  key: policerKind.key(policer),
  ...{ from: undefined, to: undefined, [side]: policer },
});

/**
 * A new ACL policer always goes to the end, so all that belongs behind it is removed and entered again. They leave from
 * the back, so that no packet falls through to a later policer, at a rate that was never meant for it.
 */
function rearrange(
  from: readonly Policer[],
  to: readonly Policer[],
): { changes: Change<Policer>[]; reentered: number } {
  let kept = 0;
  const removed = from.filter((policer) => {
    const stays = isSame(policer, to[kept]);
    if (stays) kept += 1;
    return !stays;
  });
  const added = new Map(to.slice(kept).map((policer) => [policerKind.key(policer), policer]));
  const successorOf = (policer: Policer): Policer | undefined => added.get(policerKind.key(policer));
  const rivalsOf = rivalsAmong([...removed, ...added.values()]);
  const backwards = removed.toReversed();
  const waiting = groupBy(backwards.filter(successorOf), rivalsOf);
  const changes = [
    ...backwards.filter((policer) => !successorOf(policer)).map((policer) => changeOf(policer, "from")),
    ...[...added.values()].flatMap((policer) => [
      ...(waiting.get(rivalsOf(policer) ?? -1)?.splice(0) ?? []).map((rival) => changeOf(rival, "from")),
      changeOf(policer, "to"),
    ]),
  ];
  return { changes, reentered: removed.filter((policer) => isSame(policer, successorOf(policer))).length };
}

function listSteps(running: readonly Policer[], desired: readonly Policer[]): Step[] {
  const listsOf = (policers: readonly Policer[]): Map<string, Policer[]> =>
    groupBy(policers, (policer) => policerKind.sequence?.(policer));
  const [before, after] = [listsOf(running), listsOf(desired)];
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((sequence): Step[] => {
    const [from, to] = [before.get(sequence) ?? [], after.get(sequence) ?? []];
    const { changes, reentered } = rearrange(from, to);
    if (changes.length === 0) return [];
    const keys = [...new Set([...from, ...to].map((policer) => policerKind.key(policer)))];
    const verb = from.length === 0 ? "add" : to.length === 0 ? "remove" : "change";
    const aside =
      reentered > 0 ? `; to keep their order, ${reentered} that stay the same are removed and entered again` : "";
    const undo = stepForAll(sequence, rearrange(to, from).changes).commands;
    return [{ ...stepForAll(`${verb} ${sequence}${aside}`, changes), keys, undo }];
  });
}

export function aclSteps(running: QosConfig, desired: QosConfig): Step[] {
  const policersIn = (qos: QosConfig): Policer[] => qos.all(policerKind).filter(({ acl }) => acl);
  const before = policersIn(running);
  const thinned = before.filter((policer) => desired.objects.has(policerKind.key(policer)));
  // Layer 2 and IPv4 ACLs exclude each other, also across directions.
  return [...listSteps(before, thinned), ...listSteps(thinned, policersIn(desired))];
}
