// Installs Netmiko, which the tests use as a client that others wrote.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const VERSION = "4.8.0";

const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "pulumi-netiron");
const root = join(cache, `netmiko-${VERSION}`);
const pythonIn = (environment: string): string => join(environment, "bin", "python");
const hasNetmiko = (): boolean => spawnSync(pythonIn(root), ["-c", "import netmiko"]).status === 0;

function run(command: string, args: readonly string[]): void {
  const { status, stderr, error } = spawnSync(command, args, { encoding: "utf8" });
  if (status === 0) return;
  const reason = error?.message ?? stderr;
  throw new Error(`Cannot install Netmiko, which needs Python 3.10 or later with venv, and PyPI. ${reason}`);
}

/** Returns the Python of a virtual environment that has Netmiko, and makes that on first use. */
export function ensureNetmiko(): string {
  if (existsSync(root) && !hasNetmiko()) rmSync(root, { recursive: true });
  if (existsSync(root)) return pythonIn(root);

  mkdirSync(cache, { recursive: true });
  // Renamed when whole, so that an interrupted install is not taken for a finished one.
  const partial = mkdtempSync(`${root}.`);
  try {
    run("python3", ["-m", "venv", partial]);
    run(pythonIn(partial), ["-m", "pip", "install", "--quiet", `netmiko==${VERSION}`]);
    // Another run may have been quicker.
    if (!existsSync(root)) renameSync(partial, root);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return pythonIn(root);
}
