import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkDialect, loadDialect } from "../../../../provider/config/dialect/dialect-file.js";
import { renderConfig } from "../../../../provider/plan/plan.js";
import { parseRunningConfig } from "../../../../provider/config/running-config.js";
import { namedSpellings } from "../../../../simulator/spelling/named.js";
import { codesOf, POLICER, setUp } from "../../../cli/support.js";
import { netiron } from "../../../support/process.js";
import { scratch, writeFiles } from "../../../support/scratch.js";

const SAMPLE = "test/fixtures/dialects/v1";
const fileWith = (...lines: string[]) => `version: 1\nspellings:\n${lines.map((line) => `  ${line}\n`).join("")}`;
const SHAPER = "- ours: qos shaper priority {priority} {rate}";
const NAMED = "qos shaper priority {priority} rate {rate}";
const ownSpelling = fileWith(SHAPER, `  prints: ${NAMED}`, `  takes: ${NAMED}`);

test("a dialect of version 1 reads its router, and keeps its fingerprint", () => {
  const dialect = loadDialect(`${SAMPLE}/dialect.yaml`);
  const running = parseRunningConfig(readFileSync(`${SAMPLE}/router.cfg`, "utf8"), { file: "r.cfg", dialect });
  expect(running.surroundings.unread).toEqual([]);
  expect(renderConfig(running.qos).map((line) => line.trim())).toEqual(
    expect.arrayContaining([
      ...["priority 5", POLICER, "qos shaper 2000000000", "qos shaper priority 7 500000000"],
      "policy-map multicast tv cir 5000 priority 4",
    ]),
  );
  expect(dialect.fingerprint).toBe("3b733cdddb14bd393d5e74b8cc7acfde47b712999353bda94146ddb4420f2f68");
});

test.each<[string, string, number, string, string]>([
  [
    "a line that is not ours",
    fileWith("- ours: qos shapr {rate}", "  prints: x {rate}"),
    3,
    "INVALID_DIALECT",
    'Did you mean "qos shaper {rate}"',
  ],
  ["an unknown operand", fileWith(SHAPER, "  prints: shape {priority} {speed}"), 4, "INVALID_DIALECT", "{speed}"],
  ["a missing operand", fileWith(SHAPER, "  takes: shape {rate}"), 4, "INVALID_DIALECT", "{priority} is missing"],
  ["a scale of 0", fileWith(SHAPER, "  prints: shape {priority} {rate/0}"), 4, "INVALID_DIALECT", "{rate/0}"],
  ["an open brace", fileWith(SHAPER, "  prints: shape {priority} {rate"), 4, "INVALID_DIALECT", "brace"],
  ["an open bracket", fileWith(SHAPER, "  prints: shape [{priority} {rate}"), 4, "INVALID_DIALECT", "bracket"],
  ["the help key", fileWith(SHAPER, "  takes: shape {priority} {rate} ?"), 4, "INVALID_DIALECT", "never typed"],
  ["a reload", fileWith(SHAPER, '  takes: "shape {priority} {rate}\\nreload"'), 4, "INVALID_DIALECT", "reload"],
  ["the wrong block", fileWith(SHAPER, "  under: vlan", `  prints: ${NAMED}`), 4, "INVALID_DIALECT", "Write port"],
  ["an entry that says nothing", fileWith(SHAPER), 3, "INVALID_DIALECT", "prints, takes or both"],
  [
    "a line twice",
    fileWith(SHAPER, `  prints: ${NAMED}`, SHAPER, `  takes: ${NAMED}`),
    5,
    "INVALID_DIALECT",
    "entry 1",
  ],
  [
    "two lines printed alike",
    fileWith("- ours: qos shaper {rate}", "  prints: x {rate}", "- ours: drop-precedence {dp}", "  prints: x {dp}"),
    6,
    "INVALID_DIALECT",
    "printed alike",
  ],
  ["a misspelt key", fileWith(SHAPER, `  print: ${NAMED}`), 4, "UNKNOWN_KEY", "prints"],
  ["a later version", "version: 2\nspellings: []\n", 1, "NEWER_FORMAT", "version 2"],
])("%s is an error with its file and line", (_, text, line, code, words) => {
  const file = join(scratch({ "d.yaml": text }), "d.yaml");
  const found = checkDialect(file);
  expect(found).toMatchObject([{ severity: "error", code, position: { file, line } }]);
  expect(`${found[0].message} ${found[0].hint}`).toContain(words);
  expect(() => loadDialect(file)).toThrow(found[0].message);
});

