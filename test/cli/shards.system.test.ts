import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { shardIndexOf } from "../../provider/fleet/shards/assignment.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { codesOf } from "./support.js";

const names = (count: number) => Array.from({ length: count }, (_, index) => `pe${index + 1}`);

const PROFILES = `version: 1
profiles:
  tariffs:
    policyMaps:
      gold: { cir: 100Mbps, cbs: 1MB }
      idle: { cir: 10Mbps, cbs: 1MB }
  spare:
    policyMaps:
      bronze: { cir: 100, cbs: 1MB }
`;
const SIMULATED = "simulator: {}, platform: mlx";
const WITH_TARIFFS = `${SIMULATED}, profiles: [tariffs]`;
const policer = (rest: string) => `rateLimits: { acme: { port: 1/1, direction: input, ${rest} } }`;

/** Of three shards, pe1 and pe5 are in the first, pe4 in the second, and pe3 and pe8 in the third. */
const FLEET = {
  pe8: `${WITH_TARIFFS}, labels: { role: edge }`,
  pe1: `${WITH_TARIFFS}, labels: { role: edge }`,
  pe4: `${WITH_TARIFFS}, ${policer("policyMap: gold")}`,
  pe5: SIMULATED,
  pe3: `${SIMULATED}, ${policer("rate: 100Mbps, burst: 1MB")}`,
};

const devicesYaml = (devices: Record<string, string>) =>
  `version: 1\ndevices:\n${Object.entries(devices)
    .map(([name, keys]) => `  ${JSON.stringify(name)}: { ${keys} }\n`)
    .join("")}`;

function repoOf(devices: Record<string, string>) {
  const cwd = scratch({ "p/profiles.yaml": PROFILES, "p/devices.yaml": devicesYaml(devices) });
  const env = { NETIRON_STATE_DIR: scratch() };
  const command = (...args: string[]) => netiron(args, { cwd, env });
  const json = async (...args: string[]) => {
    const { code, stdout } = await command(...args, "--format", "json");
    return { code, ...JSON.parse(stdout) };
  };
  const record = async (file: string, shard: string, ...args: string[]) => {
    const result = await command(...args, "--shard", shard, "--format", "shard");
    writeFiles(cwd, { [file]: result.stdout });
    return result;
  };
  const inThree = (...args: string[]) => Promise.all([1, 2, 3].map((i) => record(`${i}.json`, `${i}/3`, ...args)));
  /** Gives what both print in the last format. */
  const expectSameMerged = async (args: string[], formats = ["json"]) => {
    await inThree(...args);
    let printed = "";
    for (const format of formats) {
      const whole = await command(...args, "--format", format);
      const merged = await command("merge", "3.json", "1.json", "2.json", "--format", format);
      expect([merged.code, merged.stdout], format).toEqual([whole.code, whole.stdout]);
      expect(merged.stderr, format).toBe(whole.stderr.replace(/^\[\d+\/\d+\] .*\n/gm, ""));
      printed = merged.stdout;
    }
    return printed;
  };
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  return { cwd, command, json, record, inThree, expectSameMerged, read };
}

describe("a device's shard", () => {
  test("never changes", () => {
    // From another implementation of what docs/reference/formats.md says.
    expect(names(12).map((name) => shardIndexOf(name, 4))).toEqual([3, 4, 1, 4, 2, 2, 4, 1, 1, 4, 2, 1]);
    expect([shardIndexOf("zürich-1", 200), shardIndexOf("ams-pe9", 1000)]).toEqual([152, 649]);
  });

  test.each([2, 3, 4, 10, 16])("spreads 1,000 numbered routers evenly over %i", (count) => {
    const indexes = names(1000).map((name) => shardIndexOf(name, count));
    const sizes = Array.from({ length: count }, (_, i) => indexes.filter((index) => index === i + 1).length);
    expect(Math.min(...sizes)).toBeGreaterThan((0.7 * 1000) / count);
    expect(Math.max(...sizes)).toBeLessThan((1.3 * 1000) / count);
  });
});

