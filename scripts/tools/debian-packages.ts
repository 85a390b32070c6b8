// Installs packages of Debian or Ubuntu without root: apt downloads them with state of its own, and they are unpacked.
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { cache } from "./cache.js";
import { runQuietly } from "./programs.js";

const state = join(cache, "apt");
const archives = join(state, "archives");
let hasLists = false;

function apt(...args: string[]): void {
  const settings = [`Dir::State::Lists=${join(state, "lists")}`, `Dir::Cache=${state}`, "Debug::NoLocking=true"];
  runQuietly("apt-get", [...settings.flatMap((setting) => ["-o", setting]), "--yes", ...args]);
}

function updateLists(): void {
  mkdirSync(join(state, "lists/partial"), { recursive: true });
  try {
    apt("update");
  } catch (error) {
    // One source that is out of reach fails the update, but the others may have the packages.
    console.error((error as Error).message);
  }
  hasLists = true;
}

/** Unpacks the packages into `root`, with each package that they depend on and the system lacks. */
export function unpackDebianPackages(packages: readonly string[], root: string): void {
  for (const folder of [root, archives]) rmSync(folder, { recursive: true, force: true });
  for (const folder of [root, join(archives, "partial")]) mkdirSync(folder, { recursive: true });
  if (!hasLists) updateLists();
  apt("install", "--download-only", "--reinstall", "--no-install-recommends", ...packages);
  for (const name of readdirSync(archives).filter((file) => file.endsWith(".deb"))) {
    runQuietly("dpkg-deb", ["--extract", join(archives, name), root]);
  }
  rmSync(archives, { recursive: true });
}

/** Every folder with a library, since some libraries look for others in a private folder, by its absolute path. */
export function libraryPath(root: string): string {
  const libraries = ["lib", "usr/lib"]
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)))
    .filter((file) => /\/lib[^/]*\.so(\.\d+)*$/.test(file));
  return [...new Set(libraries.map((file) => dirname(file)))].join(delimiter);
}
