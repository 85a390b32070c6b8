import { expect, test } from "vitest";
import { netiron } from "../../support/process.js";
import { scratch, writeFiles } from "../../support/scratch.js";
import { CONFIG, moved, promtool, simulateTraffic, TRAFFIC } from "./support.js";

// Ten seconds at 8 Mbit/s are 10,000,000 bytes.

test("traffic moves each counter by its rate times the time, and --clear resets them", async () => {
  const { read } = await simulateTraffic();
  const first = await read("--clear");
  expect(first).toMatchObject({ code: 0, status: "read", diagnostics: [] });
  const rows = moved(first);

  // Of 24 Mbit/s, 8.144 conform, as many are re-marked, and the rest is dropped.
  expect(rows["rate-limit"]).toEqual([
    {
      port: "1/1",
      direction: "input",
      match: "vlan-id 100",
      offeredBytes: "30000000",
      forwardedBytes: "20360000",
      droppedBytes: "9640000",
      remarkedPackets: "10180",
    },
  ]);
  expect(rows.bum).toEqual([{ port: "2/1", droppedBytes: "9820000" }]);
  expect(rows.np.filter(({ port }) => ["1/1", "1/2"].includes(port))).toEqual([
    { port: "1/1", direction: "ingress", cos: "4", packets: "30000", bytes: "30000000" },
    { port: "1/2", direction: "egress", cos: "1", packets: "10180", bytes: "10180000" },
    { port: "1/2", direction: "egress", cos: "4", packets: "10180", bytes: "10180000" },
  ]);
  // 1,200 Mbit/s meet a 1G port.
  expect(rows.voq.find(({ port }) => port === "2/2")).toMatchObject({
    priority: "2",
    dequeuedPackets: "2500000",
    dequeuedBytes: "1250000000",
    discardedPackets: "500000",
  });
  expect(rows.tm).toMatchObject([
    { ports: "1/1-1/4", ingressPackets: "20360", egressPackets: "270360" },
    { ports: "1/5-1/8", ingressPackets: "3000000", discardedPackets: "500000" },
    { ports: "2/1-2/24", discardedBytes: "100000000", egressBytes: "1250000000" },
  ]);
  expect(rows["queue-depth"]).toEqual([
    { ports: "1/5-1/8", queue: "2", destination: "2/2", peak: "1048576", peakPercent: "100" },
  ]);
  expect(rows["buffer-pool"]).toMatchObject([{ ports: "1/5-1/8", pool: "bronze", peak: "1048576" }]);
  expect(rows.hqos).toMatchObject([
    { port: "1/3", node: "acme", queue: "2", dequeuedBytes: "250000000", discardedBytes: "100000000" },
  ]);

  const second = await read();
  expect([second.code, moved(second)]).toEqual([0, {}]);
});

test("--clear resets only the kinds and ports that it shows", async () => {
  const { read } = await simulateTraffic();
  const before = moved(await read("--kind", "np,voq"));
  const shown = moved(await read("--kind", "np", "--port", "1/1", "--clear"));
  expect(shown).toEqual({ np: before.np.filter(({ port }) => port === "1/1") });
  expect(moved(await read("--kind", "np", "--kind", "voq"))).toEqual({
    np: before.np.filter(({ port }) => port !== "1/1"),
    voq: before.voq,
  });
});

test("the queues between two ports are read with --from, and said not to be cleared", async () => {
  const { read } = await simulateTraffic();
  const result = await read("--kind", "queue", "--from", "1/5", "--port", "2/2", "--clear");
  expect(result).toMatchObject({ code: 0, diagnostics: [{ code: "NOT_CLEARED" }], counters: [{ cleared: false }] });
  expect(moved(result).queue).toMatchObject([
    { from: "1/5", port: "2/2", priority: "2", discardedBytes: "250000000", peakDepth: "1048576" },
  ]);
});

