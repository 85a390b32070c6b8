import type { Code } from "../../../../schema/diagnostics/codes/index.js";
import { quote } from "../../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../../schema/diagnostics/suggest.js";
import { firstFew } from "../../../../schema/values/collections.js";
import type { Port } from "../../../../schema/values/ports.js";
import type { QosObject } from "../../../model/object-kind.js";
import { QosConfig } from "../../../model/qos-config.js";
import type { Problem } from "../../../model/rule.js";
import type { Settlement } from "../../../model/settlement.js";
import { treeBindingKind } from "../binding.js";
import { defaultQueueFlow } from "../defaults.js";
import { flowsOf, hqosPolicyKey, matchText, type NodeShaper, treeBindingKey } from "../model.js";
import { withTimedBurst } from "../timed-burst.js";
import { findPolicy, policyAt, reachableFrom } from "../tree.js";
import { areAlike } from "./alike.js";
import { spareServiceKind } from "./kind.js";
import { servicesOn, type SpareGroup, spareGroupsOf } from "./layout.js";
import { lowSpares } from "./low.js";
import {
  describeGroup,
  isBelow,
  MOST_NAMED,
  OWN_SHAPER,
  parentOf,
  pathBelow,
  shaperField,
  type SpareService,
  withAncestors,
} from "./model.js";
import { Pool } from "./pool.js";

type Service = QosObject<SpareService>;
type Refusal = readonly [Code, Problem];

const namesOf = (groups: readonly SpareGroup[]): string =>
  firstFew(
    groups.map(({ path }) => describeGroup(path)),
    MOST_NAMED,
  );

const depthWanted = ({ value }: Service): number => withAncestors(value.request?.group ?? "").length;

/** Those with the least choice come first. The order of their declarations does not count. */
const inTurn = (left: Service, right: Service): number =>
  depthWanted(right) - depthWanted(left) ||
  (left.value.match?.vlan ?? 0) - (right.value.match?.vlan ?? 0) ||
  (left.key < right.key ? -1 : 1);

/** Gives each service of one port its spare. The router remembers where a service is, so nothing else has to. */
export class PortPlacement {
  private readonly root: string | undefined;
  private readonly pool: Pool;
  private isChoiceHarmless: boolean | undefined;
  private isTreeUncertain: boolean | undefined;

  /** `after` has the trees and the services that the router is to hold. */
  constructor(
    private readonly port: Port,
    private readonly after: QosConfig,
    private readonly settlement: Settlement,
  ) {
    const { running, foreseen = QosConfig.empty } = settlement;
    this.root = after.get(treeBindingKind, treeBindingKey(port))?.root;
    const policy = this.root === undefined ? undefined : findPolicy(after, this.root);
    // A spare that is only now being freed cannot be had while a move between routers keeps its last user.
    const spokenFor = [...servicesOn(running, port), ...servicesOn(foreseen, port)].filter(({ match }) => match);
    this.pool = new Pool(policy ? spareGroupsOf(policy, after) : [], new Set(spokenFor.map(({ path }) => path)));
  }

  settle(services: readonly Service[]): void {
    const { settlement, pool } = this;
    const isLeftover = ({ key, value }: Service): boolean => !value.match && !settlement.declarationOf(key);
    const leftovers = services.filter(isLeftover);
    for (const service of services) if (!service.value.request && !isLeftover(service)) pool.take(service.value.path);

    const newcomers = services.filter((service) => service.value.request && !this.stays(service)).sort(inTurn);
    // Before anyone chooses, or an earlier one would take the spare that a later one returns to.
    const reclaimed = new Map(newcomers.map((service) => [service, this.reclaim(service)]));
    const placed = new Map<string, Service>();
    for (const service of newcomers) {
      const choice = this.choose(service, reclaimed.get(service));
      if (typeof choice === "string") {
        this.place(service, choice);
        placed.set(choice, service);
      } else this.refuse(service, choice);
    }

    const tree = settlement.declared.get(treeBindingKey(this.port));
    this.clear(leftovers, tree !== undefined, new Set(placed.keys()));
    if (tree) this.warnIfLow(tree, pool.groups);
    else for (const [path, service] of placed) this.warnIfLow(service, pool.below(parentOf(path)).slice(0, 1));
  }

  /** Shapers without a match go with whoever has the tree or takes the spare, and with the cease that left them. */
  private clear(leftovers: readonly Service[], ownsTree: boolean, taken: ReadonlySet<string>): void {
    const { settlement, port, root } = this;
    const wasInUse = (path: string): boolean =>
      servicesOn(settlement.running, port).some((service) => service.match && service.path === path);
    for (const { key, value } of leftovers)
      if (ownsTree || root === undefined || taken.has(value.path) || wasInUse(value.path)) settlement.drop(key);
  }

  /** A service that is on the router keeps its spare, unless it now names a group that the spare is not in. */
  private stays(service: Service): boolean {
    const path = this.settlement.running.get(spareServiceKind, service.key)?.path;
    if (path === undefined || !isBelow(path, service.value.request?.group)) return false;
    this.pool.take(path);
    this.place(service, path);
    return true;
  }

