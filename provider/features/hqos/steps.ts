import { addToGroup, closure, groupBy } from "../../../schema/values/collections.js";
import type { QosConfig } from "../../model/qos-config.js";
import { type Change, changesOf, type Step, stepFor, stepForAll } from "../../model/step.js";
import { matchesOnlyIn, treeBindingKind } from "./binding.js";
import { treeBindingKey, depthOf, flowsOf, type NodePolicy, hqosPolicyKey, type TreeBinding } from "./model.js";
import { changeStructure, needsRebuilding, hqosPolicyKind } from "./policy.js";
import type { SpareService } from "./spares/model.js";
import { halfMadeKeys, ServiceSteps } from "./spares/steps.js";
import { findPolicy, reachableFrom } from "./tree.js";

function policyStep(name: string, from: NodePolicy | undefined, to: NodePolicy | undefined): Step {
  return stepFor({ kind: hqosPolicyKind, key: hqosPolicyKey(name), from, to });
}

function bindingChange(port: string, from: TreeBinding | undefined, to: TreeBinding | undefined): Change<TreeBinding> {
  return { kind: treeBindingKind, key: treeBindingKey(port), from, to };
}

const leavesFirst = (policies: readonly NodePolicy[]): NodePolicy[] =>
  policies.toSorted((left, right) => depthOf(right) - depthOf(left));
const rootsFirst = (policies: readonly NodePolicy[]): NodePolicy[] => leavesFirst(policies).reverse();

function withoutFlowsTo(policy: NodePolicy, children: ReadonlySet<string>): NodePolicy {
  const flows = flowsOf(policy).filter(({ child }) => !children.has(child));
  return policy.scheduler ? { ...policy, scheduler: { ...policy.scheduler, flows } } : policy;
}

function namesWhere(
  changes: readonly Change<NodePolicy>[],
  test: (from: NodePolicy, to: NodePolicy) => boolean,
): Set<string> {
  return new Set(changes.flatMap(({ from, to }) => (from && to && test(from, to) ? to.name : [])));
}

function unbindStep(binding: TreeBinding, isRebound: boolean, services: readonly Change<SpareService>[]): Step {
  const { port, root } = binding;
  const impact = isRebound
    ? `port ${port} is unbound from HQoS policy ${root} and bound again; it has no HQoS in between`
    : `port ${port} is unbound from HQoS policy ${root}, and is left without HQoS`;
  const step = stepForAll(`unbind HQoS policy ${root} from ${port}`, [
    ...services,
    bindingChange(port, binding, undefined),
  ]);
  return { ...step, keys: keysOfRebind(port, services), impact };
}

function bindStep(binding: TreeBinding, services: readonly Change<SpareService>[] = []): Step {
  const { port, root } = binding;
  const step = stepForAll(`bind HQoS policy ${root} to ${port}`, [
    bindingChange(port, undefined, binding),
    ...services,
  ]);
  return { ...step, keys: keysOfRebind(port, services) };
}

function keysOfRebind(port: string, services: readonly Change<SpareService>[]): string[] {
  return [treeBindingKey(port), ...services.map(({ key }) => key), ...services.flatMap(halfMadeKeys)];
}

function bindingStep(from: TreeBinding | undefined, to: TreeBinding): Step {
  if (!from) return bindStep(to);
  const step = stepFor(bindingChange(to.port, from, to));
  const moved = matchesOnlyIn(from, to).map(([path]) => path);
  return moved.length === 0
    ? step
    : { ...step, impact: `on port ${to.port}, the traffic of ${moved.join(", ")} leaves its queues` };
}

/** Gives each key the first of the keys that links lead to from it, in either direction. */
function clustersOf(links: ReadonlyMap<string, readonly string[]>): Map<string, string> {
  const neighbours = new Map<string, string[]>();
  for (const [key, others] of links) {
    for (const other of others) {
      addToGroup(neighbours, key, other);
      addToGroup(neighbours, other, key);
    }
  }
  const clusters = new Map<string, string>();
  for (const first of links.keys()) {
    if (clusters.has(first)) continue;
    for (const key of closure([first], (each) => neighbours.get(each) ?? [])) clusters.set(key, first);
  }
  return clusters;
}

/**
 * While a port reaches a policy, only its rate and burst may change (p.204). For anything else, every port that reaches
 * it is unbound first. To keep that gap short, it holds only the trees that share such a policy.
 */
