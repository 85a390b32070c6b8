import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { quote } from "../../../../schema/diagnostics/diagnostics.js";
import type { GitPlace } from "../../../../schema/policy/state-place.js";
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

/** Where git starts a remote's relative path. */
async function topOf(repo: string): Promise<string> {
  try {
    return await gitText({ cwd: repo }, ["rev-parse", "--show-toplevel"]);
  } catch (error) {
    const isNoRepo = error instanceof GitError && error.message.includes("not a git repository");
    throw isNoRepo ? new NoRemote(error.message) : error;
  }
}

export async function openSideRepo({ git: remote, repo }: GitPlace): Promise<SideRepo> {
  const settings = await settingsIn({ cwd: repo });
  const valueOf = (wanted: string): string | undefined => settings.findLast(([key]) => key === wanted)?.[1];
  const isNamed = valueOf(`remote.${remote}.url`) !== undefined;
  const isAddress = !isNamed && /[/:]/.test(remote);
  const cwd = isAddress ? resolve(repo) : await topOf(repo);
  if (!isNamed && !isAddress) throw new NoRemote(`the policy's repo has no remote ${quote(remote)}`);

  const folder = mkdtempSync(join(tmpdir(), "netiron-state-"));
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
    return { cwd, env: { ...bare.env, ...asEnvironment([...ofRepo, ...own]) }, remote, committer, remove };
  } catch (error) {
    remove();
    throw error;
  }
}
