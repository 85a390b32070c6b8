import { isOlderThan } from "../../../schema/hardware/firmware.js";
import { layoutOf } from "../../../schema/hardware/catalogue.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Hardware, lineCardOf } from "../../model/hardware.js";
import { absent, type CounterKind, packetsAndBytes, type Query, type Row } from "../model.js";
import { type Printout, toValues, type Values } from "../printout.js";
import { chosenSlots } from "../ports.js";

const GROUP = /^-* ?Ports (\d+\/\d+) ?- ?(\d+\/\d+) ?-*$/i;
const QUEUE_TYPES = ["0", "1", "2", "3", "4", "5", "6", "7"];

/** According to the vendor's MIB, these modules do not count bytes, whatever they print. */
const WITHOUT_BYTES = ["8x10", "24x10", "4x40", "20x10"];
/** The modules that have buffer pools (p.159). */
const WITH_POOLS = ["8x10", "2x100"];

const INGRESS = {
  ingressPackets: "Total Ingress Pkt Count",
  enqueuedPackets: "EnQue Pkt Count",
  enqueuedBytes: "EnQue Byte Count",
  dequeuedPackets: "DeQue Pkt Count",
  dequeuedBytes: "DeQue Byte Count",
  discardedPackets: "TotalQue Discard Pkt Count",
  discardedBytes: "TotalQue Discard Byte Count",
  evictedPackets: "Oldest Discard Pkt Count",
  evictedBytes: "Oldest Discard Byte Count",
};

const EGRESS = {
  egressPackets: "EnQue Pkt Count",
  egressBytes: "EnQue Byte Count",
  egressDiscardedPackets: "Discard Pkt Count",
  egressDiscardedBytes: "Discard Byte Count",
};

function isOnCard(hardware: Hardware, port: Port, layouts: readonly string[]): boolean {
  const card = lineCardOf(hardware, port);
  return card !== undefined && layouts.includes(layoutOf(card));
}

function byGroup(printout: Printout, read: (ports: string, first: Port) => Row[]): Row[] {
  return printout.blocks(GROUP, "a heading with ports", ([first = "", last = ""]) => read(`${first}-${last}`, first));
}

function readTotals(printout: Printout, hasBytes: boolean): Values {
  const isUncounted = (name: string): boolean => !hasBytes && name.endsWith("Bytes");
  printout.expect(/^Ingress Counters:$/i, '"Ingress Counters:"');
  const ingress = printout.fields(INGRESS, isUncounted);
  printout.expect(/^Egress Counters:$/i, '"Egress Counters:"');
  const values = { ...ingress, ...printout.fields(EGRESS, isUncounted) };
  return Object.fromEntries(Object.entries(values).filter(([name]) => !isUncounted(name)));
}

export const tmCounters: CounterKind = {
  name: "tm",
  title: "Traffic managers",
  family: "chassis",
  layout: { evidence: "documented", source: "pp.139-140; the headings are inferred" },
  measures: [
    { name: "ingressPackets", help: "Packets that reached the traffic manager from its ports." },
    ...packetsAndBytes("enqueued", "that entered an ingress queue"),
    ...packetsAndBytes("dequeued", "that were forwarded from an ingress queue"),
    ...packetsAndBytes("discarded", "that were not let into an ingress queue"),
    ...packetsAndBytes("evicted", "that were removed from an ingress queue because the buffer was full"),
    ...packetsAndBytes("egress", "that entered an egress queue"),
    ...packetsAndBytes("egressDiscarded", "that were not let into an egress queue"),
  ],

  queries({ hardware }, { ports }) {
    const parse = (printout: Printout): Row[] =>
      byGroup(printout, (group, first) => [
        { labels: { ports: group }, values: readTotals(printout, !isOnCard(hardware, first, WITHOUT_BYTES)) },
      ]);
    const subjects = ports?.map((port) => `tm statistics ethernet ${port}`) ?? ["tm statistics"];
    return subjects.map((subject) => ({ show: `show ${subject}`, clear: [`clear ${subject}`], parse }));
  },
};

function bySlot(subject: string, slots: readonly number[], parse: Query["parse"]): Query[] {
  return slots.map((slot) => ({
    show: `show ${subject} slot ${slot}`,
    clear: [`clear ${subject} slot ${slot}`],
    parse,
  }));
}

function readDepths(printout: Printout): Row[] {
  return byGroup(printout, (ports) => {
    printout.expect(/^QType Max Depth Max Util Destination Port$/i, "the columns from QType to Destination Port");
    return QUEUE_TYPES.map((queue) => {
      const groups = printout.expect(new RegExp(`^${queue} (\\d+) (\\d+)% (NA|\\d+/\\d+)$`), `queue type ${queue}`);
      const destination = groups[2] ?? "NA";
      const values = toValues(["peak", "peakPercent"], groups);
      return { labels: { ports, queue }, values, ...(destination !== "NA" && { details: { destination } }) };
    });
  });
}

export const queueDepths: CounterKind = {
  name: "queue-depth",
  title: "Deepest queues",
  family: "chassis",
  layout: { evidence: "documented", source: "p.154" },
  measures: [
    { name: "peak", help: "The greatest depth of any queue of this type, in the router's unit.", isGauge: true },
    { name: "peakPercent", help: "The greatest depth of any queue of this type, against its size.", isGauge: true },
  ],

  queries({ hardware }, choice) {
    if (hardware.firmware && isOlderThan(hardware.firmware, "5.5"))
      return absent("They came with release 5.5c (QoS guide p.168).");
    const slots = chosenSlots(hardware, choice);
    return slots.length > 0 ? bySlot("tm-voq-stat max-queue-depth", slots, readDepths) : absent("There is no module.");
  },
};

function readPools(printout: Printout): Row[] {
  const size = /^Maximum Buffer Size: ?(\d+) \((\d+)%\)$/i;
  return byGroup(printout, (ports) =>
    printout.blocks(/^(Gold|Bronze) Pool:?$/i, "a gold or bronze pool", ([pool = ""]) => [
      {
        labels: { ports, pool: pool.toLowerCase() },
        values: printout.numbers(size, '"Maximum Buffer Size:"', ["peak", "peakPercent"]),
      },
    ]),
  );
}

export const bufferPoolUse: CounterKind = {
  name: "buffer-pool",
  title: "Buffer pools",
  family: "chassis",
  layout: { evidence: "unverified", source: "pp.166 and 170 give the commands" },
  measures: [
    { name: "peak", help: "The greatest use of the pool, in the router's unit.", isGauge: true },
    { name: "peakPercent", help: "The greatest use of the pool, against its size.", isGauge: true },
  ],

  queries({ hardware }, choice) {
    const slots = chosenSlots(hardware, choice).filter((slot) => isOnCard(hardware, `${slot}/1`, WITH_POOLS));
    if (slots.length === 0) return absent("Only 8x10G and 2x100G modules have buffer pools.");
    return bySlot("tm buffer-pool-stats", slots, readPools);
  },
};
