import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { compileDialect } from "../../provider/config/dialect/entries.js";
import { namedSpellings } from "../../simulator/spelling/named.js";
import { PORT, selftest, startSelftest, stateOf } from "../provider/selftest/support.js";
import { during, edgeConfig, type Lab, startLab, withLines } from "../support/lab.js";
import { CLI, start } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const SHAPER = "qos shaper priority {priority} {rate}";
const NAMED_SHAPER = "qos shaper priority {priority} rate {rate}";

const netiron = (lab: Lab, cwd: string, ...args: string[]) =>
  start(process.execPath, [CLI, ...args], { cwd, env: lab.env, input: "" }).done;

function fileWith(text?: string) {
  const file = join(scratch(), "mlx.yaml");
  if (text !== undefined) writeFileSync(file, text);
  return file;
}

test("after learning once, import, plan, apply, drift and trace work", async () => {
  const own = "policy-map gold\n  cir 8144000 cbs 20000\n!\ninterface ethernet 1/1\n qos shaper priority 7 5000000";
  const spellings = (["shaper-rate", "color-blind", "multicast-block", "dp"] as const).flatMap(
    (name) => namedSpellings[name],
  );
  const lab = await startLab({ config: withLines(own, edgeConfig), spellings });
  const [before, cwd] = [stateOf(lab.router), scratch()];
  const file = join(cwd, "mlx.yaml");
  const learned = await selftest(lab, "--beyond-port", "--learn", file);
  expect([learned.code, stateOf(lab.router)]).toEqual([0, before]);
  expect(learned.stdout).toContain(`    dialect: ${file}`);
  expect(learned.stdout).toMatch(/Not tried.*aclPolicer.*--acl/s);
  const text = readFileSync(file, "utf8");
  expect(text).toMatch(/^# .*MLX, firmware 5\.8\.0f/);
  expect(text).not.toMatch(/pe1|127\.0|netops|s3cret|gold/);
  expect(parse(text).spellings).toContainEqual({ ours: SHAPER, prints: NAMED_SHAPER, takes: NAMED_SHAPER });
  expect(learned.report.dialect).toMatchObject({ learned: parse(text).spellings, gaps: [] });

  const imported = await netiron(lab, cwd, "import", `ssh://127.0.0.1:${lab.port}`, "--dialect", "mlx.yaml");
  expect([imported.code, imported.stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  expect(imported.stdout).toContain("dialect: mlx.yaml");
  writeFileSync(join(cwd, "policy.yaml"), imported.stdout);
  expect(await netiron(lab, cwd, "drift", "policy.yaml")).toMatchObject({ code: 0 });

  writeFileSync(join(cwd, "policy.yaml"), imported.stdout.replace("5Mbps", "7Mbps"));
  expect((await netiron(lab, cwd, "plan", "policy.yaml")).stdout).toContain("qos shaper priority 7 rate 7000000");
  expect(await netiron(lab, cwd, "drift", "policy.yaml")).toMatchObject({ code: 2 });
  expect(await netiron(lab, cwd, "apply", "policy.yaml", "--yes")).toMatchObject({ code: 0 });
  expect(lab.router.startupConfig()).toMatch(/qos shaper priority 7 rate 70\d{5}\n/);
  expect(await netiron(lab, cwd, "drift", "policy.yaml")).toMatchObject({ code: 0 });

  writeFileSync(join(cwd, "router.cfg"), lab.router.runningConfig());
  const packet = ["--in", "1/3", "--out", "1/1", "--vlan", "100", "--pcp", "7"];
  const traced = await netiron(lab, cwd, "trace", "policy.yaml", "--running", "router.cfg", ...packet);
  expect(traced).toMatchObject({ code: 0, stdout: expect.stringContaining("shaped to 7.01 Mbit/s"), stderr: "" });
});

test("a refused spelling gets the router's help, and an entry written from that is proven", async () => {
  const lab = await startLab({ config: edgeConfig, spellings: namedSpellings["shaper-rate-only"] });
  const [before, file] = [stateOf(lab.router), fileWith()];
  const refused = await selftest(lab, "--learn", file);
  expect([refused.code, parse(readFileSync(file, "utf8"))]).toEqual([1, { version: 1, spellings: [] }]);
  expect(refused.report.forms.find(({ form }) => form === "priorityShaper")?.trials[0]).toMatchObject({
    verdict: "refused",
    replies: ["Invalid input -> 500000000", "Type ? for a list"],
    help: { after: "qos shaper priority 2", offers: [expect.stringMatching(/^rate\b/)] },
    ours: SHAPER,
    under: "port",
  });
  expect(refused.stdout).toMatch(/help: +qos shaper priority 2 \?\n +rate/);
  expect(refused.stdout).toContain(`ours:    "${SHAPER}"`);

  const unused = { ours: "rl-cpu-copy {priority} {rate}", prints: "cpu-copy {priority} {rate}" };
  const spellings = [{ ours: SHAPER, prints: NAMED_SHAPER, takes: NAMED_SHAPER }, unused];
  const proven = await selftest(lab, "--dialect", fileWith(JSON.stringify({ version: 1, spellings })));
  expect([proven.code, proven.report.dialect?.unexercised, stateOf(lab.router)]).toEqual([0, [unused], before]);
  expect(proven.stdout).toContain("no qos shaper priority 2 rate 600");
  expect(proven.stdout).toMatch(/No probe exercised these entries.*\n +"rl-cpu-copy/);
  expect(proven.text).toContain('"qos shaper priority 2 rate 500000000"');
});

test("learning adds to a file, and keeps its entries and comments", async () => {
  const spellings = [...namedSpellings["shaper-rate-only"], ...namedSpellings.dp];
  const lab = await startLab({ config: edgeConfig, spellings });
  const written = `# Ours.\nversion: 1\nspellings:\n  # From the help.\n  - ours: ${SHAPER}\n    takes: ${NAMED_SHAPER} # sic\n`;
  const file = fileWith(written);
  expect(await selftest(lab, "--learn", file)).toMatchObject({ code: 0 });
  const text = readFileSync(file, "utf8");
  expect(text.slice(0, written.length)).toBe(written);
  expect(parse(text).spellings).toMatchObject([
    { takes: NAMED_SHAPER, prints: NAMED_SHAPER },
    { prints: "dp {dp}" },
    { prints: "dp force" },
  ]);
  const again = await selftest(lab, "--learn", file);
  expect([again.code, readFileSync(file, "utf8")]).toEqual([0, text]);
  expect(again.stdout).toContain("Nothing new was learned.");
});

test.each([
  ["a policy", "version: 1\ndevices: {}\n", "correct this file or name another"],
  ["a dialect with a mistake", "version: 1\nspellings:\n  - ours: qos shapr\n    prints: x\n", "mlx.yaml:3"],
  ["other text", "my notes\n", "holds no dialect"],
])("%s at that path is refused, and stays", async (_, text, message) => {
  const [lab, file] = [await startLab(), fileWith(text)];
  const result = await during(lab.router, () => selftest(lab, "--learn", file));
  expect(result).toMatchObject({ code: 1, connections: 0, stderr: expect.stringContaining(message) });
  expect(readFileSync(file, "utf8")).toBe(text);
});

test.each([
  ["missing/mlx.yaml", "Cannot write the dialect"],
  [".", "Cannot write the dialect"],
  ["netiron-selftest.json", "the same file as --out"],
])("--learn %s is refused before the login", async (file, message) => {
  const lab = await startLab();
  const result = await during(lab.router, () => selftest(lab, "--learn", file));
  expect(result).toMatchObject({ code: 1, connections: 0, stderr: expect.stringContaining(message) });
});

test("the question says that probes are sent again, and a no writes nothing", async () => {
  const [lab, file] = [await startLab(), fileWith()];
  const result = await during(lab.router, () => startSelftest(lab, ["--learn", file], "n\n").done);
  expect(result).toMatchObject({ code: 1, typed: [], stderr: expect.stringContaining("send them again") });
  expect(existsSync(file)).toBe(false);
});

test("a file that is edited during the run is not overwritten", async () => {
  const [lab, file] = [await startLab({ config: edgeConfig, spellings: namedSpellings.dp }), fileWith()];
  lab.router.fault = (line) => void (line === "qos use-dei" && writeFileSync(file, "# mine\n"));
  const { code, stderr, report } = await selftest(lab, "--learn", file);
  expect([code, readFileSync(file, "utf8"), report.dialect?.learned.length]).toEqual([1, "# mine\n", 2]);
  expect(stderr).toContain("changed during the run");
});

test("a second Ctrl-C lists what is left", async () => {
  const [lab, file] = [await startLab({ config: edgeConfig }), fileWith()];
  const { child, printed, done } = startSelftest(lab, ["--yes", "--learn", file, "--format", "json"], "");
  let isHung = false;
  lab.router.fault = (line) => {
    isHung ||= line === "no qos use-dei";
    return isHung ? "hang" : undefined;
  };
  await vi.waitUntil(() => isHung, { timeout: 200_000 });
  // One that follows the first at once is taken for its echo.
  await vi.waitUntil(() => printed.stderr.includes("at once") || !child.kill("SIGINT"), {
    timeout: 200_000,
    interval: 300,
  });
  const { code, stdout, report } = await done;
  expect([code, report.outcome, existsSync(file)]).toEqual([3, "attention", false]);
  expect(JSON.parse(stdout).remaining).toEqual([
    "configure terminal",
    `interface ethernet ${PORT}`,
    "no qos use-dei",
    "exit",
    "end",
  ]);
});

test("the manual's dialects are valid", () => {
  const files = [...readFileSync("docs/tasks/dialects.md", "utf8").matchAll(/```yaml\n(.*?)```/gs)]
    .map(([, text]) => parse(text))
    .filter((file) => "spellings" in file);
  expect(files.map((file) => compileDialect(file).problems)).toEqual([[], []]);
});
