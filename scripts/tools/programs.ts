import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return files.flatMap((file) => [file, `${file}.exe`]).find((file) => existsSync(file));
}

export const succeeds = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;

/** Returns its output. If the program fails, the error has its last words. */
export function runQuietly(command: string, args: readonly string[], variables: Record<string, string> = {}): string {
  const env = { ...process.env, ...variables };
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", env, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command}: ${error?.message ?? stderr.trim().split("\n").slice(-5).join("\n")}`);
  return stdout;
}
