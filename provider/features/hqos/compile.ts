import { type FieldPath, quote } from "../../../schema/diagnostics/diagnostics.js";
import { limits } from "../../../schema/resources/limits.js";
import { flowNamePattern } from "../../../schema/values/names.js";
import {
  type HqosBranch,
  type HqosNode,
  type HqosOtherBranch,
  type HqosOtherQueues,
  type HqosShaper,
  type HqosSpares,
  TEMPLATE_KEYS,
} from "../../../schema/resources/hqos.js";
import type { Compilation } from "../../model/compilation.js";
import type { TreeNode } from "./compile-ports.js";
import { compileMatch, compileShaper } from "./compile-values.js";
import {
  assignInputs,
  DEFAULT_GROUP_SCHEDULER,
  defaultPolicyName,
  defaultQueueFlow,
  defaultQueueScheduler,
  losesItsPlace,
  OTHER_FLOW,
  SPARE_POLICY,
} from "./defaults.js";
import {
  type Flow,
  flowField,
  type Match,
  type NodePolicy,
  OTHER_QUEUES,
  hqosPolicyKey,
  type Scheduler,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
} from "./model.js";
import { hqosPolicyKind } from "./policy.js";
import { spareFlow } from "./spares/model.js";

const flowNameSyntax = new RegExp(flowNamePattern);

/** A node's place: its policy and its path of flows on the router, and where it stands in the spec. */
interface Place {
  readonly policy: string;
  readonly path: readonly string[];
  readonly at: FieldPath;
}

interface Branch {
  readonly name: string;
  readonly node: HqosBranch;
  readonly at: FieldPath;
  readonly isSpare?: boolean;
}

function placeBelow(parent: Place, { name, node, at, isSpare }: Branch): Place {
  return {
    policy: node.use ?? node.policy ?? defaultPolicyName(parent.policy, isSpare ? SPARE_POLICY : name),
    path: [...parent.path, name],
    at,
  };
}

const queueFlowsOf = ({ queues }: HqosNode): string[] =>
  ([0, 1, 2, 3] as const).map((queue) => queues?.[queue]?.flow ?? defaultQueueFlow(queue));

/** Turns a nested tree into the router's flat policies, one for each node and queue, so that any rate changes in place. */
export class TreeCompiler {
  readonly nodes = new Map<string, TreeNode>();

  constructor(private readonly out: Compilation) {}

  group(group: HqosNode, level: number, place: Place, other?: HqosOtherBranch): void {
    const { scheduler: type = DEFAULT_GROUP_SCHEDULER } = group;
    const branches: Branch[] = Object.entries(group.children ?? {}).map(([name, node]) => ({
      name,
      node,
      at: [...place.at, "children", name],
    }));
    branches.push(...this.spares(group, place));
    if (other) branches.push({ name: other.flow ?? OTHER_FLOW, node: other, at: ["other"] });

    const inputs = assignInputs(branches.map(({ node }) => node.input));
    const flows = branches.flatMap((branch, index): Flow[] => {
      const [{ name, node, at }, input] = [branch, inputs[index]];
      if (input === undefined) {
        const message = `There are ${branches.length} flows here, and a scheduler has ${limits.hqosInput.max + 1} inputs.`;
        const cause = branch.isSpare ? [...place.at, "spares"] : at;
        this.out.report("CAPACITY_EXCEEDED", cause, message, "Spread them over more groups.");
        return [];
      }
      if (type !== "weighted" && node.input === undefined && losesItsPlace(name)) {
        const message = `The order of the children matters here, but a name of only digits, such as ${name}, is not kept in the order that you wrote.`;
        this.out.report("MISSING_KEY", at, message, "Set its input, or start the name with a letter.");
      }
      const below = placeBelow(place, branch);
      if (node === other) this.otherBranch(other, below);
      else if (branch.isSpare) this.spare(node, below);
      else this.child(node, level, below);
      return [{ name, input, weight: node.weight, child: below.policy }];
    });
    const unwritten = branches.filter(({ node }) => node.input === undefined).map(({ name }) => name);
    const declared = { freeInputs: type === "weighted" ? unwritten : undefined, minSpares: group.minSpares };
    this.policy(group, place, { level, type, isOther: false, flows }, branches, declared);
  }

  private spares(group: HqosNode, place: Place): Branch[] {
    this.checkSpares(group, place);
    const { spares: length = 0, spare: node = {} } = group;
    const where = [...place.at, group.spare ? "spare" : "spares"];
    return Array.from({ length }, (_, index) => ({ name: spareFlow(index + 1), node, at: where, isSpare: true }));
  }

  /** Each spare compiles to the same policies, so only the first of a group adds them. */
  private spare(node: HqosNode, place: Place): void {
    const [path, first] = [place.path.join("."), [...place.path.slice(0, -1), spareFlow(1)].join(".")];
    if (path === first) return this.child(node, SERVICE_LEVEL - 1, place);
    for (const below of ["", ...queueFlowsOf(node).map((flow) => `.${flow}`)]) {
      const like = this.nodes.get(first + below);
      if (like) this.nodes.set(path + below, like);
    }
  }

