import {
  countPolicers,
  isPriorityBased,
  type Policer,
  policerKind,
  capacityPoolOf,
} from "../../features/policing/index.js";
import { groupBy, nodesOf } from "../../../schema/values/collections.js";
import { SERVICE_LEVEL } from "../../features/hqos/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { Fact } from "../../../schema/hardware/evidence.js";
import { findLineCard } from "../../../schema/hardware/catalogue.js";
import { limits } from "../../../schema/resources/limits.js";
import { type Port, splitPort } from "../../../schema/values/ports.js";
import type { EgressTree } from "../egress/model.js";
import { countRole } from "./egress.js";
import { sparesOf } from "./spares.js";

export interface Usage {
  readonly what: string;
  /** For a limit that each port has for itself: the port that is nearest to it. */
  readonly fullest?: Port;
  readonly used: number;
  /** Left out where none is known. One without evidence is the configuration's own. */
  readonly limit?: Partial<Fact> & { readonly max: number };
}

export interface ModuleCapacity {
  /** Left out for a CES or CER, whose ports share everything. */
  readonly slot?: number;
  readonly product?: string;
  /** Left out where the module is not known. */
  readonly ports?: number;
  readonly portsWithQos: number;
  readonly usages: readonly Usage[];
}

const INPUTS = limits.hqosInput.max + 1;

const servicesOnAPort: Usage["limit"] = {
  max: INPUTS ** SERVICE_LEVEL,
  evidence: "unverified",
  source: `${INPUTS} inputs on each of ${SERVICE_LEVEL} levels; the hardware may hold fewer`,
};

/** The fullest port of each kind of usage. */
function fullestOf(usages: readonly Usage[]): Usage[] {
  const fullness = ({ used, limit }: Usage): number => used / (limit?.max ?? 1);
  const kinds = [...groupBy(usages, ({ what }) => what).values()];
  return kinds.flatMap((alike) => alike.sort((a, b) => fullness(b) - fullness(a)).slice(0, 1));
}

function policerUsages(policers: readonly Policer[], { qos }: RouterState): Usage[] {
  const limit = isPriorityBased(qos) ? limits.policersOfAKind : limits.policersWithoutPriority;
  const pools = groupBy(policers, (policer) => {
    const pool = capacityPoolOf(policer);
    return pool && `${policer.direction} ${pool}`;
  });
  return [...pools].flatMap(([pool, members]) =>
    members.slice(0, 1).map(({ acl, direction, port }) => ({
      what: `${acl ? "ACL" : "VLAN"} policers, ${direction}`,
      fullest: port,
      used: qos.derive(countPolicers).get(pool) ?? 0,
      limit,
    })),
  );
}

function chassisPolicers(policers: readonly Policer[], router: RouterState): Usage[] {
  return [...fullestOf(policerUsages(policers, router)), { what: "Policers in all", used: policers.length }];
}

/** A free spare holds its input too. */
function treeUsages(tree: EgressTree, { qos }: RouterState): Usage[] {
  const { port: fullest, root } = tree;
  const { all, free } = sparesOf(qos, tree);
  const services = new Set([...nodesOf(root).flatMap(({ role, path }) => (role === "service" ? path : [])), ...free]);
  return [
    { what: "HQoS services", fullest, used: services.size, limit: servicesOnAPort },
    ...(all > 0 ? [{ what: "HQoS spares taken", fullest, used: all - free.length, limit: { max: all } }] : []),
  ];
}

function hqosUsages(trees: readonly EgressTree[], router: RouterState): Usage[] {
  const queues = trees.reduce((sum, { root }) => sum + countRole(root, "queue"), 0);
  return [
    ...fullestOf(trees.flatMap((tree) => treeUsages(tree, router))),
    { what: "HQoS queues in all", used: queues },
  ];
}

function fixedCapacity({ qos }: RouterState, portsWithQos: number): ModuleCapacity {
  const usages = (["input", "output"] as const).map((direction) => ({
    what: `Policers, ${direction}`,
    used: qos.derive(countPolicers).get(direction) ?? 0,
    limit: limits.fixedMeters,
  }));
  return { portsWithQos, usages };
}

/** `ports` are the ports that have QoS of their own, and `trees` are their egress trees. */
export function capacityOf(
  router: RouterState,
  ports: readonly Port[],
  trees: readonly EgressTree[],
): ModuleCapacity[] {
  const { hardware, qos } = router;
  // Every member of a LAG uses the resources that its primary's QoS needs.
  const carrying = ports.flatMap((port) => hardware.lags.find(({ primary }) => primary === port)?.ports ?? port);
  if (familyIn(hardware) === "fixed") return [fixedCapacity(router, new Set(carrying).size)];
  const slots = new Set([...(hardware.modules?.keys() ?? []), ...ports.map((port) => splitPort(port).slot)]);
  return [...slots]
    .sort((a, b) => a - b)
    .map((slot) => {
      const isHere = (port: Port): boolean => splitPort(port).slot === slot;
      const keyword = hardware.modules?.get(slot);
      const card = keyword === undefined ? undefined : findLineCard(keyword);
      const policers = qos.all(policerKind).filter(({ port }) => isHere(port));
      const usages = [
        ...chassisPolicers(policers, router),
        ...hqosUsages(
          trees.filter(({ port, hqos }) => hqos !== undefined && isHere(port)),
          router,
        ),
      ];
      return {
        slot,
        product: card?.product ?? keyword,
        ports: card?.ports,
        portsWithQos: new Set(carrying.filter(isHere)).size,
        usages: usages.filter(({ used }) => used > 0),
      };
    });
}

/** Every port against each of its limits. A CES or CER has them for the whole router. */
export function usagesOf(router: RouterState, trees: readonly EgressTree[]): Usage[] {
  if (familyIn(router.hardware) === "fixed") return fixedCapacity(router, 0).usages.filter(({ used }) => used > 0);
  const bound = trees.filter(({ hqos }) => hqos !== undefined);
  return [...policerUsages(router.qos.all(policerKind), router), ...bound.flatMap((tree) => treeUsages(tree, router))];
}
