import { figures } from "../../../schema/resources/limits.js";
import type {
  HqosBranch,
  HqosMatch,
  HqosNode,
  HqosOtherBranch,
  HqosOtherQueues,
  HqosOverride,
  HqosPolicySpec,
  HqosServiceSpec,
  HqosShaper,
  HqosSpares,
  HqosTemplateSpec,
} from "../../../schema/resources/hqos.js";
import { formatKbps, formatKilobytes } from "../../../schema/values/units.js";
import { hasValues, unlessEmpty } from "../../../schema/values/collections.js";
import type { Imported } from "../../model/feature.js";
import { writePorts } from "../../model/import-ports.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { treeBindingKind } from "./binding.js";
import {
  assignInputs,
  DEFAULT_GROUP_SCHEDULER,
  defaultPolicyName,
  defaultQueueFlow,
  defaultQueueScheduler,
  losesItsPlace,
  OTHER_FLOW,
  ROOT_GROUP,
  SPARE_POLICY,
} from "./defaults.js";
import {
  depthOf,
  type Flow,
  flowsOf,
  matchText,
  type NodePolicy,
  OTHER_QUEUES,
  ROOT_LEVEL,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
  type Shaper,
  type TreeBinding,
  treeBindingKey,
} from "./model.js";
import { hqosPolicyKind } from "./policy.js";
import { spareServiceKind } from "./spares/kind.js";
import { servicesOn, spareGroupsOf } from "./spares/layout.js";
import { nodesOfService, OWN_SHAPER, parentOf } from "./spares/model.js";
import { alikeSpares, type Branch, branchesOf, hasEightQueues, templatesIn } from "./templates.js";
import { findPolicy, policyAt } from "./tree.js";

const unless = <Value>(value: Value, usual: Value): Value | undefined => (value === usual ? undefined : value);

