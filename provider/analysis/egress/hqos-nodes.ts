import {
  defaultQueueFlow,
  depthOf,
  findPolicy,
  type Flow,
  flowField,
  flowsOf,
  hasEightQueues,
  isStrictInput,
  isSpare,
  type MappedNode,
  mappedNodes,
  type NodePolicy,
  OTHER_QUEUES,
  hqosPolicyKey,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
} from "../../features/hqos/index.js";
import { figures } from "../../../schema/resources/limits.js";
import { BITS_PER_BYTE, BITS_PER_KB, BPS_PER_KBPS } from "../../../schema/values/units.js";
import { type Cause, causeOf, serviceBehind } from "../cause.js";
import { QUEUES } from "../packet.js";
import type { EgressNode, EgressShaper } from "./model.js";
import type { PortContext } from "./port-queues.js";

type Input = Pick<EgressNode, "path" | "rank" | "weight" | "cause">;

/** Builds a port's own nodes from the policies that are bound to it. Several nodes may share one policy. */
export class HqosNodes {
  /** By the path of a node that a service holds: `Service "C1101" of "Acme"`. */
  readonly holders = new Map<string, string>();
  private readonly mapped: ReadonlyMap<string, MappedNode>;

  constructor(private readonly context: PortContext) {
    this.mapped = mappedNodes(context.router.qos, context.port);
  }

  shaper(policy: NodePolicy, path: string): EgressShaper | undefined {
    const override = this.mapped.get(path);
    const rateKbps = override?.rateKbps ?? policy.rateKbps;
    if (rateKbps === undefined) return undefined;
    const burstKb = override?.burstKb ?? policy.burstKb ?? figures.hqosDefaultBurst.value;
    const isOverridden = override?.rateKbps !== undefined;
    const source = isOverridden
      ? { key: override.key, field: override.rateField }
      : { key: hqosPolicyKey(policy.name), field: "rate" };
    const line = `${isOverridden ? `hqos-map ${path} ` : ""}shaper-rate ${rateKbps}`;
    const cause = this.causeAt(source.key, source.field, line);
    return { rateBps: rateKbps * BPS_PER_KBPS, burstBytes: (burstKb * BITS_PER_KB) / BITS_PER_BYTE, cause, source };
  }

  /** The children of the root or of a group, highest input first. */
  branches(parent: NodePolicy, parentPath: string): EgressNode[] {
    return this.flows(parent).flatMap((flow): EgressNode[] => {
      const input = this.input(parent, parentPath, flow);
      const { path } = input;
      const policy = findPolicy(this.context.router.qos, flow.child);
      // A running configuration can hold a tree that the rules would refuse, even one with a cycle.
      if (!policy?.scheduler || depthOf(policy) <= depthOf(parent)) {
        this.assume(`${path} is left out, since ${flow.child} is no scheduler policy of a deeper level.`);
        return [];
      }
      const node = { ...input, shaper: this.shaper(policy, path) };
      if (depthOf(policy) < SERVICE_LEVEL) {
        const children = this.branches(policy, path);
        return children.length === 0 && flowsOf(policy).length > 0 ? [] : [{ ...node, role: "group", children }];
      }
      const { match, key = "" } = this.mapped.get(path) ?? {};
      // An idle spare is nobody's yet, so plans and reports do not list it among the customers.
      if (!match && isSpare(flow.name, policy)) return [];
      if (match === "other" || (!match && hasEightQueues(policy)))
        return [{ ...node, role: "other", children: this.queues(policy, path, OTHER_QUEUES) }];
      const children = this.queues(policy, path, SERVICE_QUEUES);
      const holder = serviceBehind(this.context.router.qos, key);
      if (holder !== undefined) for (const each of [node, ...children]) this.holders.set(each.path, holder);
      return [{ ...node, role: "service", match, children }];
    });
  }

  private queues(parent: NodePolicy, parentPath: string, count: number): EgressNode[] {
    const listed = this.flows(parent).filter(({ input }) => input < count);
    const flows = listed.length > 0 ? listed : [{ name: defaultQueueFlow(0), input: 0, child: "" }];
    if (listed.length < count)
      this.assume("a priority whose queue has no flow is taken to use the next queue below, or else the lowest.");
    const flowFor = (priority: number): Flow | undefined =>
      flows.find(({ input }) => input <= (priority * count) / QUEUES) ?? flows.at(-1);
    return flows.map((flow) => {
      const { path, rank, weight, cause } = this.input(parent, parentPath, flow);
      const policy = findPolicy(this.context.router.qos, flow.child) ?? { name: flow.child };
      return {
        path,
        rank,
        weight,
        cause,
        role: "queue",
        shaper: this.shaper(policy, path),
        priorities: [...Array(QUEUES).keys()].filter((priority) => flowFor(priority) === flow),
        queueType: count === OTHER_QUEUES ? flow.input : OTHER_QUEUES + flow.input,
        children: [],
      };
    });
  }

  private flows(policy: NodePolicy): Flow[] {
    const flows = flowsOf(policy).toSorted((left, right) => right.input - left.input);
    const weighted = flows.filter((flow) => !this.isStrict(policy, flow));
    if (new Set(weighted.map(({ weight }) => weight === undefined)).size > 1)
      this.assume("a flow without a weight is taken to have weight 1.");
    if (policy.scheduler?.type === "mixed" && depthOf(policy) < SERVICE_LEVEL)
      this.assume("a mixed scheduler above the services is taken to weight all of its inputs.");
    return flows;
  }

  private isStrict({ scheduler }: NodePolicy, flow: Flow): boolean {
    return !scheduler || isStrictInput(scheduler, flow);
  }

  private input(parent: NodePolicy, parentPath: string, flow: Flow): Input {
    return {
      path: parentPath ? `${parentPath}.${flow.name}` : flow.name,
      rank: this.isStrict(parent, flow) ? flow.input : 0,
      weight: flow.weight ?? 1,
      cause: causeOf(this.context.router.qos, hqosPolicyKey(parent.name), {
        field: flowField(flow.name),
        picks: (line) => line.startsWith(`scheduler-flow ${flow.name} `),
      }),
    };
  }

  /** `causeOf` would render the whole binding again for each of its nodes. */
  private causeAt(key: string, field: string, line: string): Cause {
    return { line, position: this.context.router.qos.objects.get(key)?.origin?.locate(field) };
  }

  private assume(sentence: string): void {
    this.context.assumed.add(`In the HQoS tree on ${this.context.port}, ${sentence}`);
  }
}
