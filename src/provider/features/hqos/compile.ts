import { type FieldPath, quote } from "../../../schema/diagnostics.js";
import { limits } from "../../../schema/limits.js";
import { flowNamePattern } from "../../../schema/names.js";
import type {
  HqosBranch,
  HqosNode,
  HqosOtherBranch,
  HqosPolicySpec,
  HqosQueue,
  HqosShaper,
} from "../../../schema/specs/hqos.js";
import type { Compilation } from "../compilation.js";
import { compilePorts } from "./compile-ports.js";
import { compileMatch, compileShaper } from "./compile-values.js";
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
  type Flow,
  flowField,
  type Match,
  OTHER_QUEUES,
  ROOT_LEVEL,
  type Scheduler,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
} from "./model.js";
import { policyKind } from "./policy.js";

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
}

function placeBelow(parent: Place, { name, node, at }: Branch): Place {
  return { policy: node.policy ?? defaultPolicyName(parent.policy, name), path: [...parent.path, name], at };
}

/** Turns a nested tree into the router's flat policies, one for each node and queue, so that any rate changes in place. */
class TreeCompiler {
  readonly nodes = new Map<string, { at: FieldPath; isService: boolean; match?: Match }>();

  constructor(private readonly out: Compilation) {}

  group(group: HqosNode, level: number, place: Place, other?: HqosOtherBranch): void {
    const { scheduler: type = DEFAULT_GROUP_SCHEDULER } = group;
    const branches: Branch[] = Object.entries(group.children ?? {}).map(([name, node]) => ({
      name,
      node,
      at: [...place.at, "children", name],
    }));
    if (other) branches.push({ name: other.flow ?? OTHER_FLOW, node: other, at: ["other"] });

    const inputs = assignInputs(branches.map(({ node }) => node.input));
    const flows = branches.flatMap((branch, index): Flow[] => {
      const [{ name, node, at }, input] = [branch, inputs[index]];
      if (input === undefined) {
        const message = `There are ${branches.length} flows here, and a scheduler has ${limits.hqosInput.max + 1} inputs.`;
        this.out.report("CAPACITY_EXCEEDED", at, message, "Spread them over more groups.");
        return [];
      }
      if (type !== "weighted" && node.input === undefined && losesItsPlace(name)) {
        const message = `The order of the children matters here, and a name of digits such as ${name} loses its place.`;
        this.out.report("MISSING_KEY", at, message, "Set its input, or start the name with a letter.");
      }
      const below = placeBelow(place, branch);
      if (node === other) this.service(other, OTHER_QUEUES, below, "other");
      else this.child(node, level, below);
      return [{ name, input, weight: node.weight, child: below.policy }];
    });
    this.policy(group, place, { level, type, isOther: false, flows }, branches);
  }

  private child(node: HqosNode, parentLevel: number, place: Place): void {
    const refuse = (key: keyof HqosNode, what: string, hint: string): void => {
      if (node[key] !== undefined)
        this.out.report("CONFLICTING_KEYS", [...place.at, key], `${place.path.join(".")} ${what}.`, hint);
    };
    const match = compileMatch(node, place.at, this.out);
    if (node.children === undefined) {
      refuse("level", "has no children, so it is a service, always at level 3", "Remove level, or add children.");
      return this.service(node, SERVICE_QUEUES, place, match);
    }
    refuse("vlan", "has children, and only a service can have a match", "Move the match to a child.");
    refuse("queues", "has children, and only a service has queues", "Move the queues to a child.");
    this.register(place, false);
    const level = node.level ?? parentLevel + 1;
    if (level < SERVICE_LEVEL) return this.group(node, level, place);
    refuse("children", "is at level 3, the last of four, and can have only queues", "Remove a level of groups.");
    this.policy(node, place, { level, type: "strict", isOther: false, flows: [] });
  }

  private service(
    node: HqosBranch & { queues?: Partial<Record<number, HqosQueue>> },
    queueCount: number,
    place: Place,
    match: Match | undefined,
  ): void {
    this.register(place, true, match);
    const branches = Array.from({ length: queueCount }, (_, input): Branch => {
      const queue = node.queues?.[input] ?? {};
      return { name: queue.flow ?? defaultQueueFlow(input), node: queue, at: [...place.at, "queues", input] };
    });
    const flows = branches.map((branch, input): Flow => {
      const below = placeBelow(place, branch);
      this.register(below, false);
      this.policy(branch.node, below);
      return { name: branch.name, input, weight: branch.node.weight, child: below.policy };
    });
    const type = node.scheduler ?? defaultQueueScheduler(flows);
    this.policy(node, place, { level: SERVICE_LEVEL, type, isOther: match === "other", flows }, branches);
  }

  private register({ path, at }: Place, isService: boolean, match?: Match): void {
    const name = path.at(-1) ?? "";
    if (!flowNameSyntax.test(name)) {
      const hint = "Use letters, digits and _ : + / @ -, starting with a letter or a digit.";
      this.out.report("INVALID_NAME", at, `${quote(name)} cannot be the name of a flow.`, hint);
    }
    this.nodes.set(path.join("."), { at, isService, match });
  }

  private policy(
    node: HqosShaper,
    { policy: name, at }: Place,
    scheduler?: Scheduler,
    branches: readonly Branch[] = [],
  ): void {
    const fields = Object.fromEntries(branches.map((branch) => [flowField(branch.name), branch.at]));
    this.out.add(policyKind, { name, ...compileShaper(node, at, this.out), scheduler }, at, fields);
  }
}

export function compileHqosPolicy(spec: HqosPolicySpec, out: Compilation): void {
  const root = out.name(spec.name);
  const compiler = new TreeCompiler(out);
  compiler.group(spec, ROOT_LEVEL, { policy: root, path: [], at: [] }, spec.other);
  compilePorts(spec, root, compiler.nodes, out);
}
