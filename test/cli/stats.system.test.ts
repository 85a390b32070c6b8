import { expect, test } from "vitest";
import { syslogPlaces } from "../../simulator/terminal/syslog.js";
import { during, startLab } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { CONFIG, type Counters, promtool } from "../provider/stats/support.js";

async function setUp(options = {}) {
  const lab = await startLab({ config: CONFIG, ...options });
  const stats = (...args: string[]) =>
    during(lab.router, () =>
      netiron(["stats", `ssh://127.0.0.1:${lab.port}`, "--accept-new-host-key", ...args], { env: lab.env }),
    );
  const json = async (...args: string[]) => {
    const result = await stats(...args, "--format", "json");
    const { devices, diagnostics } = JSON.parse(result.stdout);
    const byKind = Object.fromEntries(devices[0].counters.map((each: Counters) => [each.kind, each]));
    return { ...result, status: devices[0].status, diagnostics, byKind };
  };
  return { lab, stats, json };
}

test("reading sends only show commands, and clearing never enters configuration mode", async () => {
  const { lab, stats } = await setUp();
  expect(await stats()).toMatchObject({ code: 0, typed: [], connections: 1 });
  const { code, typed } = await stats("--clear", "--port", "lag core");
  expect([code, typed]).toEqual([
    0,
    [
      "clear np qos statistics ethernet 1/3",
      "clear np qos statistics ethernet 1/4",
      "clear tm statistics ethernet 1/3",
      "clear tm statistics ethernet 1/4",
      "clear tm-voq-stats dst_port ethernet 1/3",
      "clear tm-voq-stats dst_port ethernet 1/4",
      "clear tm-voq-stat max-queue-depth slot 1",
      "clear tm buffer-pool-stats slot 1",
      "clear hqos statistics ethernet 1/3 queue acme",
      "clear hqos statistics ethernet 1/3 queue default-other",
      "clear hqos statistics ethernet 1/4 queue acme",
      "clear hqos statistics ethernet 1/4 queue default-other",
    ],
  ]);
  expect(lab.router.runningConfig()).toBe(lab.first);
});

test("counters that are switched off are said to be, and have no samples", async () => {
  const { stats } = await setUp({ config: "" });
  expect((await stats()).stdout).toMatch(/\(np\): switched off.*enable-qos-statistics[^]*\(voq\): switched off/);
  const { code, stdout } = await stats("--format", "prometheus");
  expect(code).toBe(0);
  expect(stdout).toContain('netiron_collection_enabled{device="127.0.0.1",kind="np"} 0\n');
  expect(stdout).not.toMatch(/netiron_(np|voq)_/);
});

test("the table counts the rows of zeros that it leaves out, and --zeros shows them", async () => {
  const { stats } = await setUp();
  expect((await stats("--kind", "bum")).stdout).toMatch(/\(bum\): 1 row of zeros left out; layout unverified\n$/);
  expect((await stats("--kind", "bum", "--zeros")).stdout).toMatch(/\n {2}2\/1 +0\n$/);
});

test.each([
  ["refuse", "COMMAND_REFUSED"],
  ["ignore", "UNKNOWN_LAYOUT"],
] as const)("a kind that meets the fault %s is not cleared, and hides no other", async (fault, code) => {
  const { lab, json } = await setUp();
  lab.router.fault = (line) => (line === "show tm statistics" ? fault : undefined);
  const result = await json("--clear");
  expect(result).toMatchObject({
    code: 1,
    status: "incomplete",
    diagnostics: [{ code }],
    byKind: { tm: { status: "failed", cleared: false, rows: [] }, hqos: { status: "read", cleared: true } },
  });
  expect(result.typed).not.toContain("clear tm statistics");
});

test("a lost connection keeps what was read", async () => {
  const { lab, json } = await setUp();
  lab.router.fault = (line) => (line === "show tm statistics" ? "disconnect" : undefined);
  expect(await json()).toMatchObject({
    code: 1,
    byKind: { np: { status: "read" }, tm: { status: "failed" }, hqos: { status: "failed" } },
  });
});

test("an account that may not clear still gets the counters", async () => {
  const { json } = await setUp({ readOnly: true });
  expect(await json("--kind", "arp", "--clear")).toMatchObject({
    code: 1,
    diagnostics: [{ code: "COMMAND_REFUSED" }],
    byKind: { arp: { status: "read", cleared: false, rows: [{ offeredBytes: "0" }] } },
  });
});

test("the counters are the same through the pager and syslog messages", async () => {
  const read = async (options: object) => (await (await setUp(options)).json("--port", "1/1-3")).byKind;
  const plain = await read({});
  expect(plain.np.rows).toHaveLength(48);
  expect(await read({ refusesPagingCommands: true, syslog: syslogPlaces })).toEqual(plain);
});

test("one unreachable router does not hide the others", async () => {
  const [up, down] = [await startLab({ config: CONFIG }), await startLab({ password: "another" })];
  const device = (name: string, port: number) =>
    `  ${name}: { host: 127.0.0.1, port: ${port}, acceptNewHostKey: true }`;
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:\n${device("a", down.port)}\n${device("b", up.port)}\n` });
  const stats = (...args: string[]) => netiron(["stats", "p.yaml", "--kind", "arp", ...args], { cwd, env: up.env });
  const { code, stdout, output } = await stats("--format", "prometheus");
  expect([code, await promtool(stdout)]).toMatchObject([1, { code: 0 }]);
  expect(stdout).toContain('netiron_up{device="a"} 0\nnetiron_up{device="b"} 1\n');
  expect(stdout).toContain('netiron_arp_offered_bytes_total{device="b"} 0\n');
  expect(output).not.toContain("s3cret");
  expect(await stats("--device", "b")).toMatchObject({ code: 0, stdout: expect.stringMatching(/^b: read\n/) });
});

test.each([
  [["--kind", "hqso"], 'Did you mean "hqos"?'],
  [["--port", "1/1; reload"], "names no ports"],
  [["--label", "site=a"], "An address is one router"],
  [["--clear", "--format", "sarif"], "would lose them"],
])("%j is refused before connecting", async (args, message) => {
  const result = await (await setUp()).stats(...args);
  expect(result).toMatchObject({ code: 1, connections: 0, output: expect.stringContaining(message) });
});

test.each([
  ["1/9", "INVALID_PORT"],
  ["lag edge", "UNKNOWN_LAG"],
])("--port %s, which the router lacks, clears nothing", async (port, code) => {
  const result = await (await setUp()).json("--port", port, "--clear");
  expect(result).toMatchObject({ code: 1, status: "refused", typed: [], diagnostics: [{ code }] });
});

test("other commands refuse the Prometheus format", async () => {
  expect(await netiron(["validate", "test/fixtures/mlx.cfg", "--format", "prometheus"])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('--format prometheus is for "stats"'),
  });
});