describe("--shard", () => {
  test.each(["render", "plan", "stats"])("narrows %s, after names and labels", async (name) => {
    const { json } = repoOf(FLEET);
    const chosen = async (...flags: string[]) => (await json(name, "p", ...flags)).devices.map(({ name }) => name);
    expect(await chosen("--shard", "3/3")).toEqual(["pe8", "pe3"]);
    expect(await chosen("--shard", "3/3", "--label", "role=edge", "--device", "pe?")).toEqual(["pe8"]);
  });

  test.each(["validate", "render", "plan", "drift", "test", "stats", "report"])(
    "may leave %s with nothing to do",
    async (name) => {
      const {
        code,
        diagnostics,
        devices = [],
      } = await repoOf(FLEET).json(name, "p", "--device", "pe1", "--shard", "2/3");
      expect([code, diagnostics, devices]).toEqual([0, [], []]);
    },
  );

  test("hides no mistyped name, and no two devices at one address", async () => {
    const twin = "simulator: { stateFile: one.json }";
    const { json } = repoOf({ pe1: twin, pe3: twin });
    expect(codesOf(await json("plan", "p", "--device", "pe7", "--shard", "2/3"))).toEqual(["error UNKNOWN_DEVICE"]);
    for (const name of ["plan", "stats"])
      expect(codesOf(await json(name, "p", "--shard", "1/3"))).toEqual(["error TWO_OWNERS"]);
  });

  test.each([
    ...["0/4", "5/4", "x", "1/0", "/4", "1.5/4", "1/1001"].map((value) => [
      ["plan", "p", "--shard", value],
      "I from 1 to N",
    ]),
    [["apply", "p", "--shard", "1/2"], "A rollout has no shards"],
    [["plan", "p", "--shard", "1/2", "--out", "plan.json"], "cannot be used with"],
    [["plan", "p", "--shard", "1/2", "--running", "r.cfg"], "cannot be used with"],
    [["test", "r.cfg", "--shard", "1/2"], "--shard goes with a policy"],
    [["stats", "ssh://127.0.0.1:1", "--shard", "1/2"], "An address is one router"],
    [["render", "p", "--format", "shard"], '--format shard is for "plan", "drift", "validate"'],
  ])("refuses %j", async (args, reason) => {
    const refusal = { code: 1, stdout: "", stderr: expect.stringContaining(reason) };
    expect(await repoOf(FLEET).command(...args)).toMatchObject(refusal);
  });
});

describe("merged shards equal one run", () => {
  test("of plan, where a profile's map is unused in some shards or in all", async () => {
    const { expectSameMerged, read } = repoOf(FLEET);
    const { devices, diagnostics } = JSON.parse(await expectSameMerged(["plan", "p"], ["text", "markdown", "json"]));
    expect(devices.map(({ name }) => name)).toEqual(Object.keys(FLEET));
    const unusedIn = (found) => found.filter(({ code }) => code === "UNUSED").map(({ subject }) => subject);
    expect(unusedIn(JSON.parse(read("1.json")).diagnostics)).toEqual(['PolicyMap "gold"', 'PolicyMap "idle"']);
    expect(unusedIn(diagnostics)).toEqual(['PolicyMap "idle"']);
  });

  test("of drift, with its annotations", async () => {
    const printed = await repoOf(FLEET).expectSameMerged(["drift", "p"], ["sarif", "github"]);
    expect(printed.match(/title=DRIFT/g)).toHaveLength(4);
  });

  test("of validate, with a profile that no device has and a running configuration", async () => {
    const { cwd, expectSameMerged } = repoOf(FLEET);
    writeFiles(cwd, { "r.cfg": "hostname pe9\n" });
    const printed = await expectSameMerged(["validate", "p", "r.cfg"], ["json", "text"]);
    expect([printed.match(/PolicyMap "bronze"/g)?.length, printed.match(/^r\.cfg/gm)?.length]).toEqual([1, 1]);
  });

  test("where all routers of one shard are skipped, or all of every shard", async () => {
    const args = ["plan", "p", "--skip-unreachable"];
    const some = JSON.parse(await repoOf({ pe1: SIMULATED, pe4: "platform: mlx" }).expectSameMerged(args));
    expect(some).toMatchObject({ devices: [{ name: "pe1" }], failed: [{ name: "pe4", status: "unreachable" }] });
    expect(JSON.parse(await repoOf({ pe4: "platform: mlx" }).expectSameMerged(args)).devices).toEqual([]);
  });

  test.each([
    ["UNKNOWN_KEY", { ...FLEET, pe5: `${SIMULATED}, ${policer("rate: 1Mbps, brust: 1MB")}` }],
    ["UNKNOWN_PROFILE", { ...FLEET, pe5: `${SIMULATED}, profiles: [tarifs]` }],
    ["TWO_OWNERS", { pe1: "simulator: { stateFile: one.json }", pe3: "simulator: { stateFile: one.json }" }],
    ["UNKNOWN_DEVICE", {}],
  ])("that %s stops", async (expected, devices) => {
    const repo = repoOf(devices);
    if (Object.keys(devices).length === 0) writeFiles(repo.cwd, { "p/devices.yaml": "version: 1\n" });
    const printed = JSON.parse(await repo.expectSameMerged(["plan", "p"]));
    expect(codesOf(printed).filter((found) => found.startsWith("error"))).toEqual([`error ${expected}`]);
  });
});

