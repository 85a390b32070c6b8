import { figures } from "../../../schema/limits.js";
import { collapsePorts } from "../../../schema/ports.js";
import type {
  HqosBranch,
  HqosMatch,
  HqosNode,
  HqosOtherBranch,
  HqosOverride,
  HqosPolicySpec,
  HqosQueue,
  HqosShaper,
} from "../../../schema/specs/hqos.js";
import { BPS_PER_KBPS, formatKilobytes, formatRate } from "../../../schema/units.js";
import { hasValues } from "../collections.js";
import type { Imported } from "../feature.js";
import type { QosConfig } from "../qos-config.js";
import type { RouterState } from "../router.js";
import { treeBindingKind } from "./binding.js";
import {
  assignInputs,
  DEFAULT_GROUP_SCHEDULER,
  defaultPolicyName,
  defaultQueueFlow,
  defaultQueueScheduler,
  losesItsPlace,
  OTHER_FLOW,
} from "./defaults.js";
import {
  depthOf,
  type Flow,
  flowsOf,
  matchText,
  type NodePolicy,
  ROOT_LEVEL,
  SERVICE_LEVEL,
  type Shaper,
  type TreeBinding,
} from "./model.js";
import { policyKind } from "./policy.js";
import { findPolicy } from "./tree.js";

const unless = <Value>(value: Value, usual: Value): Value | undefined => (value === usual ? undefined : value);

function recordOf<Value extends object>(
  entries: (readonly [string | number, Value])[],
): Record<string, Value> | undefined {
  const filled = entries.filter(([, value]) => hasValues(value));
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

function writeShaper({ rateKbps, burstKb }: Shaper): HqosShaper {
  return {
    rate: rateKbps === undefined ? undefined : formatRate(rateKbps * BPS_PER_KBPS),
    burst: burstKb === undefined ? undefined : formatKilobytes(burstKb),
  };
}

function ownShaper({ rateKbps, burstKb }: NodePolicy): HqosShaper {
  return writeShaper({ rateKbps, burstKb: unless(burstKb, figures.hqosDefaultBurst.value) });
}

class TreeImporter {
  private readonly bindings: TreeBinding[];

  constructor(
    private readonly root: NodePolicy,
    private readonly qos: QosConfig,
  ) {
    this.bindings = qos.all(treeBindingKind).filter((binding) => binding.root === root.name);
  }

  spec(): HqosPolicySpec {
    const ports = this.bindings.length > 0 ? collapsePorts(this.bindings.map(({ port }) => port)) : undefined;
    const overrides = this.bindings.map((binding) => [binding.port, this.overrides(binding) ?? {}] as const);
    return { name: this.root.name, ports, ...this.group(this.root, []), overrides: recordOf(overrides) };
  }

  private group(policy: NodePolicy, path: readonly string[]): HqosPolicySpec {
    // A child that is not deeper than its parent would lead in a circle.
    const branches = flowsOf(policy)
      .flatMap((flow) => {
        const child = findPolicy(this.qos, flow.child);
        return child && depthOf(child) > depthOf(policy)
          ? { flow, child, isOther: child.scheduler?.isOther === true }
          : [];
      })
      .sort((left, right) => Number(left.isOther) - Number(right.isOther) || right.flow.input - left.flow.input);
    const usualInputs = assignInputs(branches.map(() => undefined));
    const needsInputs = branches.some(
      ({ flow }, index) => flow.input !== usualInputs[index] || losesItsPlace(flow.name),
    );

    const children: [string, HqosNode][] = [];
    let other: HqosOtherBranch | undefined;
    for (const { flow, child, isOther } of branches) {
      const childPath = [...path, flow.name];
      const branch = { ...this.input(flow, policy), input: needsInputs ? flow.input : undefined };
      if (isOther) other = { flow: unless(flow.name, OTHER_FLOW), ...branch, ...this.queues(child) };
      else if (depthOf(child) >= SERVICE_LEVEL) {
        children.push([flow.name, { ...this.commonMatch(childPath.join(".")), ...branch, ...this.queues(child) }]);
      } else {
        const level = unless(depthOf(child), depthOf(policy) + 1) as HqosNode["level"];
        children.push([flow.name, { ...branch, level, ...this.group(child, childPath) }]);
      }
    }
    const scheduler = unless(policy.scheduler?.type, DEFAULT_GROUP_SCHEDULER);
    return { ...ownShaper(policy), scheduler, children: Object.fromEntries(children), other };
  }

  private queues(policy: NodePolicy): HqosBranch & { queues?: Record<string, HqosQueue> } {
    const queues = flowsOf(policy).map((flow) => {
      const child = findPolicy(this.qos, flow.child);
      const queue = {
        flow: unless(flow.name, defaultQueueFlow(flow.input)),
        ...this.input(flow, policy),
      };
      return [flow.input, { ...queue, ...(child && ownShaper(child)) }] as const;
    });
    const scheduler = unless(policy.scheduler?.type, defaultQueueScheduler(flowsOf(policy)));
    return { ...ownShaper(policy), scheduler, queues: recordOf(queues) };
  }

  private input({ name, child, weight }: Flow, parent: NodePolicy): HqosBranch {
    return { policy: unless(child, defaultPolicyName(parent.name, name)), weight };
  }

  /** A match that every port has goes on the node, and any other into the overrides. */
  private commonMatch(path: string): HqosMatch | undefined {
    const [first, ...rest] = this.bindings.map(({ nodes }) => nodes.get(path)?.match);
    return first !== "other" && rest.every((match) => matchText(match) === matchText(first)) ? first : undefined;
  }

  private overrides({ nodes }: TreeBinding): Record<string, HqosOverride> | undefined {
    return recordOf(
      [...nodes].map(([path, node]) => {
        const match = node.match === "other" || this.commonMatch(path) ? undefined : node.match;
        return [path, { ...match, ...writeShaper(node) }];
      }),
    );
  }
}

export function importHqosPolicies({ qos }: RouterState): Imported<HqosPolicySpec>[] {
  const roots = qos.all(policyKind).filter((policy) => depthOf(policy) === ROOT_LEVEL);
  return roots.map((root) => ({ name: root.name, spec: new TreeImporter(root, qos).spec() }));
}
