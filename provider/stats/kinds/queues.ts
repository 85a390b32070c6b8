import { quote } from "../../../schema/diagnostics/diagnostics.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Port } from "../../../schema/values/ports.js";
import { type NodeControl, nodeControls } from "../../analysis/controls.js";
import { treeBindingKind } from "../../features/hqos/index.js";
import { voqKind } from "../../features/queueing/index.js";
import { absent, type CounterKind, packetsAndBytes, type Query, type Row, switchedOff } from "../model.js";
import { chosenPorts, isChosen, membersWith } from "../ports.js";
import { type Printout, toValues } from "../printout.js";

const passageMeasures = [
  ...packetsAndBytes("enqueued", "that entered the queue"),
  ...packetsAndBytes("dequeued", "that were forwarded from the queue"),
  ...packetsAndBytes("discarded", "that were not let into the queue"),
];

const depthMeasures = [
  { name: "depth", help: "The queue's depth, in the router's unit.", isGauge: true },
  { name: "peakDepth", help: "The queue's greatest depth since anyone last read it.", isGauge: true },
];

const DEPTH_FIELDS = { depth: "Current Queue Depth", peakDepth: "Maximum Queue Depth since Last read" };

const VOQ_COLUMNS = /^Port Priority EnQue Pkts EnQue Bytes DeQue Pkts DeQue Bytes Discard Pkts Discard Bytes$/i;
const VOQ_ROW = /^(\d+\/\d+) ([0-7]|all) (\d+) (\d+) (\d+) (\d+) (\d+) (\d+)$/i;

export const voqCounters: CounterKind = {
  name: "voq",
  title: "Virtual output queues, by destination",
  family: "chassis",
  layout: { evidence: "unverified", source: "p.153 gives the command, and the MIB the counters" },
  measures: passageMeasures,

  queries({ qos }, choice) {
    if (!voqKind.isOn(qos)) return switchedOff("tm-voq-collection", "voq");
    const names = passageMeasures.map(({ name }) => name);
    const parse = (printout: Printout): Row[] => {
      printout.expect(VOQ_COLUMNS, "the columns from Port to Discard Bytes");
      // A port's sum is left out, or a sum over the rows would count everything twice.
      return printout.blocks(VOQ_ROW, "a port's counters", ([port = "", priority = "", ...digits]) =>
        /\d/.test(priority) && isChosen(choice, port)
          ? [{ labels: { port, priority }, values: toValues(names, digits) }]
          : [],
      );
    };
    const targets = choice.ports?.map((port) => `ethernet ${port}`) ?? ["all"];
    const clear = targets.map((target) => `clear tm-voq-stats dst_port ${target}`);
    return [{ show: "show tm-voq-stats dst_port all all", clear, parse }];
  },
};

const PAIR_FIELDS = {
  enqueuedPackets: "EnQue Pkt Count",
  enqueuedBytes: "EnQue Bytes Count",
  dequeuedPackets: "DeQue Pkt Count",
  dequeuedBytes: "DeQue Bytes Count",
  discardedPackets: "Total Discard Pkt Count",
  discardedBytes: "Total Discard Bytes Count",
  wredDroppedPackets: "WRED Dropped Pkt Count",
  wredDroppedBytes: "WRED Dropped Bytes Count",
  ...DEPTH_FIELDS,
};

function pairQuery(from: Port, port: Port): Query {
  return {
    show: `show tm-voq-stat src_port ethernet ${from} dst_port ethernet ${port}`,
    clear: [],
    parse: (printout) =>
      printout.blocks(/^Priority = ([0-7])$/i, '"Priority ="', ([priority = ""]) => [
        { labels: { from, port, priority }, values: printout.fields(PAIR_FIELDS) },
      ]),
  };
}

export const pairCounters: CounterKind = {
  name: "queue",
  title: "Virtual output queues, by source and destination",
  family: "chassis",
  layout: { evidence: "inferred", source: "p.151 gives the heading and four of the ten fields" },
  measures: [...passageMeasures, ...packetsAndBytes("wredDropped", "that WRED dropped"), ...depthMeasures],

  queries({ hardware }, choice) {
    if (!choice.from) return absent("They are read for a source port. Name one with --from.");
    return choice.from.flatMap((from) => chosenPorts(hardware, choice).map((port) => pairQuery(from, port)));
  },
};

const OTHER_TRAFFIC = "default-other";
const HQOS_HEADING = /^(?:Node|Queue name): (\S+) Queue index: ([0-7]) Priorities: [0-7][0-7, -]*$/i;

const HQOS_FIELDS = {
  enqueuedPackets: "EnQueue Packet Count",
  enqueuedBytes: "EnQueue Byte Count",
  dequeuedPackets: "DeQueue Packet Count",
  dequeuedBytes: "DeQueue Byte Count",
  discardedPackets: "Total Discard Packet Count",
  discardedBytes: "Total Discard Byte Count",
  evictedPackets: "Oldest Discard Packet Count",
  evictedBytes: "Oldest Discard Byte Count",
  ...DEPTH_FIELDS,
};

/** Without a `control`, it reads the queues of the traffic that no service matches. */
function nodeQuery(port: Port, root: string, control?: NodeControl): Query {
  const node = control?.path ?? OTHER_TRAFFIC;
  const subject = `hqos statistics ethernet ${port} queue ${node}`;
  // The guide prints a path with its root (p.194) and without (p.195), and has two names for other traffic (p.196).
  const names = node === OTHER_TRAFFIC ? [node, "implicit_match_all"] : [node, `${root}.${node}`];
  return {
    show: `show ${subject}`,
    clear: [`clear ${subject}`],
    parse: (printout) =>
      printout.blocks(HQOS_HEADING, "a node with its queue index", ([name = "", queue = ""]) => {
        if (!names.includes(name)) throw printout.problem(`printed the counters of ${quote(name)}`);
        return [{ labels: { port, node, queue }, values: printout.fields(HQOS_FIELDS), control }];
      }),
  };
}

export const hqosCounters: CounterKind = {
  name: "hqos",
  title: "HQoS queues",
  family: "chassis",
  layout: { evidence: "documented", source: "pp.194-198; the operands and line breaks are inferred" },
  measures: [
    ...passageMeasures,
    ...packetsAndBytes("evicted", "that were removed from the queue because the buffer was full"),
    ...depthMeasures,
  ],
  counts: "node",

  queries({ qos, hardware }, choice) {
    const byPort = groupBy(nodeControls(qos), ({ port }) => port);
    const queries = qos.all(treeBindingKind).flatMap(({ port: primary, root }) => {
      const services = byPort.get(primary) ?? [];
      const nodes = choice.wants ? services.filter(choice.wants) : [...services, undefined];
      // Each member of a LAG counts for itself, by the vendor's MIB.
      const ports = membersWith(hardware, primary).filter((port) => isChosen(choice, port));
      return ports.flatMap((port) => nodes.map((node) => nodeQuery(port, root, node)));
    });
    return queries.length > 0 ? queries : absent(`There is no HQoS ${choice.wants ? "service" : "tree"}.`);
  },
};
