import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { addCommand, cache, putToolsOnPath, toolsBin } from "./cache.js";
import { libraryPath, unpackDebianPackages } from "./debian-packages.js";
import { findOnPath, runQuietly } from "./programs.js";
import type { PackageManager, Tool } from "./test-tools.js";

const packageManager = (): PackageManager | undefined =>
  (["apt-get", "dnf", "brew"] as const).find((name) => findOnPath(name));

function unpack(tool: Tool, packages: string): void {
  const root = join(cache, "debian", tool.name);
  unpackDebianPackages(packages.split(" "), root);
  const libraries = libraryPath(root);
  const variables = { ...(libraries && { LD_LIBRARY_PATH: libraries }), ...tool.variablesIn?.(root) };
  for (const [name, file] of Object.entries(tool.commands)) {
    // The file may belong to a package that the system has, and that was therefore not unpacked.
    addCommand(name, join(existsSync(join(root, file)) ? root : "/", file), variables);
  }
}

function createCondaEnvironment(tool: Tool, spec: string): void {
  const prefix = join(cache, "conda", tool.name);
  rmSync(prefix, { recursive: true, force: true });
  const places = ["--root-prefix", join(cache, "micromamba"), "--prefix", prefix];
  runQuietly("micromamba", ["create", "--yes", ...places, "--override-channels", "--channel", "conda-forge", spec]);
  for (const name of Object.keys(tool.commands)) addCommand(name, join(prefix, "bin", name));
}

function installAsRoot(manager: PackageManager, packages: string): void {
  const script = `${manager} install -y ${packages}`;
  const update = manager === "apt-get" ? "apt-get update; " : "";
  runQuietly("sh", ["-c", update + script], { DEBIAN_FRONTEND: "noninteractive" });
}

/** The ways to get the tool on this machine, by name. The only one that changes the system is the last. */
function sourcesOf(tool: Tool): Map<string, () => void> {
  const sources = new Map<string, () => void>();
  // The commands in the cache are shell scripts.
  if (process.platform === "win32") return sources;
  const [manager, { conda }] = [packageManager(), tool.packages];
  const packages = manager && tool.packages[manager];
  if (packages && manager === "apt-get")
    sources.set(`the system's packages, into ${cache}`, () => unpack(tool, packages));
  if (conda && findOnPath("micromamba"))
    sources.set(`conda-forge, into ${cache}`, () => createCondaEnvironment(tool, conda));
  if (tool.download) sources.set(`its makers, into ${cache}`, tool.download);
  if (packages && manager !== "brew" && process.getuid?.() === 0)
    sources.set(manager, () => installAsRoot(manager, packages));
  return sources;
}

async function works(tool: Tool): Promise<boolean> {
  try {
    return await tool.works();
  } catch (error) {
    console.error(`${tool.name} does not start. ${(error as Error).message}`);
    return false;
  }
}

/** A command that does not work must not hide one that is installed later. */
function removeCommands(tool: Tool): void {
  for (const name of Object.keys(tool.commands)) rmSync(join(toolsBin, name), { force: true });
}

async function ensure(tool: Tool): Promise<boolean> {
  if (await works(tool)) return true;
  removeCommands(tool);
  for (const [source, install] of sourcesOf(tool)) {
    console.error(`Installing ${tool.name} from ${source}.`);
    try {
      install();
      if (await works(tool)) return true;
    } catch (error) {
      console.error((error as Error).message);
    }
    removeCommands(tool);
  }
  return false;
}

function advice(tool: Tool): string {
  const manager = packageManager();
  const packages = manager && tool.packages[manager];
  if (!packages) return `get it from ${tool.page}, and put it on PATH`;
  return `${manager === "brew" ? "" : "sudo "}${manager} install ${packages}`;
}

/** Installs those that are missing. For each one that it cannot install, it returns a line that says what to do. */
export async function installTools(tools: readonly Tool[]): Promise<string[]> {
  putToolsOnPath();
  const missing = [];
  for (const tool of tools) if (!(await ensure(tool))) missing.push(`${tool.name}: ${advice(tool)}`);
  return missing;
}