export function hqosSteps(running: QosConfig, desired: QosConfig): Step[] {
  const changes = changesOf(hqosPolicyKind, running, desired);
  const rebuilt = namesWhere(changes, needsRebuilding);
  const restructured = namesWhere(
    changes,
    (from, to) => needsRebuilding(from, to) || changeStructure(from, to).length > 0,
  );
  const reached = (qos: QosConfig, root: string | undefined, names: ReadonlySet<string>): string[] =>
    names.size === 0 || root === undefined ? [] : [...reachableFrom(qos, [root])].filter((name) => names.has(name));

  const desiredOn = (port: string): TreeBinding | undefined => desired.get(treeBindingKind, treeBindingKey(port));
  const unbound = running
    .all(treeBindingKind)
    .filter(({ port, root }) => desiredOn(port)?.root !== root || reached(running, root, restructured).length > 0);

  // Each policy as it stands after the steps so far.
  const current = new Map<string, NodePolicy | undefined>();
  const moveTo = (name: string, to: NodePolicy | undefined): Step => {
    const from = current.has(name) ? current.get(name) : findPolicy(running, name);
    current.set(name, to);
    return policyStep(name, from, to);
  };
  const define = (policy: NodePolicy): Step => moveTo(policy.name, policy);
  const remove = ({ name }: NodePolicy): Step => moveTo(name, undefined);
  const dismantle = (policy: NodePolicy): Step =>
    rebuilt.has(policy.name) ? remove(policy) : define(withoutFlowsTo(policy, rebuilt));

  const written = leavesFirst(changes.flatMap(({ to }) => to ?? []));
  const canGoEarly = ({ name }: NodePolicy): boolean =>
    !restructured.has(name) && reached(desired, name, rebuilt).length === 0;
  const dismantled = rootsFirst(running.all(hqosPolicyKind)).filter(
    (policy) => rebuilt.has(policy.name) || flowsOf(policy).some(({ child }) => rebuilt.has(child)),
  );
  const edited = new Set([...written.filter((policy) => !canGoEarly(policy)), ...dismantled].map(({ name }) => name));

  const editedBelow = (before: string, after: string | undefined): string[] =>
    [...reached(running, before, edited), ...reached(desired, after, edited)].map(hqosPolicyKey);
  const clusters = clustersOf(
    new Map([
      ...unbound.map(({ port, root }) => [treeBindingKey(port), editedBelow(root, desiredOn(port)?.root)] as const),
      ...[...edited].map((name) => [hqosPolicyKey(name), editedBelow(name, name)] as const),
    ]),
  );
  const ofPolicy = ({ name }: NodePolicy): string | undefined => clusters.get(hqosPolicyKey(name));
  const ofBinding = ({ port }: TreeBinding): string | undefined => clusters.get(treeBindingKey(port));
  const isRebound = ({ port }: TreeBinding): boolean => desiredOn(port) !== undefined;
  const unbinding = groupBy([...unbound.filter((each) => !isRebound(each)), ...unbound.filter(isRebound)], ofBinding);
  const dismantling = groupBy(dismantled, ofPolicy);
  const defining = groupBy(leavesFirst(desired.all(hqosPolicyKind)), ofPolicy);
  const rebinding = groupBy(desired.all(treeBindingKind), ofBinding);

  const services = new ServiceSteps(running, desired, new Set(unbound.map(({ port }) => port)));
  const steps = [
    ...services.leaving,
    ...written.filter(canGoEarly).map(define),
    ...[...new Set(clusters.values())].flatMap((cluster) => [
      ...(unbinding.get(cluster) ?? []).map((binding) =>
        unbindStep(binding, isRebound(binding), services.lifted(binding.port)),
      ),
      ...(dismantling.get(cluster) ?? []).map(dismantle),
      ...(defining.get(cluster) ?? []).map(define),
      ...(rebinding.get(cluster) ?? []).map((binding) => bindStep(binding, services.restored(binding.port))),
    ]),
    ...desired
      .all(treeBindingKind)
      .filter((binding) => ofBinding(binding) === undefined)
      .map((binding) => bindingStep(running.get(treeBindingKind, treeBindingKey(binding.port)), binding)),
    ...services.arriving,
    ...rootsFirst(changes.flatMap(({ from, to }) => (from && !to ? from : []))).map(remove),
  ];
  return steps.filter(({ commands }) => commands.length > 0);
}
