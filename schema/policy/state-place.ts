import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { NetironError, type Position, quote } from "../diagnostics/diagnostics.js";
import type { StateSpec } from "./policy-file.js";

const DEFAULT_BRANCH = "netiron-state";

export interface GitPlace {
  readonly git: string;
  readonly branch: string;
  /** A folder of the repo that has the remote: that of the policy file. */
  readonly repo: string;
}

/** A policy's `state`, with its defaults. Its paths start at the working directory. */
export type StatePlace = (GitPlace | { readonly folder: string }) & { readonly position?: Position };

/** Narrower than git's own rule, so that a name can never be read as an option or a refspec. */
const BRANCH_NAME = /^(?!.*(\.\.|\.lock(\/|$)|\.$))\w[\w.-]*(\/\w[\w.-]*)*$/;

/** A password, or over HTTP any user name, which is where forges take a token. */
const HAS_CREDENTIAL = /^(https?:\/\/[^/]*@|[a-z+]+:\/\/[^/@]*:[^/]*@)/i;

/** `locate` gives the position of `state`, or of one of its keys. */
export function statePlaceOf({ git, branch, folder }: StateSpec, locate: (key?: string) => Position): StatePlace {
  const position = locate();
  const beside = dirname(position.file);
  const oneOfThem = "Write state: { git: origin }, or state: { folder: .netiron }.";
  if (folder !== undefined) {
    if (git !== undefined || branch !== undefined)
      throw new NetironError(
        "CONFLICTING_KEYS",
        "The state is in a folder or in git, not in both.",
        oneOfThem,
        position,
      );
    if (folder.startsWith("~/")) return { folder: join(homedir(), folder.slice(2)), position };
    return { folder: isAbsolute(folder) ? folder : join(beside, folder), position };
  }
  if (git === undefined) throw new NetironError("MISSING_KEY", "The state has no place.", oneOfThem, position);
  if (HAS_CREDENTIAL.test(git)) {
    const hint = "Name a remote, such as origin, and leave the login to git.";
    throw new NetironError("INVALID_VALUE", "The state's URL holds a credential.", hint, {
      ...position,
      excerpt: undefined,
    });
  }
  if (git.startsWith("-"))
    throw new NetironError("INVALID_VALUE", `${quote(git)} is not a git remote.`, oneOfThem, locate("git"));
  if (branch !== undefined && !BRANCH_NAME.test(branch)) {
    const hint = `Use letters, digits and - _ . / as in ${DEFAULT_BRANCH}.`;
    throw new NetironError("INVALID_VALUE", `${quote(branch)} cannot name the state's branch.`, hint, locate("branch"));
  }
  return { git, branch: branch ?? DEFAULT_BRANCH, repo: beside, position };
}