  private child(node: HqosNode, parentLevel: number, place: Place): void {
    const refuse = (key: keyof HqosNode, what: string, hint: string): void => {
      if (node[key] !== undefined)
        this.out.report("CONFLICTING_KEYS", [...place.at, key], `${place.path.join(".")} ${what}.`, hint);
    };
    const match = compileMatch(node, place.at, this.out);
    if (node.use !== undefined) return this.reference(node, place, match);
    if (node.children === undefined && node.spares === undefined) {
      this.checkSpares(node, place);
      refuse("level", "has no children, so it is a service, always at level 3", "Remove level, or add children.");
      this.register(place, "service", match);
      return this.queues(node, SERVICE_QUEUES, place);
    }
    refuse("vlan", "has children, and only a service can have a match", "Move the match to a child.");
    refuse("queues", "has children, and only a service has queues", "Move the queues to a child.");
    refuse("omitQueues", "has children, and only a service has queues", "Move it to a child.");
    this.register(place, "inner");
    const level = node.level ?? parentLevel + 1;
    if (level < SERVICE_LEVEL) return this.group(node, level, place);
    for (const key of ["children", "spares"] as const)
      refuse(key, "is at level 3, the last of four, and can have only queues", "Remove a level of groups.");
    this.policy(node, place, { level, type: "strict", isOther: false, flows: [] });
  }

  private checkSpares(node: HqosSpares, { at }: Place): void {
    this.out.requires(node, "spare", "spares", at);
    this.out.requires(node, "minSpares", "spares", at);
  }

  private otherBranch(other: HqosOtherBranch, place: Place): void {
    const match = other.matched === false ? undefined : "other";
    if (other.use !== undefined) return this.reference(other, place, match);
    this.register(place, "inner", match);
    this.queues(other, OTHER_QUEUES, place);
  }

  queues(node: HqosBranch & HqosOtherQueues, count: number, place: Place): void {
    const { omitQueues = [], plainType = false } = node;
    const written = new Map(Object.entries(node.queues ?? {}).map(([key, queue]) => [Number(key), queue]));
    const inputs = Array.from({ length: count }, (_, input) => input).filter((input) => !omitQueues.includes(input));
    for (const stray of [...written.keys()].filter((input) => !inputs.includes(input))) {
      const message = `Queue ${stray} has settings, but ${stray < count ? "is omitted" : "a service has queues 0 to 3"}.`;
      this.out.report("CONFLICTING_KEYS", [...place.at, "queues", stray], message, "Remove them.");
    }
    const branches = inputs.map((input) => {
      const queue = written.get(input) ?? {};
      return { input, name: queue.flow ?? defaultQueueFlow(input), node: queue, at: [...place.at, "queues", input] };
    });
    const flows = branches.map((branch): Flow => {
      const below = placeBelow(place, branch);
      if (branch.node.use === undefined) {
        this.register(below, "inner");
        this.policy(branch.node, below);
      } else this.reference(branch.node, below);
      return { name: branch.name, input: branch.input, weight: branch.node.weight, child: below.policy };
    });
    const type = node.scheduler ?? defaultQueueScheduler(flows);
    const isOther = count === OTHER_QUEUES && !plainType;
    this.policy(node, place, { level: SERVICE_LEVEL, type, isOther, flows }, branches);
  }

  private reference(node: object, place: Place, match?: Match): void {
    for (const [key] of Object.entries(node).filter(
      ([key, value]) => TEMPLATE_KEYS.includes(key) && value !== undefined,
    )) {
      const message = `${place.path.join(".")} uses a template, which already sets its ${key}.`;
      this.out.report(
        "CONFLICTING_KEYS",
        [...place.at, key],
        message,
        "Remove it. To give this node another rate or burst, use overrides.",
      );
    }
    this.register(place, "template", match);
  }

  private register({ path, at }: Place, role: TreeNode["role"], match?: Match): void {
    const name = path.at(-1) ?? "";
    if (!flowNameSyntax.test(name)) {
      const hint = "Use letters, digits and _ : + / @ -, starting with a letter, a digit or _.";
      this.out.report("INVALID_NAME", at, `${quote(name)} cannot be the name of a flow.`, hint);
    }
    this.nodes.set(path.join("."), { at, role, match });
  }

  policy(
    node: HqosShaper,
    { policy: name, at }: Place,
    scheduler?: Scheduler,
    branches: readonly Branch[] = [],
    declared?: Pick<NodePolicy, "freeInputs" | "minSpares">,
  ): void {
    const fields = {
      ...Object.fromEntries(branches.map((branch) => [flowField(branch.name), branch.at])),
      ...Object.fromEntries(
        branches.toReversed().flatMap(({ node: { use }, at }) => (use ? [[hqosPolicyKey(use), [...at, "use"]]] : [])),
      ),
    };
    this.out.add(hqosPolicyKind, { name, ...compileShaper(node, at, this.out), scheduler, ...declared }, at, fields);
  }
}
