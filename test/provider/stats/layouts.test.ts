import { describe, expect, test } from "vitest";
import { exposition } from "../../../cli/output/prometheus.js";
import { metricsOf } from "../../../cli/commands/stats/metrics.js";
import { asJson, asText } from "../../../cli/commands/stats/view.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { counterKinds } from "../../../provider/stats/kinds/index.js";
import { readKind } from "../../../provider/stats/read.js";
import { CONFIG } from "./support.js";

// These layouts are written from the guide's field names, with spacing and numbers that the simulator never prints.

const LARGEST = 2n ** 64n - 1n;
const router = parseRunningConfig(CONFIG, { file: "r.cfg" });
const eight = (line: (index: number) => string) => Array.from({ length: 8 }, (_, index) => line(index)).join("\n");
const numbered = (labels: string, gap: string) =>
  labels
    .split(", ")
    .map((label, index) => `\t${label}${gap}${index + 1}`)
    .join("\n");

const tm = (ports: string) => `------ Ports ${ports} ------
Ingress Counters:
${numbered("Total Ingress Pkt Count, EnQue Pkt Count, EnQue Byte Count, DeQue Pkt Count, DeQue Byte Count, TotalQue Discard Pkt Count, TotalQue Discard Byte Count, Oldest Discard Pkt Count, Oldest Discard Byte Count", ":  ")}

Egress Counters:
 EnQue Pkt Count: 11
 EnQue Byte Count:${LARGEST}
 Discard Pkt Count: 13
 Discard Byte Count: 14`;

const hqos = (heading: string) => `${heading}
${numbered("EnQueue Packet Count, EnQueue Byte Count, DeQueue Packet Count, DeQueue Byte Count, Total Discard Packet Count, Total Discard Byte Count, Oldest Discard Packet Count, Oldest Discard Byte Count, Current Queue Depth, Maximum Queue Depth Since Last Read", "   ")}`;

const passage = { enqueuedPackets: 1n, enqueuedBytes: 2n, dequeuedPackets: 3n, dequeuedBytes: 4n };
const discards = { discardedPackets: 5n, discardedBytes: 6n };

/** `text` answers the first command, and `row` is one of the rows in it. */
const samples = {
  "rate-limit": {
    ports: ["1/1"],
    text: `interface ethernet 1/1
rate-limit input 8144 100
Fwd: 0 Drop: 0 bytes
Re-mark: 0 Total: 0 bytes
rate-limit output access-group name ipv4 web priority q1 policy-map two
   Fwd:   700      Drop:   50 bytes
   Re-mark:   3    Total:  750 bytes`,
    row: {
      labels: { port: "1/1", direction: "output", match: "access-group name ipv4 web priority q1" },
      values: { forwardedBytes: 700n, droppedBytes: 50n, remarkedPackets: 3n, offeredBytes: 750n },
    },
  },
  bum: {
    ports: ["2/1"],
    text: "interface e 2/1\nDrop:   64 bytes",
    row: { labels: { port: "2/1" }, values: { droppedBytes: 64n } },
  },
  arp: {
    text: "Fwd: 1 Drop: 2 bytes\nRe-mark: 4 Total: 3 bytes",
    row: { labels: {}, values: { forwardedBytes: 1n, droppedBytes: 2n, remarkedBytes: 4n, offeredBytes: 3n } },
  },
  np: {
    ports: ["2/7"],
    text: `Port 2/7
Ingress counters:
${eight((cos) => `COS ${cos}: packets 0 bytes 0`)}
Egress counters:
${eight((cos) => `COS ${cos}: packets ${cos}    bytes ${cos * 64}`)}`,
    row: { labels: { port: "2/7", direction: "egress", cos: "6" }, values: { packets: 6n, bytes: 384n } },
  },
  tm: {
    text: tm("2/1 - 2/24"),
    row: {
      labels: { ports: "2/1-2/24" },
      values: {
        ...{ ingressPackets: 1n, enqueuedPackets: 2n, enqueuedBytes: 3n, dequeuedPackets: 4n, dequeuedBytes: 5n },
        ...{ discardedPackets: 6n, discardedBytes: 7n, evictedPackets: 8n, evictedBytes: 9n },
        ...{ egressPackets: 11n, egressBytes: LARGEST, egressDiscardedPackets: 13n, egressDiscardedBytes: 14n },
      },
    },
  },
  voq: {
    text: "Port Priority EnQue Pkts EnQue Bytes DeQue Pkts DeQue Bytes Discard Pkts Discard Bytes\n2/4 3 1 2 3 4 5 6",
    row: { labels: { port: "2/4", priority: "3" }, values: { ...passage, ...discards } },
  },
  queue: {
    ports: ["2/4"],
    text: `Priority = 6
${numbered("EnQue Pkt Count, EnQue Bytes Count, DeQue Pkt Count, DeQue Bytes Count, Total Discard Pkt Count, Total Discard Bytes Count, WRED Dropped Pkt Count, WRED Dropped Bytes Count, Current Queue Depth, Maximum Queue Depth since Last read", " ")}`,
    row: {
      labels: { from: "1/1", port: "2/4", priority: "6" },
      values: { ...passage, ...discards, wredDroppedPackets: 7n, wredDroppedBytes: 8n, depth: 9n, peakDepth: 10n },
    },
  },
  "queue-depth": {
    ports: ["2/1"],
    text: `--------- Ports 2/1 - 2/24 ---------
QType   Max Depth   Max Util   Destination Port
${eight((type) => (type === 4 ? "4   524288   50%   1/2" : `${type}   0   0%   NA`))}`,
    row: {
      labels: { ports: "2/1-2/24", queue: "4" },
      values: { peak: 524288n, peakPercent: 50n },
      details: { destination: "1/2" },
    },
  },
  "buffer-pool": {
    text: "--- Ports 1/1 - 1/4 ---\nBronze Pool:\nMaximum Buffer Size: 4096 (2%)",
    row: { labels: { ports: "1/1-1/4", pool: "bronze" }, values: { peak: 4096n, peakPercent: 2n } },
  },
  hqos: {
    ports: ["1/4"],
    text: hqos("Queue name: business.acme   Queue index: 1   Priorities: 3, 2"),
    rest: hqos("Node: implicit_match_all Queue index: 7 Priorities: 7"),
    row: {
      labels: { port: "1/4", node: "acme", queue: "1" },
      values: { ...passage, ...discards, evictedPackets: 7n, evictedBytes: 8n, depth: 9n, peakDepth: 10n },
    },
  },
};