test("the traffic meets a policy that is applied later", async () => {
  const traffic = "version: 1\nflows: [{ in: 1/1, out: 1/2, rate: 16Mbps }]";
  const { cwd, address, command, read } = await simulateTraffic("", traffic);
  const policer = "{ port: 1/1, direction: input, rate: 8144kbps, burst: 1MB }";
  writeFiles(cwd, { "p.yaml": `version: 1\ndevices:\n  pe1:\n    rateLimits:\n      all: ${policer}\n` });
  expect((await read("--kind", "rate-limit")).counters).toMatchObject([{ status: "absent", rows: [] }]);
  expect(await command("apply", "p.yaml", "--yes", "--target", `ssh://${address}`)).toMatchObject({ code: 0 });
  const { stdout } = await command("stats", "p.yaml", "--target", `ssh://${address}`, "--kind", "rate-limit");
  expect(stdout.split("\n")).toEqual([
    "pe1: read",
    "",
    "Rate limits (rate-limit): layout unverified",
    "                             offered   forwarded    dropped  remarked",
    "  port  direction  match       bytes       bytes      bytes   packets",
    "  1/1   input      all    20,000,000  10,180,000  9,820,000         0",
    "",
  ]);
});

test("a CER counts by class and at its policers", async () => {
  const config = "ver V5.6.0T183\ninterface ethernet 1/1\n rate-limit input 8000000 524280\nend\n";
  const { read } = await simulateTraffic(
    config,
    "version: 1\nflows: [{ in: 1/1, out: 2/1, priority: 3, rate: 16Mbps }]",
  );
  expect(moved(await read("--clear"))).toMatchObject({
    "rate-limit": [{ offeredBytes: "20000000", droppedBytes: "10000000" }],
    np: [
      { port: "1/1", direction: "ingress", cos: "3", bytes: "20000000" },
      { port: "2/1", direction: "egress", cos: "3", bytes: "10000000" },
    ],
  });
  expect(moved(await read())).toEqual({});
});

test("promtool accepts every metric, with a name that needs escapes", async () => {
  const { stats } = await simulateTraffic();
  const { code, stdout } = await stats("--format", "prometheus", "--from", "1/5", "--device", 'a"b\\c\nd');
  expect([code, await promtool(stdout)]).toMatchObject([0, { code: 0, output: "" }]);
  const device = String.raw`device="a\"b\\c\nd"`;
  expect(stdout.split("\n")).toEqual(
    expect.arrayContaining([
      "# TYPE netiron_rate_limit_dropped_bytes_total counter",
      `netiron_rate_limit_dropped_bytes_total{${device},port="1/1",direction="input",match="vlan-id 100"} 9640000`,
      `netiron_queue_depth_peak_ratio{${device},ports="1/5-1/8",queue="2"} 1`,
    ]),
  );
  expect(stdout.match(/^netiron_read_success.* 1$/gm)).toHaveLength(10);
  expect(stdout).not.toContain("s3cret");
  expect((await promtool(stdout.replaceAll("_total", ""))).code).not.toBe(0);
});

test.each([
  ["a port that the router lacks", TRAFFIC.replace("out: 1/2", "out: 1/9"), /t.yaml:3.*INVALID_PORT/s],
  ["no egress port", TRAFFIC.replace("out: 1/2, ", ""), /t.yaml:3.*MISSING_KEY/s],
  ["no rate", TRAFFIC.replace(", rate: 24Mbps", ""), /t.yaml:3.*rate/s],
])("the simulator does not start with a flow that has %s", async (_, traffic, message) => {
  const cwd = scratch({ "r.cfg": CONFIG, "t.yaml": traffic });
  const result = await netiron(["sim", "--config", "r.cfg", "--traffic", "t.yaml", "--port", "0"], { cwd });
  expect(result).toMatchObject({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("--traffic-seconds needs --traffic", async () => {
  const result = await netiron(["sim", "--traffic-seconds", "1", "--port", "0"]);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("Pass --traffic FILE") });
});
