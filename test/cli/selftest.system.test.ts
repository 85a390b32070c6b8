import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { unprobed } from "../../provider/selftest/probes/index.js";
import { platforms } from "../../schema/hardware/catalogue.js";
import { during, edgeConfig, login, startLab, withLines } from "../support/lab.js";
import {
  allFlags,
  findingsIn,
  formIn,
  PORT,
  routerOptions,
  selftest,
  startSelftest,
  stateOf,
} from "../provider/selftest/support.js";

const startMlx = (lines = "") => startLab({ config: withLines(lines, edgeConfig) });

describe.each(platforms)("on %s", (platform) => {
  test("it passes without leaving the port", async () => {
    const lab = await startLab(routerOptions(platform));
    const before = stateOf(lab.router);
    const modes = new Set<string>();
    let previous = "";
    lab.router.fault = (line) => {
      if (["configure terminal", "exit"].includes(previous) && line !== "end") modes.add(line);
      previous = line;
      return undefined;
    };
    const { code, report } = await selftest(lab);
    expect([code, stateOf(lab.router)]).toEqual([0, { ...before, saves: 0 }]);
    expect([...modes]).toEqual([`interface ethernet ${PORT}`]);
    expect(report).toMatchObject({ version: 1, platform, firmware: "5.8.0f", outcome: "passed", beyondPort: false });
    expect(formIn(report, "portShaper").verdict).toBe("taken");
    for (const name of ["policyMap", "multicastShaper"])
      expect(formIn(report, name).skipped[0]?.reason).toContain("--beyond-port");
    expect(formIn(report, "aclPolicer").skipped[0]?.reason).toContain("--acl");
  });

  test("it passes beyond the port, and takes every form that the platform is known to have", async () => {
    const lab = await startLab(routerOptions(platform));
    const before = stateOf(lab.router);
    const forbidden: string[] = [];
    lab.router.fault = (line) => void (/^(write|reload|system-init|extended-qos)/.test(line) && forbidden.push(line));
    const { code, report } = await selftest(lab, ...allFlags);
    expect([code, forbidden, stateOf(lab.router)]).toEqual([0, [], { ...before, saves: 0 }]);
    const known = report.forms.filter(({ form, support }) => support === "yes" && !(form in unprobed));
    expect(known.length).toBeGreaterThan(20);
    expect(known.filter(({ verdict }) => verdict !== "taken")).toEqual([]);
  });
});

test("a router's own QoS is left as it is", async () => {
  const lab = await startLab({ config: readFileSync("test/fixtures/whole-guide.cfg", "utf8") });
  const before = stateOf(lab.router);
  const { code } = await selftest(lab, "--port", "1/4", "--beyond-port", "--vlan", "100", "--acl", "30");
  expect([code, stateOf(lab.router)]).toEqual([0, before]);
});

test("a refusal of a form that the family is not known to have is a finding, and no failure", async () => {
  const { code, report, stdout } = await selftest(await startLab(routerOptions("cer")));
  expect(code).toBe(0);
  expect(formIn(report, "useDei")).toMatchObject({ verdict: "refused", support: "unknown", isFailure: false });
  expect(stdout).toContain("useDei ([no] qos use-dei): refused; no failure");
});

test.each([
  ["refuse", "refused", [expect.stringMatching(/refused/)]],
  ["ignore", "ignored", []],
] as const)("a router that would %s one form gets just that reported", async (fault, verdict, replies) => {
  const lab = await startMlx();
  const before = stateOf(lab.router);
  lab.router.fault = (line) => (line.includes("packet-size-max") ? fault : undefined);
  const { code, report } = await selftest(lab, "--beyond-port");
  expect([code, findingsIn(report), stateOf(lab.router)]).toEqual([1, { wredPacketSize: verdict }, before]);
  expect(formIn(report, "wredPacketSize")).toMatchObject({ evidence: "unverified", trials: [{ replies }] });
  expect(formIn(report, "hqosMatch").verdict).toBe("taken");
});

test("an undo that is refused gives exit code 3 and the commands, and --skip gets past it", async () => {
  const lab = await startMlx();
  lab.router.fault = (line) => (line === "no qos use-dei" ? "refuse" : undefined);
  const { code, stdout, report } = await selftest(lab, "--format", "json");
  const { remaining } = JSON.parse(stdout);
  expect([code, report.outcome, findingsIn(report)]).toEqual([3, "attention", { useDei: "refused" }]);
  expect(remaining).toEqual(["configure terminal", `interface ethernet ${PORT}`, "no qos use-dei", "exit", "end"]);
  lab.router.configure(remaining.slice(1, -1));
  expect(lab.router.runningConfig()).toBe(lab.first);
  expect(await selftest(lab, "--skip", "useDei")).toMatchObject({ code: 0 });
});

test("Ctrl-C undoes the probe under way, and the report has what came before", async () => {
  const lab = await startLab({ config: edgeConfig, latencyMs: 1 });
  const before = stateOf(lab.router);
  const { child, done } = startSelftest(lab, ["--yes", "--beyond-port"], "");
  let atInterruption = "";
  lab.router.fault = (line) => {
    if (line.startsWith("hqos service-policy") && !atInterruption) {
      atInterruption = lab.router.runningConfig();
      child.kill("SIGINT");
    }
    return undefined;
  };
  const { code, stderr, report } = await done;
  expect(atInterruption).toContain("hqos scheduler-policy selftest");
  expect([code, report.outcome, stateOf(lab.router)]).toEqual([1, "stopped", before]);
  expect(stderr).toContain("INTERRUPTED");
  expect([formIn(report, "portShaper").verdict, formIn(report, "hqosBurstOverride").verdict]).toEqual([
    "taken",
    "skipped",
  ]);
});

