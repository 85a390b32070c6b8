import { describe, expect, test } from "vitest";
import { baseConfig, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { setUp } from "./support.js";

const policy = (body: string) => `version: 1\ndevices:\n  pe1:\n    platform: mlx\n${body.replace(/^/gm, "    ")}\n`;
const table = (rows: Record<number, string>, more = "") =>
  `rateLimitTables:\n  t: { port: 1/5, direction: input, ${more} vlans: ${JSON.stringify(rows).replaceAll('"', "")} }`;
const row = (megabits: number) => `{ rate: ${megabits}Mbps, burst: 1MB }`;
const rowsFor = (vlans: number[], value: string) => Object.fromEntries(vlans.map((vlan) => [vlan, ` ${value}`]));

const bare = baseConfig.replaceAll("tagged ethe 1/1 ethe 1/3", "$& ethe 1/5");

/** Plans `wanted` against a router that has `held`. */
async function planner(wanted: string, held?: string) {
  const cwd = scratch({ "p.yaml": policy(wanted), "held.yaml": policy(held ?? "") });
  const { stdout } = await netiron(["render", "held.yaml"], { cwd });
  const config = scratch({ "r.cfg": held ? withLines(stdout.trimEnd(), bare) : bare });
  return (...flags: string[]) => netiron(["plan", "p.yaml", "--running", `${config}/r.cfg`, ...flags], { cwd });
}

const times = (text: string, part: string) => text.split(part).length - 1;
const unknownVlans = [901, 902, 903, 904, 905];

describe("rounding", () => {
  test("is told once, and only for the rows that change", async () => {
    const held = { ...rowsFor([100, 200], row(100)), ...rowsFor([300], row(20)) };
    const plan = await planner(table({ ...held, ...rowsFor([901, 902], row(100)) }), table(held));
    const { output } = await plan();
    expect(output).toContain(
      "Rounded, since a policer counts in steps of 8144 bit/s:\n  100Mbps runs at 99992032 bit/s\n\n",
    );
    expect([times(output, "8144"), times(output, "RATE_ROUNDED"), times(output, "19993520")]).toEqual([1, 0, 0]);
    expect((await plan("--verbose")).stderr).toMatch(/RATE_ROUNDED.*20Mbps/);
    expect((await plan("--format", "json")).stdout).toMatch(/RATE_ROUNDED[^]*20Mbps/);
  });

  test("is not told where nothing changes, or where it is silenced", async () => {
    const same = table(rowsFor([100], row(100)));
    expect((await (await planner(same, same))()).output).toBe("pe1: no changes\n");
    const silenced = await planner(table(rowsFor([100], row(100)), "silence: [RATE_ROUNDED],"));
    expect((await silenced()).output).not.toMatch(/round/i);
  });
});

test("a repeated warning is told once and counted; --verbose lists all, and --quiet none", async () => {
  const plan = await planner(table(rowsFor(unknownVlans, row(100))));
  const [normal, verbose, quiet] = [await plan(), await plan("--verbose"), await plan("--quiet")];
  expect(times(normal.stderr, "UNKNOWN_VLAN")).toBe(1);
  expect(normal.stderr).toContain('  4 more like this: pe1 RateLimitTable "t". --verbose lists them.\n');
  expect(times(verbose.stderr, "UNKNOWN_VLAN")).toBe(5);
  expect(quiet).toMatchObject({ code: 0, stderr: "" });
  expect(quiet.stdout).toContain("rate-limit input vlan-id 905");
  expect(quiet.stdout).not.toContain("Rounded");
  expect(times((await plan("--quiet", "--format", "json")).stdout, "UNKNOWN_VLAN")).toBe(5);
  expect((await plan("--quiet", "--verbose")).code).toBe(1);
});

test("every error is told, even with --quiet", async () => {
  const plan = await planner(table(rowsFor([100, 200, 300], "{ rate: 1Mbps, burst: lots }")));
  for (const flags of [[], ["--quiet"]]) expect(times((await plan(...flags)).stderr, ": error ")).toBe(3);
});

test("one effect on many policers is counted, and a different one is not hidden by it", async () => {
  const plan = await planner(
    table({ ...rowsFor(unknownVlans, row(200)), ...rowsFor([906], row(1)) }),
    table(rowsFor([...unknownVlans, 906], row(100))),
  );
  const { stdout } = await plan();
  expect(stdout).toMatch(
    /VLAN 903 on 1\/5: peak 100 to 200 Mbit\/s\n +and so on, 5 in all: peak 100 to 200 Mbit\/s. --verbose/,
  );
  expect(stdout).toMatch(/VLAN 906 on 1\/5: peak 100 Mbit\/s to 994 kbit\/s\n/);
  expect(times(stdout, "100 to 200")).toBe(4);
  expect(times((await plan("--verbose")).stdout, "100 to 200")).toBe(5);
  expect((await plan("--quiet")).stdout).not.toContain("Effect on traffic");
});

test("the question has a recap of what is removed, warned of and saved, also with --quiet", async () => {
  const { command, router, lab } = await setUp("prune: true", {
    config: withLines("interface ethernet 1/5\n rate-limit input 814400 64000"),
  });
  router.configure(["hostname unsaved"]);
  const before = router.runningConfig();
  for (const flags of [[], ["--quiet"], ["--format", "json"]]) {
    const { code, stderr } = await command(["apply", "p.yaml", ...flags], "n\n");
    expect(stderr).toContain(
      [
        "Recap: 2 changes on 1 router.",
        "  pe1  2 changes; removes 1 object; leaves traffic without its policer or shaper",
        "1 warning: UNSAVED_CHANGES.",
        'Each router is read back, and then saved with "write memory".',
        "Apply this to 1 router? [y/N] ",
      ].join("\n"),
    );
    expect(stderr).toContain("hostname");
    expect(code).toBe(1);
  }
  expect((await command(["apply", "p.yaml", "--no-save"], "n\n")).stderr).toContain("Nothing is saved.\nApply");
  expect([router.runningConfig(), lab.router.activity.saves]).toEqual([before, 0]);
});

test("warnings with one code and different causes are both told", async () => {
  const plan = await planner(table({ 100: " { rate: 0bps, burst: 1MB }", 200: " { rate: 1Mbps, burst: 0B }" }));
  expect(times((await plan()).stderr, "warning ZERO_POLICER")).toBe(2);
});

test("--quiet keeps drift's annotation, which is its result", async () => {
  const cwd = scratch({ "p.yaml": policy(table(rowsFor([100], row(100)))), "r.cfg": baseConfig });
  const { stdout } = await netiron(["drift", "p.yaml", "--running", "r.cfg", "--format", "github", "--quiet"], { cwd });
  expect(stdout.match(/^::\w+ .*title=\w+/gm)).toEqual([expect.stringMatching(/^::warning .*DRIFT/)]);
});

test("the recap names the router that changes, however many are left out", async () => {
  const gone = Array.from({ length: 25 }, (_, index) => `  gone${index}: { simulator: { config: missing.cfg } }\n`);
  const cwd = scratch({ "p.yaml": policy(`simulator: {}\n${table(rowsFor([100], row(100)))}`) + gone.join("") });
  const { stderr } = await netiron(["apply", "p.yaml", "--skip-unreachable"], { cwd });
  expect(stderr).toMatch(/Recap: 1 change on 1 router.\n {2}pe1 {2}1 change\nLeft out.*gone0, .* and 5 more/);
});
