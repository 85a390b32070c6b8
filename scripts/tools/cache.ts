import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

/** Holds all that the set-up installs outside the checkout. It can be deleted at any time. */
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "pulumi-netiron");

/** Has a script for each program that was missing, or that did not work. */
export const toolsBin = join(cache, "bin");

export function putToolsOnPath(): void {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== toolsBin);
  process.env.PATH = [toolsBin, ...folders].join(delimiter);
}

const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** Makes `file` a command. The variables are set for it alone, so that its libraries reach no other program. */
export function addCommand(name: string, file: string, variables: Readonly<Record<string, string>> = {}): void {
  const exports = Object.entries(variables).map(([variable, value]) => `export ${variable}=${quoted(value)}\n`);
  mkdirSync(toolsBin, { recursive: true });
  writeFileSync(join(toolsBin, name), `#!/bin/sh\n${exports.join("")}exec ${quoted(file)} "$@"\n`, { mode: 0o755 });
}
