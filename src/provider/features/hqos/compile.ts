import { type FieldPath, quote } from "../../../schema/diagnostics.js";
import { limits } from "../../../schema/limits.js";
import { flowNamePattern } from "../../../schema/names.js";
import type { Port } from "../../../schema/ports.js";
import type {
  HqosBranch,
  HqosMatch,
  HqosNode,
  HqosOtherBranch,
  HqosPolicySpec,
  HqosQueue,
  HqosShaper,
} from "../../../schema/specs/hqos.js";
import { didYouMean } from "../../../schema/suggest.js";
import type { Compilation } from "../compilation.js";
import { treeBindingKind } from "./binding.js";
import {
  assignInputs,
  DEFAULT_GROUP_SCHEDULER,
  defaultPolicyName,
  defaultQueueFlow,
  defaultQueueScheduler,
  OTHER_FLOW,
} from "./defaults.js";
import {
  type Flow,
  flowField,
  type Match,
  nodeField,
  type NodeSettings,
  OTHER_QUEUES,
  ROOT_LEVEL,
  type Scheduler,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
  type Shaper,
} from "./model.js";
import { policyKind } from "./policy.js";

const flowNameSyntax = new RegExp(flowNamePattern);

/** A node's place: on the router, by the names of its flows, and in the spec. */
interface Place {
  readonly path: readonly string[];
  readonly at: FieldPath;
}

type PlacedFlow = Flow & { readonly at: FieldPath };
type Queues = Partial<Record<number, HqosQueue>>;

/** Turns a nested tree into the router's flat policies, one for each node and queue, so that any rate changes in place. */
class TreeCompiler {
  /** Every node, by its dotted path. */
  private readonly nodes = new Map<string, { at: FieldPath; isService: boolean; match?: Match }>();

  constructor(
    private readonly tree: string,
    private readonly out: Compilation,
  ) {}

  group(node: HqosNode & { other?: HqosOtherBranch }, level: number, place: Place): string {
    const { other, scheduler: type = DEFAULT_GROUP_SCHEDULER } = node;
    const branches = Object.entries(node.children ?? {}).map(([name, child]) => ({
      name,
      branch: child,
      at: [...place.at, "children", name],
      compile: (childPlace: Place) => this.child(child, level, childPlace),
    }));
    if (other) {
      branches.push({
        name: other.flow ?? OTHER_FLOW,
        branch: other,
        at: ["other"],
        compile: (childPlace) => this.other(other, childPlace),
      });
    }

    const inputs = assignInputs(branches.map(({ branch }) => branch.input));
    const flows = branches.flatMap(({ name, branch, at, compile }, index): PlacedFlow[] => {
      const [input, child] = [inputs[index], compile({ path: [...place.path, name], at })];
      if (type !== "weighted" && branch.input === undefined && /^\d+$/.test(name)) {
        const message = `The order of the children matters here, and a name of digits such as ${name} loses its place.`;
        this.out.report("MISSING_KEY", at, message, "Set its input, or start the name with a letter.");
      }
      if (input !== undefined) return [{ name, input, weight: branch.weight, child, at }];
      const message = `There are ${branches.length} flows here, and a scheduler has ${limits.hqosInput.max + 1} inputs.`;
      this.out.report("CAPACITY_EXCEEDED", at, message, "Spread them over more groups.");
      return [];
    });
    return this.policy(node, place, { level, type, isOther: false, flows });
  }

  bindings({ ports, overrides = {} }: HqosPolicySpec): void {
    const bound = this.out.ports(ports, "ports");
    const rangesOf = new Map<Port, string[]>([...bound.keys()].map((port) => [port, []]));
    for (const range of Object.keys(overrides)) {
      for (const port of this.out.portRange(range, ["overrides", range])) {
        rangesOf.get(port)?.push(range);
        if (bound.has(port)) continue;
        this.out.report(
          "INVALID_PORT",
          ["overrides", range],
          `The tree is not bound to port ${port}.`,
          "Add it to ports.",
        );
      }
    }
    for (const [port, at] of bound)
      this.binding(
        port,
        at,
        (rangesOf.get(port) ?? []).map((range) => [range, overrides[range] ?? {}]),
      );
  }

