import { upTo } from "../../config/collections.js";
import type { CounterReadings } from "../../counters/readings.js";
import { groups, QUEUES } from "../../counters/groups.js";
import type { ExecContext, Feature } from "../../shell/feature.js";
import { clearCommand, columns, fieldLines, selectedPorts, showCommand, typedPort } from "../counter-commands.js";
import { collectsVoqs } from "./statistics.js";
import { hasFourQueues } from "./tm-queues.js";
import { trafficManagerOf } from "./traffic-managers.js";

/** The guide spells it both ways (pp.151, 153). */
const VOQ = "(tm-voq-stat | tm-voq-stats)";
const DESTINATION = "dst_port (ethernet <port:port> | all)";
const HEADINGS = ["EnQue", "DeQue", "Discard"].flatMap((name) => [`${name} Pkts`, `${name} Bytes`]);
const WIDTHS = [7, 10, 16];

function selectedQueues({ config, args }: ExecContext): number[] {
  return args.has("priority") ? [args.number("priority")] : upTo(hasFourQueues(config) ? QUEUES / 2 : QUEUES);
}

function showSums(context: ExecContext, counters: CounterReadings): string[] {
  const { config, args } = context;
  const ports = selectedPorts(context);
  if (!collectsVoqs(config)) return ["Aggregated TM VOQ statistics collection is not enabled"];
  const row = (port: string, label: string, queues: readonly number[]): string => {
    const sums = ["passed", "passed", "discarded"].flatMap((name) =>
      (["packets", "bytes"] as const).map((unit) =>
        queues.reduce((sum, queue) => sum + counters.count(groups.voq(port, queue), name)[unit], 0n),
      ),
    );
    return columns(WIDTHS, [port, label, ...sums]);
  };
  const queues = selectedQueues(context);
  const rows = ports.flatMap((port) => [
    ...(args.has("priority") || args.has("each") ? queues.map((queue) => row(port, String(queue), [queue])) : []),
    ...(args.has("priority") ? [] : [row(port, "all", queues)]),
  ]);
  return [columns(WIDTHS, ["Port", "Priority", ...HEADINGS]), ...rows];
}

function showPair(context: ExecContext, counters: CounterReadings): string[] {
  const manager = trafficManagerOf(context.config, typedPort(context, "source")).subject;
  return selectedQueues(context).flatMap((queue) => {
    const group = groups.pair(manager, typedPort(context), queue);
    const [passed, discarded] = [counters.count(group, "passed"), counters.count(group, "discarded")];
    const [depth, peak] = counters.readDepth(group);
    const fields = fieldLines("   ", 38, [
      ["EnQue Pkt Count", passed.packets],
      ["EnQue Bytes Count", passed.bytes],
      ["DeQue Pkt Count", passed.packets],
      ["DeQue Bytes Count", passed.bytes],
      ["Total Discard Pkt Count", discarded.packets],
      ["Total Discard Bytes Count", discarded.bytes],
      // The rate model does not tell WRED drops from tail drops, so all drops count as tail drops.
      ["WRED Dropped Pkt Count", 0],
      ["WRED Dropped Bytes Count", 0],
      ["Current Queue Depth", depth],
      ["Maximum Queue Depth since Last read", peak],
    ]);
    return [`Priority = ${queue}`, ...fields];
  });
}

export const voqCounters: Feature = {
  family: "chassis",
  help: {
    dst_port: "Where the traffic leaves",
    src_port: "Where the traffic arrives",
    "tm-voq-stat": "The virtual output queues",
    "tm-voq-stats": "The virtual output queues",
  },
  commands: [
    showCommand(`${VOQ} ${DESTINATION} [<priority:0-7> | <each:all>]`, showSums),
    showCommand(`${VOQ} src_port ethernet <source:port> dst_port ethernet <port:port> [<priority:0-7>]`, showPair),
    clearCommand(`${VOQ} ${DESTINATION}`, (context) =>
      selectedPorts(context).flatMap((port) => upTo(QUEUES).map((queue) => groups.voq(port, queue))),
    ),
  ],
};
