import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { quote } from "../../../../schema/diagnostics/diagnostics.js";
import type { GitPlace } from "../../../../schema/policy/state-place.js";
import { isRunning, THIS_MACHINE } from "../../../device/transaction/lock.js";
import { git, type GitContext, GitError, gitText } from "./git.js";

/** The settings that say where a remote is, and how to log in to it. */
const REACHES_REMOTE =
  /^(remote\..+\.(url|pushurl|proxy|uploadpack|receivepack)|core\.(sshcommand|askpass|gitproxy)|(url|http|credential|protocol|ssh)\..+)$/;

/** The policy is in no repo, or its repo has no remote of that name. */
export class NoRemote extends GitError {}

/** A bare repo for one call. Nothing in the user's own repo changes, and none of its hooks runs. */
export interface SideRepo extends GitContext {
  /** As git's commands take it. */
  readonly remote: string;
  /** `Name <address>` */
  readonly committer: string;
  /** The policy's folder within its repo. Undefined for a remote that is given by its address. */
  readonly scope: string | undefined;
  remove(): void;
}

type Setting = readonly [key: string, value: string];

async function settingsIn(context: GitContext): Promise<Setting[]> {
  const entries = (await git(context, ["config", "--list", "-z"])).toString().split("\0").slice(0, -1);
  return entries.map((entry) => {
    const [key = "", ...value] = entry.split("\n");
    return [key, value.length > 0 ? value.join("\n") : "true"];
  });
}

/** Through the environment, so that a token reaches no file and no list of processes. */
function asEnvironment(settings: readonly Setting[]): Record<string, string> {
  const first = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  const variables = settings.flatMap(([key, value], index): Setting[] => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(first + settings.length) };
}

/** A header that is given twice is sent twice, so what every repo has is not passed on. */
function without(settings: readonly Setting[], common: readonly Setting[]): Setting[] {
  const left = common.map(String);
  return settings.filter((setting) => {
    const index = left.indexOf(String(setting));
    if (index !== -1) left.splice(index, 1);
    return index === -1;
  });
}

/** The top of the repo, where git starts a remote's relative path, and the way from there. */
async function placeOf(repo: string): Promise<{ cwd: string; scope?: string }> {
  try {
    const [cwd = repo, prefix = ""] = (
      await gitText({ cwd: repo }, ["rev-parse", "--show-toplevel", "--show-prefix"])
    ).split("\n");
    return { cwd, scope: prefix.replace(/\/$/, "") || "." };
  } catch (error) {
    const isNoRepo = error instanceof GitError && error.message.includes("not a git repository");
    throw isNoRepo ? new NoRemote(error.message) : error;
  }
}

const PREFIX = `netiron-state-${THIS_MACHINE}-`;
/** Containers may share a host name and a temporary folder, and not see each other's processes. */
const ABANDONED_AFTER_MS = 3_600_000;

/** A process that is ended by a signal leaves its repo behind. */
function removeAbandoned(): void {
  for (const name of readdirSync(tmpdir()).filter((each) => each.startsWith(PREFIX))) {
    const folder = join(tmpdir(), name);
    try {
      const isOld = Date.now() - statSync(folder).mtimeMs > ABANDONED_AFTER_MS;
      if (isOld && !isRunning(parseInt(name.slice(PREFIX.length)))) rmSync(folder, { recursive: true });
    } catch {
      // It is another user's, or another run was faster.
    }
  }
}

export async function openSideRepo({ git: remote, repo }: GitPlace): Promise<SideRepo> {
  const settings = await settingsIn({ cwd: repo });
  const valueOf = (wanted: string): string | undefined => settings.findLast(([key]) => key === wanted)?.[1];
  const isNamed = valueOf(`remote.${remote}.url`) !== undefined;
  const isAddress = !isNamed && /[/:]/.test(remote);
  const { cwd, scope } = isAddress ? { cwd: resolve(repo) } : await placeOf(repo);
  if (!isNamed && !isAddress) throw new NoRemote(`the policy's repo has no remote ${quote(remote)}`);

  removeAbandoned();
  const folder = mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    const bare = { cwd, env: { GIT_DIR: folder } };
    const format = valueOf("extensions.objectformat") ?? "sha1";
    await git(bare, ["init", "--bare", "--quiet", "--template=", `--object-format=${format}`]);
    const ofRepo = without(settings, await settingsIn(bare)).filter(([key]) => REACHES_REMOTE.test(key));
    const own: Setting[] = [
      ["gc.auto", "0"],
      ["maintenance.auto", "false"],
      ["core.hooksPath", join(folder, "hooks")],
      ["push.gpgSign", "false"],
    ];
    const plain = (text: string | undefined): string | undefined =>
      text?.replace(/[<>\p{Cc}]/gu, "").trim() || undefined;
    const committer = `${plain(valueOf("user.name")) ?? "netiron"} <${plain(valueOf("user.email")) ?? "netiron@localhost"}>`;
    return { cwd, env: { ...bare.env, ...asEnvironment([...ofRepo, ...own]) }, remote, committer, scope, remove };
  } catch (error) {
    remove();
    throw error;
  }
}
