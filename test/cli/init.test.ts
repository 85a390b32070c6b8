import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { linkPackages } from "../../scripts/stage.js";
import { login, startLab } from "../support/lab.js";
import { netiron, run } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { POLICER } from "./support.js";

const yamlAt = (repo: string, file: string) => parse(readFileSync(join(repo, file), "utf8"));

type Event = "pullRequest" | "merge" | "schedule";

/** The shell commands of an event's jobs, in order. Posting the comment needs the forge, and is left out. */
const pipelines: Record<string, (repo: string, event: Event) => string[]> = {
  GitHub(repo, event) {
    const [file, trigger] = {
      pullRequest: ["plan", "pull_request"],
      merge: ["apply", "push"],
      schedule: ["drift", "schedule"],
    }[event];
    const { on, jobs } = yamlAt(repo, `.github/workflows/${file}.yml`);
    expect(typeof on === "string" ? [on] : Object.keys(on)).toContain(trigger);
    return Object.values(jobs).flatMap(({ steps }) =>
      steps.flatMap(({ run }) => (run && !run.startsWith("gh ") ? run : [])),
    );
  },
  GitLab(repo, event) {
    const config = yamlAt(repo, ".gitlab-ci.yml");
    const condition = {
      pullRequest: '== "merge_request_event"',
      merge: "== $CI_DEFAULT_BRANCH",
      schedule: '== "schedule"',
    }[event];
    const jobs = Object.values(config).filter(({ rules }) => rules?.[0].if.includes(condition));
    return config.stages.flatMap((stage) =>
      jobs.filter((job) => job.stage === stage).flatMap(({ script }) => [...config.default.before_script, ...script]),
    );
  },
};

test.each(Object.keys(pipelines))(
  "a new repo goes through branch, plan, merge, apply, drift and revert on %s",
  async (forge) => {
    const lab = await startLab();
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
    const shell = (script: string, cwd = repo) =>
      run("bash", ["-euo", "pipefail", "-c", script], {
        cwd,
        env: { ...env, INTERRUPTION: "", MASS_REMOVAL: "", UNREACHABLE: "", PLAN_FLAGS: "", APPLY_FLAGS: "" },
      });
    const succeed = async (script: string, cwd = repo) => {
      const result = await shell(script, cwd);
      expect(result.code, result.output).toBe(0);
      return result;
    };
    // The lock file never changes here, so the runner installs once.
    const pipeline = async (event: Event, branch: string) => {
      await succeed(`git fetch -q && git checkout -q --detach origin/${branch}`, runner);
      const commands = pipelines[forge](runner, event);
      if (!existsSync(join(runner, "node_modules"))) await succeed(commands[0], runner);
      return shell(commands.filter((command) => command !== commands[0]).join("\n"), runner);
    };

    // As the repo's README says.
    expect(await netiron(["init", repo])).toMatchObject({ code: 0, stderr: "" });
    await succeed("npm install --package-lock-only --no-audit");
    rmSync(join(repo, "policies/devices/lab.yaml"));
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
