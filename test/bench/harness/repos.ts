import { execFileSync } from "node:child_process";
import type { Bench } from "./bench.js";

const STATE_BRANCH = "netiron-state";
export const STATE_REF = `refs/heads/${STATE_BRANCH}`;

/** The file that gives a folder `policies` its state in git. */
export const stateInGit = { "policies/state.yaml": `version: 1\nstate: { git: origin, branch: ${STATE_BRANCH} }\n` };

/** An empty home, so that git has nothing of the developer's, and nothing of an earlier sample. */
export function emptyHome(bench: Bench): Record<string, string> {
  const home = bench.folder();
  return { HOME: home, XDG_CONFIG_HOME: home, GIT_CONFIG_NOSYSTEM: "1" };
}

export function git(bench: Bench, cwd: string, args: readonly string[], input?: string): string {
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.net"];
  const env = { PATH: process.env.PATH, ...emptyHome(bench) };
  return execFileSync("git", [...identity, ...args], { cwd, env, input, encoding: "utf8", stdio: "pipe" });
}

/** A bare repo whose main branch has these files. */
export function bareRepo(bench: Bench, files: Readonly<Record<string, string>>): string {
  const [bare, desk] = [bench.folder(), bench.folder(files)];
  git(bench, bare, ["init", "--bare", "--initial-branch=main"]);
  git(bench, desk, ["init", "--initial-branch=main"]);
  git(bench, desk, ["add", "."]);
  git(bench, desk, ["commit", "--message", "Add the policy"]);
  git(bench, desk, ["push", bare, "main"]);
  return bare;
}

/** As a CI job has it: the main branch, and none of the state's objects. */
export function freshClone(bench: Bench, bare: string): string {
  const clone = bench.folder();
  git(bench, clone, ["clone", "--no-local", "--single-branch", bare, "."]);
  return clone;
}
