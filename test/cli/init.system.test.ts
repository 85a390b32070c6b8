import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { linkPackages } from "../../scripts/stage.js";
import { ensurePythonTool, pythonTools } from "../../scripts/tools/python-tools.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import { netiron, run } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch } from "../support/scratch.js";

async function init(flags: string[] = [], existing = {}) {
  const cwd = scratch(existing);
  const { code, stdout } = await netiron(["init", "--package", "file:x.tgz", "--format", "json", ...flags], { cwd });
  expect(code).toBe(0);
  const { files, diagnostics } = JSON.parse(stdout) as { files: string[]; diagnostics: { code: string }[] };
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  return {
    cwd,
    files,
    read,
    codes: diagnostics.map(({ code }) => code),
    policy: () => loadPolicy([join(cwd, "policies")]),
  };
}

test("a new repo works at once, with the command and with Pulumi, and a second init loses nothing", async () => {
  const cwd = scratch({ "README.md": "ours" });
  expect(await netiron(["init"], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("README.md: warning FILE_KEPT"),
  });
  expect((await netiron(["validate", "policies"], { cwd })).stdout).toContain("0 errors, 0 warnings");

  linkPackages(cwd);
  for (const file of ["policies/devices/lab.yaml", "policies/profiles/common.yaml"]) {
    const schema = /\$schema=(.*)/.exec(readFileSync(join(cwd, file), "utf8"))?.[1] ?? "missing";
    expect(existsSync(join(cwd, file, "..", schema))).toBe(true);
  }
  await new Project(cwd).succeed("up");
  expect(await netiron(["drift", "policies"], { cwd })).toMatchObject({ code: 0 });

  rmSync(join(cwd, "policies/devices/lab.yaml"));
  expect(JSON.parse((await netiron(["init", "--format", "json"], { cwd })).stdout).files).toEqual([]);
  expect(readFileSync(join(cwd, "README.md"), "utf8")).toBe("ours");
});

test("a new repo has state and guards, does not prune, and can be applied before it has a remote", async () => {
  const { cwd, files, read, policy } = await init();
  expect(policy()).toMatchObject({
    state: { git: "origin", branch: "netiron-state" },
    devices: [{ prune: false, guards: { maxRateCutPercent: 50 } }],
  });
  expect(files.filter((file) => /prune/i.test(read(file)))).toEqual([]);
  expect(JSON.parse(read("package.json")).scripts).toMatchObject({
    history: "netiron history policies",
    rollback: "netiron rollback policies",
    pull: "netiron pull policies",
  });
  expect(await netiron(["apply", "policies", "--yes"], { cwd })).toMatchObject({ code: 0 });
  expect(await netiron(["drift", "policies"], { cwd })).toMatchObject({ code: 0 });
});

describe("in a folder that has policies", () => {
  const ours = (more = "") => ({ "policies/ours.yaml": `{ version: 1, ${more} devices: { pe1: { simulator: {} } } }` });

  test.each([
    ["", { git: "origin" }, 50],
    ["guards: { maxRateCutPercent: 10 },", { git: "origin" }, 10],
    ["state: { git: backup },", { git: "backup" }, 50],
  ])("with %j, init adds only the settings that they lack", async (more, state, maxRateCutPercent) => {
    const { policy, codes } = await init([], ours(more));
    expect(policy()).toMatchObject({
      state,
      devices: [{ name: "pe1", guards: { maxRateCutPercent } }],
      diagnostics: [],
    });
    expect(codes).toEqual([]);
  });

  test("it adds nothing to policies that have both", async () => {
    const { cwd } = await init([], ours("state: { git: origin }, guards: {},"));
    expect(readdirSync(join(cwd, "policies"))).toEqual(["ours.yaml"]);
  });

  test("it adds no state under a pipeline that may not be able to push it, and says so", async () => {
    const { policy, codes } = await init([], { ...ours(), ".gitlab-ci.yml": "ours" });
    expect([policy().state, codes]).toEqual([undefined, ["STATE_NOT_ADDED", "FILE_KEPT"]]);
  });
});

describe.each([[[]], [["--shards", "3"]]])("the pipelines with %j", (shards) => {
  test.each([[["github", "gitlab"]], [["github"]], [["gitlab"]]])("for %j pass the forge's checks", async (forges) => {
    const { cwd, files, read } = await init([...shards, ...(forges.length === 1 ? ["--ci", ...forges] : [])]);
    expect(["github", "gitlab"].filter((forge) => files.some((file) => file.startsWith(`.${forge}`)))).toEqual(forges);
    const pipelines = files.filter((file) => /^\.git(hub\/workflows|lab)/.test(file));
    expect(pipelines.some((file) => /matrix|parallel|netiron merge/.test(read(file)))).toBe(shards.length > 0);

    if (forges.includes("github")) {
      const workflows = pipelines.filter((file) => file.startsWith(".github"));
      const linted = await run("actionlint", ["-config-file", ".github/actionlint.yaml", ...workflows], { cwd });
      expect([workflows.length, linted.output, linted.code]).toEqual([4, "", 0]);
    }
    if (forges.includes("gitlab")) {
      const args = ["-m", "check_jsonschema", "--builtin-schema", "vendor.gitlab-ci", ".gitlab-ci.yml"];
      const checked = await run(ensurePythonTool(pythonTools.checkJsonschema), args, { cwd });
      expect(checked.code, checked.output).toBe(0);
    }
  });
});

test.each([
  [["--shards", "0"], "from 1 to 200"],
  [["--shards", "201"], "from 1 to 200"],
  [["--ci", "jenkins"], "github, gitlab"],
])("%j is refused, and nothing is written", async (flags, limit) => {
  const cwd = scratch();
  expect(await netiron(["init", ...flags], { cwd })).toMatchObject({ code: 1, stderr: expect.stringContaining(limit) });
  expect(readdirSync(cwd)).toEqual([]);
});
