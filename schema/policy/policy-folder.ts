import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { NetironError } from "../diagnostics/diagnostics.js";
import { checkLimit, inputLimits } from "../validation/input-limits.js";
import { decodeText, readBytes, refuseBinary, unreadable } from "./text.js";

/** Hidden folders and Pulumi's own files are skipped, so that a repository's root can be the policy. */
const SKIPPED_NAMES = /^(\.|node_modules$|Pulumi\.(.+\.)?ya?ml$)/;

export function isPolicyFileName(file: string): boolean {
  return /\.ya?ml$/i.test(file);
}

function isFolder(entry: Dirent, path: string): boolean {
  // A broken link counts as a file. If it is named like a policy, reading it reports the error.
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function filesUnder(root: string): string[] {
  const visited = new Set<string>();
  let count = 0;
  const walk = (folder: string): string[] => {
    // Links can lead to a folder twice, or in a circle.
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !SKIPPED_NAMES.test(name));
    count += entries.length;
    checkLimit(inputLimits.folderEntries, count, () => ({ file: root }));
    return entries
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (isFolder(entry, path)) return walk(path);
        return isPolicyFileName(path) ? [path] : [];
      });
  };
  const files = walk(root);
  if (files.length > 0) return files;
  throw new NetironError("NOT_A_POLICY", "The folder holds no .yaml or .yml file.", "Check the path.", { file: root });
}

function policyFiles(path: string): string[] {
  try {
    return statSync(path).isDirectory() ? filesUnder(path) : [path];
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** The files that `paths` name or hold. All are read before any is parsed, so that too large a policy is refused at once. */
export function policyTexts(paths: readonly string[]): { file: string; text: string; bytes: Buffer }[] {
  let total = 0;
  return paths.flatMap(policyFiles).map((file) => {
    const bytes = readBytes(file, inputLimits.policyFileBytes);
    const text = decodeText(bytes);
    refuseBinary(text, file);
    total += Buffer.byteLength(text);
    checkLimit(inputLimits.policyBytes, total, () => ({ file }));
    return { file, text, bytes };
  });
}