test("a set that is not one whole run fails, and its comment shows no result", async () => {
  const { cwd, command, record, inThree, read } = repoOf({ pe1: SIMULATED, pe3: SIMULATED, pe4: SIMULATED });
  await inThree("drift", "p");
  expect(await command("merge", "1.json", "2.json", "3.json")).toMatchObject({ code: 0 });
  await record("of-four.json", "3/4", "drift", "p");
  await record("plan.json", "3/3", "plan", "p");
  await record("pruning.json", "3/3", "drift", "p", "--prune");
  writeFiles(cwd, { "p/devices.yaml": devicesYaml({ pe1: WITH_TARIFFS, pe3: SIMULATED, pe4: SIMULATED }) });
  await record("later.json", "3/3", "drift", "p");
  const third = JSON.parse(read("3.json"));
  writeFiles(cwd, {
    "empty.json": "",
    "cut.json": read("3.json").slice(0, -20),
    "emptied.json": JSON.stringify({ ...third, plans: [] }),
    "silent.json": JSON.stringify({ ...third, outcome: "aborted" }),
    "newer.json": JSON.stringify({ ...third, version: 2 }),
  });

  const cases: [string[], RegExp][] = [
    [[], /SHARD_MISSING: There is no result of shard 3\/3, so nothing is known of pe3\./],
    [["3.json", "2.json"], /2.json: error SHARD_REPEATED/],
    [["of-four.json"], /SHARD_FOREIGN: It is shard 3\/4/],
    [["plan.json"], /SHARD_FOREIGN: It is a result of "plan"/],
    [["pruning.json"], /SHARD_FOREIGN: .* other options/],
    [["later.json"], /SHARD_FOREIGN: .* another policy/],
    [["absent.json"], /absent.json: error FILE_UNREADABLE/],
    [["newer.json"], /NEWER_FORMAT/],
    ...["empty", "cut", "emptied", "silent"].map((name): [string[], RegExp] => [[`${name}.json`], /NOT_A_SHARD/]),
  ];
  for (const [files, reason] of cases) {
    const { code, stdout } = await command("merge", "1.json", "2.json", ...files, "--format", "markdown");
    expect([code, stdout.split("\n")[0]], files.join()).toEqual([1, "## netiron merge: failed"]);
    expect(stdout).toMatch(reason);
    expect(stdout).not.toContain("No changes");
  }
});

test("a shard's result holds no password from a line that it quotes", async () => {
  const { stdout } = await repoOf({ pe1: "host: 127.0.0.1, password: hunter2" }).record("1.json", "1/1", "plan", "p");
  expect(stdout).toMatch(/CREDENTIAL_IN_POLICY.*password: \(hidden\)/);
  expect(stdout).not.toContain("hunter2");
});

test("text in a shard's result stays text in the comment", async () => {
  const odd = "::error::x | `` ``` <img src=x> [a](b) @all\n/merge";
  const { cwd, command, record, read } = repoOf({ [odd]: FLEET.pe4 });
  await record("1.json", "1/1", "plan", "p");
  const isFree = (key: string) => !["command", "outcome", "severity", "code"].includes(key);
  const everywhere = JSON.parse(read("1.json"), (key, value) =>
    typeof value === "string" && isFree(key) ? odd : value,
  );
  writeFiles(cwd, { "1.json": JSON.stringify(everywhere) });

  const { code, stdout } = await command("merge", "1.json", "--format", "markdown");
  const html = new MarkdownIt({ html: true, linkify: true }).render(stdout);
  expect([code, html.match(/<td>/g)?.length]).toEqual([0, 3]);
  expect(html.replace(/<code[^]*?<\/code>/g, "")).not.toMatch(/img|<a |@all|merge/);
  expect(html).not.toContain("<img");
  expect((await command("merge", "1.json", "--format", "github")).output).not.toMatch(/^\s*::error/m);
});

test.each(readdirSync("test/fixtures/shards"))("shards of format %s are merged", async (version) => {
  const cwd = `test/fixtures/shards/${version}`;
  const { code, stdout } = await netiron(["merge", "shard-1.json", "shard-2.json", "--format", "json"], { cwd });
  const merged = JSON.parse(stdout);
  expect([code, codesOf(merged), merged.failed]).toEqual([
    1,
    ["error NO_ADDRESS", "warning UNUSED", "warning UNKNOWN_VLAN"],
    [{ name: "pe4", status: "unreachable" }],
  ]);
  expect(merged.devices.map(({ name, steps }) => [name, steps.length])).toEqual([
    ["pe1", 2],
    ["pe2", 3],
    ["pe3", 0],
  ]);
  expect(merged.devices[1].commands).toContain("rate-limit input vlan-id 100 policy-map gold");
});
