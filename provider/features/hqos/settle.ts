import { groupBy } from "../../../schema/values/collections.js";
import type { ObjectKind, QosObject } from "../../model/object-kind.js";
import { QosConfig } from "../../model/qos-config.js";
import type { Settlement } from "../../model/settlement.js";
import { treeBindingKind } from "./binding.js";
import { withRunningInputs } from "./free-inputs.js";
import { nodeField, type TreeBinding } from "./model.js";
import { hqosPolicyKind } from "./policy.js";
import { spareServiceKind } from "./spares/kind.js";
import { PortPlacement } from "./spares/placement.js";
import { withTimedBurst } from "./timed-burst.js";
import { policyAt } from "./tree.js";

const KINDS: readonly ObjectKind[] = [hqosPolicyKind, treeBindingKind, spareServiceKind];

const configOf = (objects: readonly QosObject[]): QosConfig =>
  new QosConfig(new Map(objects.map((object) => [object.key, object])));

function settleBursts(binding: QosObject<TreeBinding>, qos: QosConfig, settlement: Settlement): void {
  const { root, nodes } = binding.value;
  if (![...nodes.values()].some(({ burstTime }) => burstTime)) return;
  const settled = [...nodes].map(([path, node]) => {
    const place = { path, policy: policyAt(qos, root, path), object: binding, field: nodeField(path, "burst") };
    return [path, withTimedBurst(node, place, settlement)] as const;
  });
  settlement.complete(binding, { ...binding.value, nodes: new Map(settled) });
}

/** Settles the inputs of weighted nodes, the bursts that need a node's rate, and the place of each service. */
export function settleHqos(settlement: Settlement): void {
  const { running } = settlement;
  const own: QosObject[] = [];
  for (const object of settlement.declared.values()) if (KINDS.includes(object.kind)) own.push(object);
  if (own.length === 0 && running.objectsOf(spareServiceKind).length === 0) return;

  const declared = configOf(own);
  const staying = KINDS.flatMap((kind) => running.objectsOf(kind)).filter(({ key }) => !settlement.isRemoved(key));
  const after = configOf([...staying, ...own]);
  for (const policy of declared.objectsOf(hqosPolicyKind))
    settlement.complete(policy, withRunningInputs(policy.value, running.get(hqosPolicyKind, policy.key)));
  for (const binding of declared.objectsOf(treeBindingKind)) settleBursts(binding, after, settlement);
  for (const [port, services] of groupBy(after.objectsOf(spareServiceKind), ({ value }) => value.port))
    new PortPlacement(port, after, settlement).settle(services);
}
