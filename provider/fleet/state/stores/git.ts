import { spawn } from "node:child_process";
import { isPasswordVariable } from "../../../device/transport/credentials.js";

const TIMEOUT_SECONDS = 120;
const MOST_LINES_QUOTED = 6;

/** Those that would lead git to another repo, as inside a hook. */
const NAMES_A_REPO =
  /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|NAMESPACE|SHALLOW_FILE|QUARANTINE_PATH)$/;

/** Its message is what git said, without credentials. */
export class GitError extends Error {}

export interface GitContext {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
}

function reasonIn(stderr: string): string {
  const lines = stderr.split(/[\r\n]+/).map((line) => line.trim().replace(/\s+/g, " "));
  const telling = lines.filter((line) => line !== "" && !/^(hint:|To )/.test(line));
  return telling
    .slice(0, MOST_LINES_QUOTED)
    .join(" / ")
    .replace(/\/\/[^/\s]*@/g, "//");
}

/** Runs the `git` program, without a shell, and gives its output. */
export function git({ cwd, env }: GitContext, args: readonly string[], input = ""): Promise<Buffer> {
  const inherited = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !NAMES_A_REPO.test(name) && !isPasswordVariable(name)),
  );
  // A question in the middle of a rollout would hold the routers' locks for as long as nobody answers.
  const child = spawn("git", args, { cwd, env: { GIT_TERMINAL_PROMPT: "0", ...inherited, LC_ALL: "C", ...env } });
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
  child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
  child.stdin.on("error", () => undefined).end(input);

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      child.kill();
      // Its ssh may outlive it, and keep these open.
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      reject(new GitError(`git did not end within ${TIMEOUT_SECONDS} s`));
    }, TIMEOUT_SECONDS * 1000);
    child.on("error", ({ message }) => {
      clearTimeout(timer);
      reject(new GitError(`the git program cannot be run: ${message}`));
    });
    child.on("close", (code, signal) => {
      clearTimeout(timer);
      if (code === 0) resolve(Buffer.concat(stdout));
      else
        reject(new GitError(reasonIn(Buffer.concat(stderr).toString()) || `git ended with ${String(signal ?? code)}`));
    });
  });
}

export async function gitText(context: GitContext, args: readonly string[], input?: string): Promise<string> {
  return (await git(context, args, input)).toString().trimEnd();
}

/** The text of each blob. */
export async function readBlobs(context: GitContext, hashes: readonly string[]): Promise<string[]> {
  if (hashes.length === 0) return [];
  const output = await git(context, ["cat-file", "--batch=%(objectsize)"], `${hashes.join("\n")}\n`);
  let offset = 0;
  return hashes.map((hash) => {
    const start = output.indexOf("\n", offset) + 1;
    const size = Number(output.toString("utf8", offset, start));
    if (!Number.isInteger(size)) throw new GitError(`git lacks the object ${hash}`);
    offset = start + size + 1;
    return output.toString("utf8", start, start + size);
  });
}