describe("a device's dialect", () => {
  const policy = "dialect: mlx.yaml\n    portShapers: { s: { ports: [1/2], priorities: { 7: 500Mbps } } }";
  const LINE = "qos shaper priority 7 rate 500000000";

  /** The policy and its dialect are in one folder, below the one that the command runs in. */
  async function inFolder(dialect = ownSpelling) {
    const setup = await setUp(policy, { spellings: namedSpellings["shaper-rate-only"] });
    writeFiles(setup.cwd, { "qos/p.yaml": readFileSync(join(setup.cwd, "p.yaml"), "utf8"), "qos/mlx.yaml": dialect });
    return setup;
  }

  test("is shown, typed and read by every command", async () => {
    const { json, command, router, cwd, lab } = await inFolder();
    expect((await json("plan", "qos")).devices[0]).toMatchObject({
      commands: expect.arrayContaining([LINE]),
      undo: expect.arrayContaining([`no ${LINE}`]),
    });
    expect((await command(["render", "qos"])).stdout).toContain(LINE);
    expect([(await json("apply", "qos", "--yes")).code, router.startupConfig()]).toEqual([
      0,
      expect.stringContaining("qos shaper priority 7 rate 500207693"),
    ]);
    const drift = await json("drift", "qos");
    expect([drift.code, codesOf(drift)]).toEqual([0, []]);

    writeFiles(cwd, { "r.cfg": router.runningConfig() });
    expect((await json("drift", "qos", "--running", "r.cfg")).code).toBe(0);
    const flag = ["--dialect", "qos/mlx.yaml"];
    expect([(await json("validate", "r.cfg")).code, (await json("validate", "r.cfg", ...flag)).code]).toEqual([1, 0]);
    const traced = await command(["trace", "r.cfg", ...flag, "--in", "1/1", "--out", "1/2"]);
    expect([traced.code, traced.stderr]).toEqual([0, ""]);
    for (const source of ["r.cfg", `ssh://127.0.0.1:${lab.port}`]) {
      const [device] = Object.values((await json("import", source, ...flag)).policy.devices);
      expect(device).toMatchObject({ dialect: "qos/mlx.yaml", portShapers: expect.any(Object) });
    }
  });

  test("binds a plan file", async () => {
    const { json, cwd } = await inFolder();
    await json("plan", "qos", "--out", "plan.json");
    writeFiles(cwd, { "qos/mlx.yaml": ownSpelling + "  - { ours: qos use-dei, prints: use-dei }\n" });
    const refused = await json("apply", "--plan", "plan.json", "--yes");
    expect([refused.code, refused.typed, codesOf(refused)]).toEqual([1, [], ["error PLAN_MISMATCH"]]);

    writeFiles(cwd, { "qos/mlx.yaml": `# Only a comment is new.\n${ownSpelling}` });
    expect((await json("apply", "--plan", "plan.json", "--yes")).code).toBe(0);
  });

  test("with mistakes has them all reported, and no router is reached", async () => {
    const { json } = await inFolder(fileWith("- ours: nonsense", "  prints: x", SHAPER, "  takes: x"));
    for (const args of [
      ["validate", "qos"],
      ["validate", "qos/mlx.yaml"],
      ["apply", "qos", "--yes"],
    ]) {
      const { code, connections, diagnostics } = await json(...args);
      const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ file, line }) => [file, line]);
      expect([code, connections, errors]).toEqual([1, 0, [3, 6].map((line) => ["qos/mlx.yaml", line])]);
    }
  });

  test("that is missing is an error at the line that names it", async () => {
    const cwd = scratch({ "p.yaml": "version: 1\ndevices:\n  pe1:\n    platform: mlx\n    dialect: gone.yaml\n" });
    const { code, output } = await netiron(["validate", "p.yaml"], { cwd });
    expect([code, output]).toEqual([1, expect.stringMatching(/p\.yaml:5.*FILE_UNREADABLE.*gone\.yaml/)]);
  });
});