  private binding(
    port: Port,
    at: FieldPath,
    overrides: [range: string, Record<string, HqosShaper & HqosMatch>][],
  ): void {
    const nodes = new Map<string, NodeSettings>();
    const fields: Record<string, FieldPath> = {};
    for (const [path, { match, at: nodeAt }] of this.nodes) {
      if (match) nodes.set(path, { match });
      fields[nodeField(path, "match")] = [...nodeAt, "vlan"];
    }
    for (const [range, byPath] of overrides) {
      for (const [path, override] of Object.entries(byPath)) {
        const overrideAt = ["overrides", range, path];
        if (!this.nodes.has(path)) {
          const hint = didYouMean(path, this.nodes.keys()) ?? "A path is the names of the children, joined by dots.";
          this.out.report("HQOS_UNKNOWN_NODE", overrideAt, `The tree has no node ${quote(path)}.`, hint);
          continue;
        }
        const [earlier, match, shaper] = [
          nodes.get(path),
          this.match(override, overrideAt),
          this.shaper(override, overrideAt),
        ];
        nodes.set(path, {
          match: match ?? earlier?.match,
          rateKbps: shaper.rateKbps ?? earlier?.rateKbps,
          burstKb: shaper.burstKb ?? earlier?.burstKb,
        });
        if (match) fields[nodeField(path, "match")] = [...overrideAt, "vlan"];
        for (const part of ["rate", "burst"] as const) fields[nodeField(path, part)] = [...overrideAt, part];
      }
    }
    for (const [path, { isService, at: nodeAt }] of this.nodes) {
      if (!isService || nodes.get(path)?.match) continue;
      this.out.report(
        "NO_EFFECT",
        nodeAt,
        `On port ${port}, service ${path} matches no traffic.`,
        "Give it a vlan.",
        "warning",
      );
    }
    this.out.add(treeBindingKind, { port, root: this.tree, nodes }, at, fields);
  }

  private child(node: HqosNode, parentLevel: number, place: Place): string {
    const isService = node.children === undefined;
    this.register(place, isService, this.match(node, place.at));
    const refuse = (key: keyof HqosNode, what: string, hint: string): void => {
      if (node[key] !== undefined)
        this.out.report("CONFLICTING_KEYS", [...place.at, key], `${place.path.join(".")} ${what}.`, hint);
    };
    if (isService) {
      refuse("level", "has no children, so it is a service, always at level 3", "Remove level, or add children.");
      return this.queues(node, SERVICE_QUEUES, place);
    }
    refuse("vlan", "has children, and only a service can have a match", "Move the match to a child.");
    refuse("queues", "has children, and only a service has queues", "Move the queues to a child.");
    const level = node.level ?? parentLevel + 1;
    if (level < SERVICE_LEVEL) return this.group(node, level, place);
    refuse("children", "is at level 3, the last of four, and can have only queues", "Remove a level of groups.");
    return this.queues({}, SERVICE_QUEUES, place);
  }

  private other(branch: HqosOtherBranch, place: Place): string {
    this.register(place, true, "other");
    return this.queues(branch, OTHER_QUEUES, place);
  }

  private queues(node: HqosBranch & { queues?: Queues }, count: number, place: Place): string {
    const flows = Array.from({ length: count }, (_, input): PlacedFlow => {
      const queue = node.queues?.[input] ?? {};
      const name = queue.flow ?? defaultQueueFlow(input);
      const queuePlace = { path: [...place.path, name], at: [...place.at, "queues", input] };
      this.register(queuePlace, false, undefined);
      return { name, input, weight: queue.weight, child: this.policy(queue, queuePlace), at: queuePlace.at };
    });
    const type = node.scheduler ?? defaultQueueScheduler(flows);
    return this.policy(node, place, { level: SERVICE_LEVEL, type, isOther: count === OTHER_QUEUES, flows });
  }

  private register({ path, at }: Place, isService: boolean, match: Match | undefined): void {
    const name = path.at(-1) ?? "";
    if (!flowNameSyntax.test(name)) {
      const hint = "Use letters, digits and _ : + / @ -, starting with a letter or a digit.";
      this.out.report("INVALID_NAME", at, `${quote(name)} cannot be the name of a flow.`, hint);
    }
    this.nodes.set(path.join("."), { at, isService, match });
  }

  private policy(
    node: HqosShaper & { policy?: string },
    { path, at }: Place,
    placed?: Omit<Scheduler, "flows"> & { flows: PlacedFlow[] },
  ): string {
    const name = node.policy ?? defaultPolicyName(this.tree, path);
    const fields = Object.fromEntries((placed?.flows ?? []).map((flow) => [flowField(flow.name), flow.at]));
    const scheduler = placed && { ...placed, flows: placed.flows.map(({ at: _, ...flow }) => flow) };
    this.out.add(policyKind, { name, ...this.shaper(node, at), scheduler }, at, fields);
    return name;
  }

  private shaper({ rate, burst }: HqosShaper, at: FieldPath): Shaper {
    return { rateKbps: this.out.kbps(rate, [...at, "rate"]), burstKb: this.out.kilobytes(burst, [...at, "burst"]) };
  }

  private match(node: HqosMatch, at: FieldPath): Match | undefined {
    const { vlan, innerVlan, isid } = node;
    this.out.requires(node, "innerVlan", "vlan", at);
    this.out.requires(node, "isid", "vlan", at);
    if (innerVlan !== undefined && isid !== undefined) {
      this.out.report(
        "CONFLICTING_KEYS",
        [...at, "isid"],
        "A service has an inner VLAN or an I-SID, not both.",
        "Remove one.",
      );
    }
    return vlan === undefined ? undefined : { vlan, innerVlan, isid };
  }
}

export function compileHqosPolicy(spec: HqosPolicySpec, out: Compilation): void {
  const compiler = new TreeCompiler(out.name(spec.name), out);
  compiler.group(spec, ROOT_LEVEL, { path: [], at: [] });
  compiler.bindings(spec);
}
