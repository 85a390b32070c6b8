import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { linkPackages } from "../../scripts/stage.js";
import type { Lab } from "../support/lab.js";
import { CLI, netiron, run } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { COMMENT_TOKEN, mockForge } from "./mock-forge.js";
import { type Event, type Forge, type Inputs, type Job, jobsOn } from "./pipelines.js";

const identity = {
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.net",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.net",
};

async function shell(script: string, cwd: string, env = {}) {
  return run("bash", ["-euo", "pipefail", "-c", script], { cwd, env });
}

async function succeed(script: string, cwd: string, env = {}) {
  const result = await shell(script, cwd, env);
  expect(result.code, result.output).toBe(0);
  return result;
}

const copying = (pattern: string, to: string) =>
  `mkdir -p "${to}"; for file in ${pattern}; do if test -e "$file"; then cp "$file" "${to}"; fi; done`;

interface RepoOptions {
  initFlags?: string[];
  /** Runs the jobs' own `npm ci`, once. Else they get this checkout by a link, which is quicker. */
  installs?: boolean;
}

/** A repo from `init` without its sample router, its bare remote, and a runner for its pipelines. */
export async function newRepo(forge: Forge, lab: Lab, { initFlags = [], installs = false }: RepoOptions = {}) {
  const [repo, remote, runner, summary] = [scratch(), scratch(), scratch(), join(scratch(), "summary.md")];
  const api = await mockForge(forge);
  const env = { ...lab.env, ...identity, NETIRON_KNOWN_HOSTS: "known_hosts" };
  const { NETIRON_USERNAME, NETIRON_PASSWORD, NETIRON_ENABLE_PASSWORD } = lab.env;
  const secrets = { NETIRON_USERNAME, NETIRON_PASSWORD, NETIRON_ENABLE_PASSWORD, COMMENT_TOKEN };
  const inRepo = (script: string) => succeed(script, repo, env);

  expect(await netiron(["init", repo, "--ci", forge, ...initFlags])).toMatchObject({ code: 0, stderr: "" });
  rmSync(join(repo, "policies/devices/lab.yaml"));
  await inRepo(`git init -q --bare -b main "${remote}" && git init -qb main && git remote add origin "${remote}"`);
  writeFiles(remote, { "hooks/pre-receive": '#!/bin/sh\ntest "$MAY_PUSH" != false\n' });
  await inRepo(`chmod +x "${remote}/hooks/pre-receive"`);
  if (installs) await inRepo("npm install --package-lock-only --no-audit");
  else {
    linkPackages(runner);
    writeFiles(runner, { "node_modules/.bin/netiron": `#!/bin/sh\nexec node "${CLI}" "$@"\n` });
    await succeed("chmod +x node_modules/.bin/netiron", runner);
  }

  /** A job has a new shallow clone, an empty home, and nothing of an earlier one but its artifacts. */
  async function runJob({ steps: [install, ...steps], ...job }: Job, commit: string, artifacts: string, more = {}) {
    const given = {
      ...api.env,
      HOME: scratch(),
      RUNNER_TEMP: scratch(),
      GITHUB_STEP_SUMMARY: summary,
      NETIRON_STATE_DIR: undefined,
      MAY_PUSH: String(job.mayPush),
      npm_config_update_notifier: "false",
      ...more,
    };
    const checkout = [
      "find . -mindepth 1 -maxdepth 1 ! -name node_modules -exec rm -rf {} +",
      `git init -q && git remote add origin "file://${remote}"`,
      `git fetch -q --depth 1 origin ${commit} && git checkout -q FETCH_HEAD`,
      ...job.downloads.map(([pattern, folder]) => copying(`"${artifacts}"/${pattern}`, folder)),
    ];
    await succeed(checkout.join("\n"), runner, given);
    if (!existsSync(join(runner, "node_modules"))) await succeed(install.script, runner);
    const result = { code: 0, stdout: "", output: "" };
    for (const step of steps) {
      if (result.code !== 0 && !step.followsFailure) continue;
      const { code, stdout, output } = await shell(step.script, runner, { ...given, ...step.env });
      Object.assign(result, {
        code: result.code || code,
        stdout: result.stdout + stdout,
        output: result.output + output,
      });
    }
    if (result.code === 0 || job.uploadsAfterFailure) await succeed(copying(job.uploads.join(" "), artifacts), runner);
    return result;
  }

  /** Starts a pipeline for what `branch` is now. Its jobs run when they are asked to, and as often. */
  async function start(event: Event, { branch = "main", inputs = {} as Inputs } = {}) {
    const commit = (await inRepo(`git push -q origin ${branch} && git rev-parse ${branch}`)).stdout.trim();
    const [jobs, artifacts] = [jobsOn[forge](repo, event, secrets, inputs), scratch()];
    const job = (name: string, more = {}) =>
      runJob(
        jobs.find((each) => each.name === name),
        commit,
        artifacts,
        more,
      );
    /** Gives the result of the last job that ran. A job that `dies` fails before it has written anything. */
    const all = async (dies?: (job: Job) => boolean) => {
      let [last, failed] = [undefined, undefined];
      for (const each of jobs) {
        if (failed !== undefined && failed !== each.name && !each.followsFailure) continue;
        last = dies?.(each) ? { code: 137 } : await runJob(each, commit, artifacts);
        if (last.code !== 0 && !each.mayFail) failed ??= each.name;
      }
      if (failed !== undefined) expect(last.code).not.toBe(0);
      return last;
    };
    return { job, all, artifacts };
  }

  return {
    ...{ repo, remote, runner, env, summary, comments: api.comments, inRepo, start },
    pipeline: async (...args: Parameters<typeof start>) => (await start(...args)).all(),
    async commit(message: string, files: Record<string, string> = {}) {
      writeFiles(repo, files);
      await inRepo(`git add -A && git commit -q --allow-empty -m '${message}'`);
    },
  };
}