test("the report is the same in JSON output, and holds nothing of the router's or the user's", async () => {
  const lab = await startMlx("snmp-server community s3cret-community ro");
  const { stdout, text, report, cwd } = await selftest(lab, ...allFlags, "--format", "json", "--log", "dialogue.log");
  expect(JSON.parse(stdout).report).toEqual(report);
  expect(report.module).toBe("ni-mlx-8-port-10g-m");
  expect(text).not.toMatch(
    /pe1|127\.0\.0|192\.0\.2|netops|s3cret|SSH@|Serial|acme|globex|initech|\b(red|web6?|201|410)\b/,
  );
  const ownLines = lab.first.split("\n").filter((line) => line.trim().includes(" ") && line !== "router mpls");
  expect(ownLines.filter((line) => text.includes(`${line}"`))).toEqual([]);
  expect(formIn(report, "vrfPolicer").trials[0]?.appeared[0]).toContain("vrf <vrf> access-group <acl>");
  const log = readFileSync(join(cwd, "dialogue.log"), "utf8");
  expect([log.includes("> qos use-dei"), log.includes(login.enablePassword)]).toEqual([true, false]);
});

test("it shows its lines, and sends none without a yes", async () => {
  const lab = await startMlx();
  const result = await during(lab.router, () => startSelftest(lab, [], "n\n").done);
  expect(result).toMatchObject({ code: 1, typed: [], text: "", stderr: expect.stringContaining("NOT_CONFIRMED") });
  expect(result.stdout).toContain("no qos use-dei");
  expect(await startSelftest(lab, [], "y\n").done).toMatchObject({ code: 0 });
});

test("a port that is enabled while the question waits is left alone", async () => {
  const lab = await startMlx();
  const { child, printed, done } = startSelftest(lab, []);
  await vi.waitUntil(() => printed.stderr.includes("[y/N]"), { timeout: 200_000 });
  lab.router.configure([`interface ethernet ${PORT}`, "enable"]);
  child.stdin.end("y\n");
  const result = await during(lab.router, () => done);
  expect(result).toMatchObject({ code: 1, typed: [], stderr: expect.stringContaining("ROUTER_MOVED") });
});

test.each([
  ["", "1/1", "Port 1/1 is up"],
  ["interface ethernet 1/5\n port-name spare", "1/5", "has configuration"],
  ["", "1/7", "is in a LAG"],
  ['lag "later" static id 2\n ports ethernet 1/4 to 1/6', "1/5", "is in a LAG"],
  ["", "1/2", "is a member of vlan 201"],
  ["router mpls\n vpls other 31\n  vlan 301\n   tagged ethe 1/5", "1/5", "is a member of router mpls > vpls other"],
  ["router mpls\n vll wire 32\n  untag e 1/5", "1/5", "is a member of router mpls > vll wire"],
  ["mirror-port ethernet 1/5", "1/5", "is named in the configuration"],
  ["", "1/9", "has no port 1/9"],
  ["", "9/1", "has no port 9/1"],
  ["", "1/4-5", "is not one port"],
])("with %j, port %s is refused: %s", async (lines, port, message) => {
  const lab = await startMlx(lines);
  const result = await during(lab.router, () => selftest(lab, "--port", port));
  expect(result).toMatchObject({ code: 1, typed: [], text: "", stderr: expect.stringContaining(message) });
});

test("a port that only the router knows to be missing is refused", async () => {
  const lab = await startLab(routerOptions("cer"));
  lab.router.fault = (line) => (line === "interface ethernet 1/30" ? "refuse" : undefined);
  const result = await selftest(lab, "--port", "1/30");
  expect(result).toMatchObject({ code: 1, text: "", stderr: expect.stringContaining("has no port 1/30") });
});

test.each([
  ["--vlan", "300", "has no VLAN 300"],
  ["--acl", "11", "has no numbered IPv4 ACL 11"],
  ["--named-acl", "10", "has no named IPv4 ACL 10"],
  ["--vrf", "a?b", "cannot be typed"],
  ["--layer2-acl", "10", "from 400 to 1399"],
  ["--skip", "usedei", "useDei"],
  ["--out", "missing/report.json", "Cannot write the report"],
  ["--out", ".", "Cannot write the report"],
])("%s %s is refused before anything is typed", async (flag, value, message) => {
  const lab = await startMlx();
  const result = await during(lab.router, () => selftest(lab, flag, value));
  expect(result).toMatchObject({ code: 1, typed: [], stderr: expect.stringContaining(message) });
});

test.each(platforms)("it passes on a new %s, of release 5.6 and with nothing to name", async (platform) => {
  const lab = await startLab({ platform, config: "" });
  const before = stateOf(lab.router);
  const { code, report } = await selftest(lab, "--beyond-port");
  expect([code, report.firmware, stateOf(lab.router)]).toEqual([0, "5.6.0", before]);
});
