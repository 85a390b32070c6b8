import type { QosConfig } from "../qos-config.js";
import { type Change, changesOf, type Step, stepFor } from "../step.js";
import { matchesOnlyIn, treeBindingKind } from "./binding.js";
import { bindingKey, depthOf, flowsOf, type NodePolicy, policyKey, type TreeBinding } from "./model.js";
import { changeStructure, needsRebuilding, policyKind } from "./policy.js";
import { findPolicy, reachableFrom } from "./tree.js";

function policyStep(name: string, from: NodePolicy | undefined, to: NodePolicy | undefined): Step {
  return stepFor({ kind: policyKind, key: policyKey(name), from, to });
}

function bindingStep(port: string, from: TreeBinding | undefined, to: TreeBinding | undefined): Step {
  return stepFor({ kind: treeBindingKind, key: bindingKey(port), from, to });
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

function unbindStep(binding: TreeBinding, isRebound: boolean): Step {
  const { port, root } = binding;
  const impact = isRebound
    ? `port ${port} is unbound from HQoS policy ${root} and bound again; it has no HQoS in between`
    : `port ${port} is unbound from HQoS policy ${root}, and is left without HQoS`;
  return { ...bindingStep(port, binding, undefined), summary: `unbind HQoS policy ${root} from ${port}`, impact };
}

function bindStep(from: TreeBinding | undefined, to: TreeBinding): Step {
  const step = bindingStep(to.port, from, to);
  if (!from) return { ...step, summary: `bind HQoS policy ${to.root} to ${to.port}` };
  const moved = matchesOnlyIn(from, to).map(([path]) => path);
  return moved.length === 0
    ? step
    : { ...step, impact: `on port ${to.port}, the traffic of ${moved.join(", ")} leaves its queues` };
}

/**
 * While a port reaches a policy, only its rate and burst may change (p.204). For anything else, every port that reaches
 * it is unbound first. What can be done before or after that is, to keep the gap short.
 */
export function hqosSteps(running: QosConfig, desired: QosConfig): Step[] {
  const changes = changesOf(policyKind, running, desired);
  const rebuilt = namesWhere(changes, needsRebuilding);
  const restructured = namesWhere(
    changes,
    (from, to) => needsRebuilding(from, to) || changeStructure(from, to).length > 0,
  );
  const reaches = (qos: QosConfig, root: string, names: ReadonlySet<string>): boolean =>
    names.size > 0 && [...reachableFrom(qos, [root])].some((name) => names.has(name));

  const desiredOn = (port: string): TreeBinding | undefined => desired.get(treeBindingKind, bindingKey(port));
  const unbound = running
    .all(treeBindingKind)
    .filter(({ port, root }) => desiredOn(port)?.root !== root || reaches(running, root, restructured));

  // Each policy as it stands after the steps so far.
  const current = new Map<string, NodePolicy | undefined>();
  const moveTo = (name: string, to: NodePolicy | undefined): Step => {
    const from = current.has(name) ? current.get(name) : findPolicy(running, name);
    current.set(name, to);
    return policyStep(name, from, to);
  };
  const define = (policy: NodePolicy): Step => moveTo(policy.name, policy);
  const remove = ({ name }: NodePolicy): Step => moveTo(name, undefined);

  const written = leavesFirst(changes.flatMap(({ to }) => to ?? []));
  const canGoEarly = ({ name }: NodePolicy): boolean => !restructured.has(name) && !reaches(desired, name, rebuilt);
  const stillBound = (port: string): TreeBinding | undefined =>
    unbound.some((binding) => binding.port === port) ? undefined : running.get(treeBindingKind, bindingKey(port));

  const steps = [
    ...written.filter(canGoEarly).map(define),
    ...unbound.map((binding) => unbindStep(binding, desiredOn(binding.port) !== undefined)),
    ...rootsFirst(running.all(policyKind)).flatMap((policy) => {
      if (rebuilt.has(policy.name)) return remove(policy);
      return flowsOf(policy).some(({ child }) => rebuilt.has(child)) ? define(withoutFlowsTo(policy, rebuilt)) : [];
    }),
    ...leavesFirst(desired.all(policyKind)).map(define),
    ...desired.all(treeBindingKind).map((binding) => bindStep(stillBound(binding.port), binding)),
    ...rootsFirst(changes.flatMap(({ from, to }) => (from && !to ? from : []))).map(remove),
  ];
  return steps.filter(({ commands }) => commands.length > 0);
}
