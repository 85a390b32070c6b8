import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
  /** In a process group of its own. */
  detached?: boolean;
}

/** The developer's own credentials and agent never reach a test. */
const cleanEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NETIRON_|SSH_|PULUMI_|npm_|GITHUB_)/.test(name)),
  ),
  NETIRON_STATE_DIR: resolve("build/test-state"),
};

export function start(command: string, args: string[], { cwd, env, input, detached }: RunOptions = {}) {
  if (process.env.FROM_SOURCE) throw new Error("A test that starts a program belongs in a *.system.test.ts file.");
  const child = spawn(command, args, { cwd, detached, env: { ...cleanEnvironment, ...env } });
  const printed = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (printed.stdout += chunk));
  child.stderr.on("data", (chunk) => (printed.stderr += chunk));
  if (input !== undefined) child.stdin.on("error", () => {}).end(input);
  const done = once(child, "close").then(([code]) => ({ code, ...printed, output: printed.stdout + printed.stderr }));
  return { child, printed, done };
}

export function run(command: string, args: string[], options: RunOptions = {}) {
  return start(command, args, { input: "", ...options }).done;
}

export const CLI = resolve("dist/bin/netiron.cjs");

export function netiron(args: string[], options?: RunOptions) {
  return run(process.execPath, [CLI, ...args], options);
}
