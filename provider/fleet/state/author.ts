import { statSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname } from "node:path";
import type { Policy } from "../../../schema/policy/load-policy.js";
import type { RecordedRun } from "../api/recorded-run.js";
import { gitText } from "./stores/git.js";

export type Author = Pick<RecordedRun, "user" | "commit">;

function login(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as a user ID that has no name.
    return "unknown";
  }
}

/** Asks git in the policy's folder. Undefined if it fails, as outside a repo. */
function askIn({ paths }: Policy, ...args: string[]): Promise<string | undefined> {
  const [path = "."] = paths ?? [];
  const cwd = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : dirname(path);
  return gitText({ cwd }, args).catch(() => undefined);
}

/** False also where it cannot be told, as in a shallow clone. */
export async function checkoutLacks(policy: Policy, commit: string): Promise<boolean> {
  if ((await askIn(policy, "merge-base", "--is-ancestor", commit, "HEAD")) !== undefined) return false;
  return (await askIn(policy, "rev-parse", "--is-shallow-repository")) === "false";
}

/** Who starts a run, and from which commit. Outside a repo, or without git, there is no commit. */
export async function authorOf(policy: Policy, env = process.env): Promise<Author> {
  const ask = async (...args: string[]): Promise<string> => (await askIn(policy, ...args)) ?? "";
  const [head, edits, gitUser] = await Promise.all([
    ask("rev-list", "--max-count=1", "--format=%H%n%an%n%s", "HEAD", "--"),
    ask("--no-optional-locks", "status", "--porcelain", "--", "*.yaml", "*.yml", "*.csv"),
    ask("config", "user.name"),
  ]);
  const [, id, author = "", subject = ""] = head.split("\n");
  return {
    user: env.GITHUB_TRIGGERING_ACTOR || env.GITHUB_ACTOR || env.GITLAB_USER_LOGIN || gitUser || login(),
    commit: id === undefined ? undefined : { id, author, subject, isModified: edits === "" ? undefined : true },
  };
}
