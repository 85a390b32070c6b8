import { poolOf } from "../commands/queueing/buffer-pools.js";
import { isMappedService, rootOn } from "../commands/hqos/ports.js";
import { collectsPriorities, collectsVoqs } from "../commands/queueing/statistics.js";
import { hasFourQueues } from "../commands/queueing/tm-queues.js";
import { trafficManagerOf } from "../commands/queueing/traffic-managers.js";
import { queueSizeBytes } from "../commands/wred/wred.js";
import type { Configuration } from "../config/configuration.js";
import { groups, OTHER_NODE } from "./groups.js";
import { Tally } from "./tally.js";
import type { FlowRates, QueueRates } from "./traffic.js";

const HQOS_QUEUE_BYTES = 1024 * 1024;
/** A loss below this is only a rounding error of the rate model. */
const LEAST_LOSS_BPS = 1;

/** Turns the rates of flows into what each counter gains in a second. A queue that loses traffic is full. */
class RateSheet {
  readonly tally = new Tally();
  private readonly fullQueues = new Set<string>();

  constructor(private readonly config: Configuration) {}

  addFlow(flow: FlowRates): void {
    const { config } = this;
    const { from, priority, offeredBps } = flow;
    for (const { port, line, conformingBps, excessBps, droppedBps } of flow.policers) {
      const rates = { forwarded: conformingBps + excessBps, remarked: excessBps, dropped: droppedBps };
      this.count(flow, groups.policer(port, line), rates);
    }
    if (from !== undefined && collectsPriorities(config))
      this.count(flow, groups.np(from), { [`Ingress ${priority}`]: offeredBps });
    for (const queue of flow.queues) {
      if (collectsPriorities(config))
        this.count(flow, groups.np(queue.port), { [`Egress ${queue.priority}`]: queue.deliveredBps });
      if (config.inventory.family === "chassis") this.addQueue(flow, queue);
    }
  }

  private addQueue(flow: FlowRates, { port, node = "", priority, offeredBps, deliveredBps }: QueueRates): void {
    const { config, tally } = this;
    const passage = { passed: deliveredBps, discarded: Math.max(0, offeredBps - deliveredBps) };
    const isFull = passage.discarded >= LEAST_LOSS_BPS;
    const type = hasFourQueues(config) ? priority >> 1 : priority;
    if (collectsVoqs(config)) this.count(flow, groups.voq(port, type), passage);
    this.count(flow, groups.tm(trafficManagerOf(config, port).subject), { sent: deliveredBps });

    const isHqos = rootOn(config, port) !== undefined;
    if (isHqos) {
      const group = isMappedService(config, port, node)
        ? groups.hqos(port, node, priority >> 1)
        : groups.hqos(port, OTHER_NODE, priority);
      this.count(flow, group, passage);
      if (isFull) tally.raise(group, "depth", HQOS_QUEUE_BYTES);
    }
    if (flow.from === undefined) return;
    // The queues for a port are on the traffic manager where the traffic arrives.
    const manager = trafficManagerOf(config, flow.from).subject;
    this.count(flow, groups.tm(manager), passage);
    if (isHqos) return;
    this.count(flow, groups.pair(manager, port, type), passage);
    if (isFull) this.fill(manager, port, type);
  }

  private fill(manager: string, port: string, type: number): void {
    const { config, tally, fullQueues } = this;
    const pair = groups.pair(manager, port, type);
    if (fullQueues.has(pair)) return;
    fullQueues.add(pair);
    const [bytes, pool] = [queueSizeBytes(config, type), poolOf(config, type)];
    tally.raise(pair, "depth", bytes);
    tally.raise(groups.depth(manager), `${type} ${port}`, bytes);
    tally.raise(groups.pools(manager), pool, tally.level(groups.pools(manager), pool) + bytes);
  }

  private count({ packetBytes }: FlowRates, group: string, rates: Readonly<Record<string, number>>): void {
    for (const [name, bps] of Object.entries(rates))
      this.tally.add(group, name, { bytes: bps / 8, packets: bps / 8 / packetBytes });
  }
}

export function ratesOf(config: Configuration, flows: readonly FlowRates[]): Tally {
  const sheet = new RateSheet(config);
  for (const flow of flows) sheet.addFlow(flow);
  return sheet.tally;
}