function read(name: string, text: string, on = router) {
  const { ports, rest = "" } = samples[name];
  const answers = [text];
  const source = { isOpen: true, clear: async () => {}, show: async () => (answers.shift() ?? rest).split("\n") };
  const kind = counterKinds.find((each) => each.name === name)!;
  return readKind(source, kind, on, { ports, from: ["1/1"] });
}

describe.each(counterKinds.map(({ name }) => name))("%s", (name) => {
  const { text, row } = samples[name];
  const lines = text.split("\n").filter(Boolean);
  const unknown = (words: string) => ({
    status: "failed",
    rows: [],
    resets: [],
    problem: { code: "UNKNOWN_LAYOUT", message: expect.stringContaining(words) },
  });

  test("gives each number its meaning", async () => {
    const { rows, kind } = await read(name, text);
    expect(rows.map(({ labels, values, details }) => ({ labels, values, details }))).toContainEqual(row);
    expect(Object.keys(row.values).sort()).toEqual(kind.measures.map((measure) => measure.name).sort());
  });

  test("quotes a line that it does not know, wherever that stands", async () => {
    for (let index = 0; index <= lines.length; index++) {
      const changed = lines.toSpliced(index, 0, "Aged Count 9").join("\n");
      expect(await read(name, changed)).toMatchObject(unknown('printed "Aged Count 9"'));
    }
  });

  test("never takes a missing line, or no output, for zeros", async () => {
    expect(await read(name, "")).toMatchObject(unknown("printed nothing"));
    for (let index = 0; index < lines.length; index++)
      expect(await read(name, lines.toSpliced(index, 1).join("\n"))).toMatchObject(unknown("expected"));
  });

  test.each(["1.5K", "-1", "1,024"])("does not read %s as a count", async (number) => {
    const changed = text.replace(/\d+(\D*)$/, `${number}$1`);
    expect(await read(name, changed)).toMatchObject(unknown(number));
  });

  test("does not read more digits than a counter can have", async () => {
    expect(await read(name, text.replace(/\d+(\D*)$/, `${"9".repeat(65)}$1`))).toMatchObject(unknown("expected"));
  });
});

test.each([
  ["rate-limit", samples["rate-limit"].text.replace("1/1", "1/2"), "nothing for 1/1, which has a policer"],
  ["np", samples.np.text.replace("2/7", "2/8"), 'printed "Port 2/8"'],
  ["tm", `${samples.tm.text}\n${samples.tm.text}`, "2/1-2/24 twice"],
  ["hqos", hqos("Node: globex Queue index: 1 Priorities: 3"), 'the counters of "globex"'],
])("%s refuses the counters of something else", async (name, text, message) => {
  expect((await read(name, text)).problem?.message).toContain(message);
});

test("a policer's labels leave out its meter, so that a new rate is no new series", async () => {
  const { rows } = await read("rate-limit", samples["rate-limit"].text);
  expect(rows[0].labels).toEqual({ port: "1/1", direction: "input", match: "all" });
});

test("a module without byte counters has no bytes, whether it prints them or not", async () => {
  const printed = tm("1/1 - 1/4");
  for (const text of [printed, printed.replace(/^.*Byte.*$/gm, "")]) {
    const [{ values }] = (await read("tm", text)).rows;
    expect(Object.values(values)).toEqual([1n, 2n, 4n, 6n, 8n, 11n, 13n]);
  }
});

test("a release before 5.5 is not asked for its queue depths", async () => {
  const old = parseRunningConfig(CONFIG.replace("5.8.0f", "5.4.0"), { file: "r.cfg" });
  expect(await read("queue-depth", samples["queue-depth"].text, old)).toMatchObject({ status: "absent" });
});

test("a 64-bit counter is exact in every format", async () => {
  const device = { name: "pe1", status: "read", readings: [await read("tm", samples.tm.text)] } as const;
  expect(asText(device, { showsZeros: false, showsAbsent: false }).at(-1)).toContain(" 18,446,744,073,709,551,615 ");
  expect(JSON.stringify(asJson(device))).toContain('"egressBytes":"18446744073709551615"');
  expect(exposition(metricsOf([device]))).toContain('_total{device="pe1",ports="2/1-2/24"} 18446744073709551615\n');
});
