import type { HqosMatch } from "../../../schema/resources/hqos.js";
import { groupBy, nodesOf } from "../../../schema/values/collections.js";
import { type Policer, policerKind, vlanGroupKey, vlanGroupKind } from "../../features/policing/index.js";
import { roundestShapedRate } from "../../features/queueing/index.js";
import { describeAcl } from "../../model/acl.js";
import { clause } from "../../model/command.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { EgressNode, EgressTree } from "../egress/model.js";
import { nameOf } from "../rates/port-rates.js";
import { policedRates } from "./policed-rates.js";
import { flatRate, lowestOf, type Sale, type SoldRates, sumOf } from "./sale.js";

/** A policer of one priority is a part of the policer of all priorities, and counts only where there is none. */
function policed(router: RouterState, traffic: string, policers: readonly Policer[], match?: HqosMatch): Sale {
  const whole = policers.find(({ priority }) => priority === undefined);
  const counted = whole ? [whole] : policers;
  return {
    traffic,
    match,
    rates: sumOf(counted.flatMap((policer) => policedRates(router, policer) ?? [])),
    keys: counted.flatMap((policer) => [policerKind.key(policer), ...(policerKind.references?.(policer) ?? [])]),
    inside: [],
  };
}

/** A node is limited by its own shaper, and by those of its queues if each has one. */
function shapedRates({ shaper, children }: EgressNode): SoldRates | undefined {
  const below = children.flatMap((child) => shapedRates(child) ?? []);
  return lowestOf(shaper && flatRate(shaper.rateBps), below.length === children.length ? sumOf(below) : undefined);
}

/** A service without a match, such as an idle spare, has no customer. */
function queuedSales(tree: EgressTree | undefined): Sale[] {
  return (tree ? nodesOf(tree.root) : []).flatMap((node) => {
    const { match, shaper } = node;
    const keys = shaper ? [shaper.source.key] : [];
    return match ? { traffic: nameOf(match), match, rates: shapedRates(node), keys, inside: [] } : [];
  });
}

/** A VLAN with a policer and one HQoS service is one customer. Services by inner VLAN or I-SID are parts of it. */
function withQueues(sale: Sale, queued: readonly Sale[]): Sale {
  const [only, second] = queued;
  if (second || only?.traffic !== sale.traffic) return { ...sale, inside: queued };
  return { ...sale, rates: lowestOf(sale.rates, only.rates), keys: [...sale.keys, ...only.keys] };
}

function salesByVlan(router: RouterState, policers: readonly Policer[], tree?: EgressTree): Map<number, Sale[]> {
  const sales = groupBy(queuedSales(tree), ({ match }) => match?.vlan);
  for (const [vlan, own] of groupBy(policers, (policer) => policer.vlan))
    sales.set(vlan, [withQueues(policed(router, nameOf({ vlan }), own, { vlan }), sales.get(vlan) ?? [])]);
  return sales;
}

function customersOf(router: RouterState, policers: readonly Policer[], tree?: EgressTree): Sale[] {
  const ungrouped = salesByVlan(router, policers, tree);
  const groups = [...groupBy(policers, ({ vlanGroup }) => vlanGroup)].map(([group, own]) => {
    const vlans = router.qos.get(vlanGroupKind, vlanGroupKey(group))?.vlans ?? [];
    const inside = vlans.flatMap((vlan) => ungrouped.get(vlan) ?? []);
    for (const vlan of vlans) ungrouped.delete(vlan);
    return { ...policed(router, `VLAN group ${group}`, own), inside };
  });
  const byAcl = groupBy(policers, ({ acl, vrf }) => acl && describeAcl(acl) + clause("in VRF", vrf));
  return [...[...ungrouped.values()].flat(), ...groups, ...[...byAcl].map(([acl, own]) => policed(router, acl, own))];
}

/** All that is sold in one direction of a port. `tree` is for the output of a port that has a shaper or HQoS. */
export function saleOfPort(router: RouterState, policers: readonly Policer[], tree?: EgressTree): Sale {
  const ofPort = policers.filter(({ acl, vlan, vlanGroup }) => (acl ?? vlan ?? vlanGroup) === undefined);
  const inside = customersOf(router, policers, tree);
  const isShared = inside.length > 0 || tree?.hqos !== undefined;
  // Above several customers, a shaper or a limit on one priority is the carrier's own, and nobody has bought it.
  const bought = isShared ? ofPort.filter(({ priority }) => priority === undefined) : ofPort;
  const sale = { ...policed(router, "the whole port", bought, {}), inside };
  const shaper = isShared ? undefined : tree?.root.shaper;
  if (!tree || !shaper) return sale;
  const shaped = flatRate(roundestShapedRate(shaper.rateBps, onPort(tree.port), router.hardware));
  return { ...sale, rates: lowestOf(sale.rates, shaped), keys: [...sale.keys, shaper.source.key] };
}
