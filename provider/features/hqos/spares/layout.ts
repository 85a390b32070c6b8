// Where a tree's spares are, and who is in them.
import { groupBy } from "../../../../schema/values/collections.js";
import type { Port } from "../../../../schema/values/ports.js";
import type { QosObject } from "../../../model/object-kind.js";
import type { QosConfig } from "../../../model/qos-config.js";
import { treeBindingKind } from "../binding.js";
import { depthOf, nodeField, type NodePolicy, type NodeSettings, SERVICE_LEVEL, treeBindingKey } from "../model.js";
import { branchesOf, isSpare } from "../templates.js";
import { spareServiceKind } from "./kind.js";
import { nodesOfService, pathBelow, shaperField, type SpareService, spareServiceKey } from "./model.js";

export interface SpareGroup {
  /** Empty for the root. */
  readonly path: string;
  readonly policy: NodePolicy;
  /** Their paths, by number. */
  readonly spares: readonly string[];
}

/** By name, since the inputs of a weighted node have no order that lasts. */
export function spareGroupsOf(policy: NodePolicy, qos: QosConfig, path = ""): SpareGroup[] {
  const branches = branchesOf(policy, qos).sort((left, right) => (left.flow.name < right.flow.name ? -1 : 1));
  const spares = branches
    .filter(({ flow, child }) => isSpare(flow.name, child))
    .map(({ flow }) => pathBelow(path, flow.name));
  const below = branches
    .filter(({ child }) => depthOf(child) < SERVICE_LEVEL)
    .flatMap(({ flow, child }) => spareGroupsOf(child, qos, pathBelow(path, flow.name)));
  return spares.length > 0 ? [{ path, policy, spares }, ...below] : below;
}

const byPort = (qos: QosConfig): Map<Port, SpareService[]> =>
  groupBy(
    qos.all(spareServiceKind).toSorted((left, right) => (left.path < right.path ? -1 : 1)),
    ({ port }) => port,
  );

/** By path, with what services have left behind. */
export const servicesOn = (qos: QosConfig, port: Port): readonly SpareService[] => qos.derive(byPort).get(port) ?? [];

/** Where a service has been placed. Undefined for any other object. */
export function placeOfService({ kind, value }: QosObject): { port: Port; path: string } | undefined {
  if (kind !== spareServiceKind) return undefined;
  const { port, path, match } = value as SpareService;
  return match && path ? { port, path } : undefined;
}

export interface MappedNode extends NodeSettings {
  /** The object that has the node's lines: the port's binding, or a service. */
  readonly key: string;
  /** The field of that object that sets the rate. */
  readonly rateField: string;
}

/** All `hqos-map` lines of a port, by their nodes' paths. */
export function mappedNodes(qos: QosConfig, port: Port): Map<string, MappedNode> {
  const nodes = new Map<string, MappedNode>();
  const ofBinding = treeBindingKey(port);
  for (const [path, node] of qos.get(treeBindingKind, ofBinding)?.nodes ?? [])
    nodes.set(path, { ...node, key: ofBinding, rateField: nodeField(path, "rate") });
  for (const service of servicesOn(qos, port)) {
    for (const [path, node] of nodesOfService(service)) {
      const rateField = shaperField(path.slice(service.path.length + 1), "rate");
      nodes.set(path, { ...node, key: spareServiceKey(service), rateField });
    }
  }
  return nodes;
}
