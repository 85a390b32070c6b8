import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages } from "../../scripts/stage.js";
import { type Lab, login, startLab } from "../support/lab.js";
import { netiron, run } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { type Event, type Job, pipelines, threeShards } from "./pipelines.js";
import { deviceYaml, POLICER } from "./support.js";

/** A repo from `init` without its sample router, and a runner for its pipelines. */
async function newRepo(forge: string, lab: Lab) {
  const [repo, runner] = [scratch(), scratch()];
  const identity = {
    GIT_AUTHOR_NAME: "test",
    GIT_AUTHOR_EMAIL: "test@example.net",
    GIT_COMMITTER_NAME: "test",
    GIT_COMMITTER_EMAIL: "test@example.net",
  };
  const env = {
    ...lab.env,
    ...identity,
    NETIRON_KNOWN_HOSTS: "known_hosts",
    GITHUB_STEP_SUMMARY: join(scratch(), "summary.md"),
  };
  const shell = (script: string, cwd = repo, more = {}) =>
    run("bash", ["-euo", "pipefail", "-c", script], {
      cwd,
      env: { ...env, INTERRUPTION: "", MASS_REMOVAL: "", UNREACHABLE: "", PLAN_FLAGS: "", APPLY_FLAGS: "", ...more },
    });
  const succeed = async (script: string, cwd = repo) => {
    const result = await shell(script, cwd);
    expect(result.code, result.output).toBe(0);
    return result;
  };
  const copy = (patterns: string[], from: string, to: string) =>
    succeed(`for file in ${patterns.join(" ")}; do if test -e "$file"; then cp "$file" "${to}"; fi; done`, from);

  // A job has nothing of an earlier one but its artifacts. The lock file never changes here, so the runner installs once.
  const runJob = async ({ script: [install, ...script], ...job }: Job, artifacts: string) => {
    await succeed("git clean -fdxq -e node_modules", runner);
    if (!existsSync(join(runner, "node_modules"))) await succeed(install, runner);
    await copy(job.downloads, artifacts, runner);
    const result = await shell(script.join("\n"), runner, job.env);
    if (result.code === 0 || job.uploadsAfterFailure) await copy(job.uploads, runner, artifacts);
    return result;
  };
  /** Gives the result of the last job that ran. A job that `dies` fails before it has written anything. */
  const pipeline = async (event: Event, branch: string, dies?: (job: Job) => boolean) => {
    await succeed(`git fetch -q && git checkout -q --detach origin/${branch}`, runner);
    const artifacts = scratch();
    let [last, hasFailed] = [undefined, false];
    for (const stage of pipelines[forge](runner, event)) {
      for (const job of stage.filter(({ followsFailure }) => followsFailure || !hasFailed)) {
        last = dies?.(job) ? { code: 137 } : await runJob(job, artifacts);
        if (last.code !== 0 && !job.mayFail) hasFailed = true;
      }
    }
    if (hasFailed) expect(last.code).not.toBe(0);
    return last;
  };

  // As the repo's README says.
  expect(await netiron(["init", repo])).toMatchObject({ code: 0, stderr: "" });
  await succeed("npm install --package-lock-only --no-audit");
  rmSync(join(repo, "policies/devices/lab.yaml"));
  return { repo, runner, env, succeed, pipeline };
}

test.each(Object.keys(pipelines))(
  "a new repo goes through branch, plan, merge, apply, drift and revert on %s",
  async (forge) => {
    const lab = await startLab();
    const { repo, runner, env, succeed, pipeline } = await newRepo(forge, lab);
    const imported = await netiron(
      ["import", `ssh://${login.username}@127.0.0.1:${lab.port}`, "--accept-new-host-key"],
      { cwd: repo, env },
    );
    const device = `${imported.stdout}    prune: true\n`;
    writeFiles(repo, { "policies/devices/pe1.yaml": device });
    await succeed(`git init -qb main && git add -A && git commit -qm start && git clone -q . "${runner}"`);
    expect((await pipeline("schedule", "main")).code).toBe(0);

    const policer =
      "    rateLimits:\n      acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }\n";
    writeFiles(repo, { "policies/devices/pe1.yaml": device + policer });
    await succeed("git checkout -qb acme && git commit -qam 'Police acme' && git checkout -q main");
    expect((await pipeline("pullRequest", "acme")).code).toBe(0);
    expect(readFileSync(join(runner, "plan.md"), "utf8")).toMatch(
      new RegExp(`Commands[^]* ${POLICER}[^]*Undo[^]*no ${POLICER}`),
    );
    expect(lab.router.runningConfig()).toBe(lab.first);

    await succeed("git merge -q --no-ff --no-edit acme");
    expect((await pipeline("merge", "main")).code).toBe(0);
    expect(lab.router.startupConfig()).toContain(POLICER);
    expect((await pipeline("schedule", "main")).code).toBe(0);

    lab.router.configure(["interface ethernet 1/2", "priority 7"]);
    expect(await pipeline("schedule", "main")).toMatchObject({ code: 2 });

    await succeed("git revert --no-edit -m 1 HEAD");
    expect((await pipeline("merge", "main")).code).toBe(0);
    expect(lab.router.startupConfig()).toBe(lab.first);
    expect((await succeed("git status --porcelain", runner)).stdout).toBe("");
  },
);

test.each(Object.keys(pipelines))(
  "three shards on %s give one comment, that of a run without shards",
  async (forge) => {
    const labs = await Promise.all(Array.from({ length: 6 }, () => startLab()));
    const { repo, runner, env, succeed, pipeline } = await newRepo(forge, labs[0]);
    for (const [file, from, to] of threeShards[forge])
      writeFiles(repo, { [file]: readFileSync(join(repo, file), "utf8").replace(from, to) });
    const devices = labs.map(({ port }, index) => deviceYaml(`pe${index + 1}`, port));
    writeFiles(repo, { "policies/devices/all.yaml": `version: 1\ndevices:${devices.join("")}\n` });
    const whole = (command: string, format: string) =>
      netiron([command, "policies", "--format", format], { cwd: repo, env });
    const comment = () => readFileSync(join(runner, "plan.md"), "utf8");
    // This records the host keys.
    expect((await whole("plan", "text")).code).toBe(0);
    await succeed(`git init -qb main && git add -A && git commit -qm start && git clone -q . "${runner}"`);

    const drift = await pipeline("schedule", "main");
    const [format, shown] =
      forge === "GitHub" ? ["markdown", readFileSync(env.GITHUB_STEP_SUMMARY, "utf8")] : ["text", drift.stdout];
    expect([drift.code, shown]).toEqual([2, (await whole("drift", format)).stdout]);
    expect(readdirSync(runner).filter((name) => name.startsWith("shard-"))).toHaveLength(3);

    labs[1].router.fault = () => "disconnect";
    expect((await pipeline("pullRequest", "main")).code).toBe(1);
    expect(comment()).toBe((await whole("plan", "markdown")).stdout);
    expect(comment()).toMatch(/pe2<.code> . \*\*could not be read[^]*### <code>pe1<[^]*### <code>pe6</);

    labs[1].router.fault = undefined;
    const isThird = ({ env }: Job) => (env.SHARD ?? env.CI_NODE_INDEX) === "3";
    expect((await pipeline("pullRequest", "main", isThird)).code).toBe(1);
    expect(comment()).toMatch(/: failed[^]*SHARD_MISSING: There is no result of shard 3\/3/);
  },
);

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