  /** Takes the spare that was foreseen for a service, or that it had before someone removed its match. */
  private reclaim(service: Service): string | undefined {
    const { running, foreseen } = this.settlement;
    const isOwn = (left: SpareService): boolean =>
      !left.match && spareServiceKind.satisfies?.(left, service.value, { lags: [] }) === true;
    const known = [
      foreseen?.get(spareServiceKind, service.key)?.path,
      ...servicesOn(running, this.port)
        .filter(isOwn)
        .map(({ path }) => path),
    ];
    return known.find((each) => each && isBelow(each, service.value.request?.group) && this.pool.take(each));
  }

  private choose(service: Service, reclaimed: string | undefined): string | Refusal {
    const { pool, port } = this;
    const group = service.value.request?.group;
    const groups = pool.below(group);
    const obstacle = this.obstacleTo(group, groups);
    if (obstacle) return obstacle;

    const path = reclaimed ?? pool.takeAny(groups);
    if (path !== undefined) return path;
    const count = groups.flatMap(({ spares }) => spares).length;
    return [
      "HQOS_NO_SPARE",
      {
        message: `Port ${port} has no free spare for ${String(matchText(service.value.match))}: all ${count} in ${namesOf(groups)} are in use.`,
        hint: "Cease a service there, or name another group. Or add spares to the tree, which unbinds the port for a moment.",
      },
    ];
  }

  private obstacleTo(group: string | undefined, groups: readonly SpareGroup[]): Refusal | undefined {
    const { pool, port, root } = this;
    if (root === undefined) {
      const hint =
        "Bind an HqosPolicy that has spares to the port. If you use Pulumi, pass it as policy, so that it is created first.";
      return [
        "UNDEFINED_REFERENCE",
        { message: `Port ${port} has no HQoS tree to take a spare from.`, hint, field: "port" },
      ];
    }
    if (pool.groups.length === 0) {
      const hint = "Set spares on one of its groups, or on its root.";
      return [
        "HQOS_NO_SPARE",
        { message: `The HQoS tree ${root} on port ${port} has no spares.`, hint, field: "port" },
      ];
    }
    if (groups.length === 0) {
      const meant = didYouMean(group ?? "", new Set(pool.groups.flatMap(({ path }) => withAncestors(path))));
      const message = `The HQoS tree ${root} on port ${port} has no group ${quote(group)} with spares.`;
      return [
        "HQOS_UNKNOWN_NODE",
        { message, hint: meant ?? `Its spares are in ${namesOf(pool.groups)}.`, field: "group" },
      ];
    }
    if (group !== undefined || (this.isChoiceHarmless ??= areAlike(groups, root, this.after))) return undefined;
    const message = `Port ${port} has spares in ${namesOf(groups)}, and a service would not get the same in each.`;
    return [
      "HQOS_GROUP_NEEDED",
      { message, hint: "Set group to one of them, to a node above several, or to . for any." },
    ];
  }

  /** It is no error while the tree has values that are not known yet, since it may well have room. */
  private refuse(service: Service, [code, problem]: Refusal): void {
    const { after, settlement, root } = this;
    const isUncertain = (name: string): boolean =>
      !settlement.declared.has(hqosPolicyKey(name)) &&
      settlement.declarationOf(hqosPolicyKey(name))?.isUncertain === true;
    this.isTreeUncertain ??= [...reachableFrom(after, root === undefined ? [] : [root])].some(isUncertain);
    if (!this.isTreeUncertain) settlement.report(code, service, problem);
    settlement.drop(service.key);
  }

  private place(service: Service, path: string): void {
    const { settlement, after, port, root = "" } = this;
    const { match, request } = service.value;
    if (request?.policy !== undefined && this.root !== undefined && request.policy !== root) {
      const message = `Port ${port} is bound to the HQoS tree ${root}, not to ${request.policy}.`;
      settlement.report("INVALID_PORT", service, { message, hint: "Check the port.", field: "policy" });
    }
    const spare = policyAt(after, root, path);
    const shapers = new Map<string, NodeShaper>();
    for (const [written, shaper] of service.value.shapers) {
      const queue = flowsOf(spare).find(({ input }) => defaultQueueFlow(input) === written);
      const name = written === OWN_SHAPER ? written : (queue?.name ?? written);
      const node = pathBelow(path, name);
      const place = {
        path: node,
        policy: policyAt(after, root, node),
        object: service,
        field: shaperField(written, "burst"),
      };
      shapers.set(name, withTimedBurst(shaper, place, settlement));
    }
    settlement.complete(service, { port, match, path, shapers });
  }

  private warnIfLow(subject: QosObject, groups: readonly SpareGroup[]): void {
    const problem = lowSpares(this.port, groups, this.pool, this.settlement);
    if (problem) this.settlement.report("HQOS_SPARES_LOW", subject, problem);
  }
}