function recordOf<Value extends object>(
  entries: (readonly [string | number, Value])[],
): Record<string, Value> | undefined {
  const filled = entries.filter(([, value]) => hasValues(value));
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

function writeShaper({ rateKbps, burstKb }: Shaper): HqosShaper {
  return {
    rate: formatKbps(rateKbps),
    burst: burstKb === undefined ? undefined : formatKilobytes(burstKb),
  };
}

function ownShaper({ rateKbps, burstKb }: NodePolicy): HqosShaper {
  return writeShaper({ rateKbps, burstKb: unless(burstKb, figures.hqosDefaultBurst.value) });
}

class TreeImporter {
  private readonly bindings: TreeBinding[];
  private readonly templates: ReadonlySet<NodePolicy>;

  constructor(
    private readonly top: NodePolicy,
    private readonly router: RouterState,
  ) {
    this.bindings = router.qos.all(treeBindingKind).filter(({ root }) => root === top.name);
    this.templates = router.qos.derive(templatesIn);
  }

  tree(): HqosPolicySpec {
    const write = (bindings: TreeBinding[]): string[] =>
      writePorts(
        bindings.map(({ port }) => port),
        this.router.hardware,
      );
    const overrides = this.bindings.map((binding) => [write([binding]).join(), this.overrides(binding) ?? {}] as const);
    const { children = {}, other, ...own } = this.group(this.top, []);
    const branches = { children: hasValues(children) ? children : undefined, other };
    return {
      name: this.top.name,
      ports: unlessEmpty(write(this.bindings)),
      ...own,
      ...branches,
      overrides: recordOf(overrides),
    };
  }

  template(): HqosTemplateSpec {
    const { name, scheduler } = this.top;
    if (!scheduler) return { name, level: "queue", ...ownShaper(this.top) };
    if (scheduler.level === SERVICE_LEVEL)
      return { name, level: hasEightQueues(this.top) ? "other" : 3, ...this.queues(this.top) };
    return { name, level: scheduler.level as 1 | 2, ...this.group(this.top, []) };
  }

  private group(policy: NodePolicy, path: readonly string[]): HqosPolicySpec {
    const found = branchesOf(policy, this.router.qos);
    const isOtherTraffic = ({ flow, child }: Branch): boolean => hasEightQueues(child) || this.matchesOther(flow.name);
    const otherBranch = depthOf(policy) === ROOT_LEVEL ? found.find(isOtherTraffic) : undefined;
    const spares = this.sparesAmong(found, policy);
    const branches = found
      .filter((branch) => !spares.includes(branch))
      .map((branch) => ({ ...branch, isOther: branch === otherBranch }))
      .sort((left, right) => Number(left.isOther) - Number(right.isOther) || right.flow.input - left.flow.input);
    const usualInputs = assignInputs(found.map(() => undefined));
    const needsInputs = branches.some(
      ({ flow, isOther }, index) =>
        flow.input !== usualInputs[isOther ? index + spares.length : index] || losesItsPlace(flow.name),
    );

    const children: [string, HqosNode][] = [];
    let other: HqosOtherBranch | undefined;
    for (const { flow, child, isOther } of branches) {
      const childPath = [...path, flow.name];
      const branch = { ...this.input(flow, policy, child), input: needsInputs ? flow.input : undefined };
      const body = branch.use === undefined && depthOf(child) >= SERVICE_LEVEL ? this.queues(child, isOther) : {};
      if (isOther) {
        const matched = this.bindings.length === 0 || this.matchesOther(flow.name) ? undefined : false;
        other = { flow: unless(flow.name, OTHER_FLOW), matched, ...branch, ...body };
      } else if (depthOf(child) >= SERVICE_LEVEL) {
        children.push([flow.name, { ...this.commonMatch(childPath.join(".")), ...branch, ...body }]);
      } else {
        const level = unless(depthOf(child), depthOf(policy) + 1) as HqosNode["level"];
        children.push([flow.name, { ...branch, level, ...this.group(child, childPath) }]);
      }
    }
    const scheduler = unless(policy.scheduler?.type, DEFAULT_GROUP_SCHEDULER);
    const written = children.length > 0 || spares.length === 0 ? Object.fromEntries(children) : undefined;
    return { ...ownShaper(policy), scheduler, children: written, ...this.spares(spares, policy), other };
  }

  /** Where inputs matter, `spares` gives the highest ones that the other flows leave. Any other spare stays a child. */
  private sparesAmong(branches: readonly Branch[], policy: NodePolicy): Branch[] {
    const spares = alikeSpares(branches);
    if (policy.scheduler?.type === "weighted") return spares;
    const others = branches.filter((branch) => !spares.includes(branch)).map(({ flow }) => flow.input);
    const inputs = assignInputs([...spares.map(() => undefined), ...others]);
    return spares.every(({ flow }, index) => flow.input === inputs[index]) ? spares : [];
  }

  private spares([first, ...more]: readonly Branch[], parent: NodePolicy): HqosSpares {
    if (!first) return {};
    const branch = this.input({ ...first.flow, name: SPARE_POLICY }, parent, first.child);
    const spare = { ...branch, ...(branch.use === undefined && this.queues(first.child)) };
    return { spares: more.length + 1, spare: hasValues(spare) ? spare : undefined };
  }

  private queues(policy: NodePolicy, isOther = hasEightQueues(policy)): HqosBranch & HqosOtherQueues {
    const flows = flowsOf(policy);
    const queues = branchesOf(policy, this.router.qos).map(({ flow, child }) => {
      const queue = { flow: unless(flow.name, defaultQueueFlow(flow.input)), ...this.input(flow, policy, child) };
      return [flow.input, { ...queue, ...(queue.use === undefined && ownShaper(child)) }] as const;
    });
    const inputs = Array.from({ length: isOther ? OTHER_QUEUES : SERVICE_QUEUES }, (_, input) => input);
    return {
      ...ownShaper(policy),
      scheduler: unless(policy.scheduler?.type, defaultQueueScheduler(flows)),
      plainType: (isOther && !policy.scheduler?.isOther) || undefined,
      omitQueues: unlessEmpty(inputs.filter((input) => !flows.some((flow) => flow.input === input))),
      queues: recordOf(queues),
    };
  }

  private input({ name, weight }: Flow, parent: NodePolicy, child: NodePolicy): HqosBranch {
    if (this.templates.has(child)) return { use: child.name, weight };
    return { policy: unless(child.name, defaultPolicyName(parent.name, name)), weight };
  }

  private matchesOther(path: string): boolean {
    return this.bindings.some(({ nodes }) => nodes.get(path)?.match === "other");
  }

  /** A match that every port has goes on the node, and any other into the overrides. */
  private commonMatch(path: string): HqosMatch | undefined {
    const [first, ...rest] = this.bindings.map(({ nodes }) => nodes.get(path)?.match);
    return first !== "other" && rest.every((match) => matchText(match) === matchText(first)) ? first : undefined;
  }

  private overrides({ port, nodes }: TreeBinding): Record<string, HqosOverride> | undefined {
    const leftovers = servicesOn(this.router.qos, port).filter(({ match }) => !match);
    return recordOf(
      [...nodes, ...leftovers.flatMap((leftover) => [...nodesOfService(leftover)])].map(([path, node]) => {
        const match = node.match === "other" || this.commonMatch(path) ? undefined : node.match;
        return [path, { ...match, ...writeShaper(node) }];
      }),
    );
  }
}

export function importHqosPolicies(router: RouterState): Imported<HqosPolicySpec>[] {
  const roots = router.qos.all(hqosPolicyKind).filter((policy) => depthOf(policy) === ROOT_LEVEL);
  return roots.map((root) => ({ name: root.name, spec: new TreeImporter(root, router).tree() }));
}

/** Leaves first, so that each follows what it uses. */
export function importHqosTemplates(router: RouterState): Imported<HqosTemplateSpec>[] {
  const templates = [...router.qos.derive(templatesIn)].sort((left, right) => depthOf(right) - depthOf(left));
  return templates.map((policy) => ({ name: policy.name, spec: new TreeImporter(policy, router).template() }));
}

function hasChoice(qos: QosConfig, root: string | undefined): boolean {
  const policy = root === undefined ? undefined : findPolicy(qos, root);
  return policy !== undefined && spareGroupsOf(policy, qos).length > 1;
}

export function importHqosServices({ qos, hardware }: RouterState): Imported<HqosServiceSpec>[] {
  return qos.all(spareServiceKind).flatMap(({ port, match, path, shapers }) => {
    if (match?.vlan === undefined) return [];
    const root = qos.get(treeBindingKind, treeBindingKey(port))?.root;
    const flows = flowsOf(root === undefined ? undefined : policyAt(qos, root, path));
    const inputOf = (name: string): number | undefined =>
      flows.find((flow) => flow.name === name)?.input ?? [0, 1, 2, 3].find((input) => defaultQueueFlow(input) === name);
    const queues = [...shapers].flatMap(([name, shaper]) => {
      const input = inputOf(name);
      return input === undefined ? [] : [[input, writeShaper(shaper)] as const];
    });
    const spec = {
      port: writePorts([port], hardware).join(),
      ...match,
      vlan: match.vlan,
      group: parentOf(path) || (hasChoice(qos, root) ? ROOT_GROUP : undefined),
      ...writeShaper(shapers.get(OWN_SHAPER) ?? {}),
      queues: recordOf(queues),
    };
    return { name: `${port} ${String(matchText(match))}`.replace(/[ /]/g, "-"), spec };
  });
}
