import { existsSync, lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { messageOf, NetironError } from "../../../../schema/diagnostics/diagnostics.js";
import { policyTexts } from "../../../../schema/policy/policy-folder.js";
import { YamlFile } from "../../../../schema/policy/yaml-file.js";
import { firstFew } from "../../../../schema/values/collections.js";
import { isFolder } from "../../../config/config-file.js";
import type { Layout } from "./layout.js";

const MOST_NAMED = 5;

/** The policy files that the folder has already. */
export function policyTextsIn(folder: string): { file: string; text: string }[] {
  if (!existsSync(folder)) return [];
  if (!isFolder(folder))
    throw new NetironError("FILE_EXISTS", "This is a file, and a folder is needed.", "Choose another.", {
      file: folder,
    });
  try {
    return policyTexts([folder]);
  } catch (error) {
    if (error instanceof NetironError && error.code === "NOT_A_POLICY") return [];
    throw error;
  }
}

/** What a new profile must not be called: as a profile of this file, or as the file itself. */
export function namesIn({ file, text }: { file: string; text: string }): string[] {
  return [parse(file).name, ...new YamlFile(file, text).keys(["profiles"])];
}

export function refuseClashes(folder: string, what: string, clashes: readonly string[]): void {
  if (clashes.length === 0) return;
  const message = `Nothing is written, since the folder has ${what} already: ${firstFew(clashes, MOST_NAMED)}.`;
  const hint = "Import into a new folder, and copy from there what you need.";
  throw new NetironError("FILE_EXISTS", message, hint, { file: folder });
}

/** Writes all files or none, and never over another. */
export function writeAll(folder: string, files: Layout["files"]): void {
  const made: string[] = [];
  try {
    const isThere = (path: string): boolean => lstatSync(join(folder, path), { throwIfNoEntry: false }) !== undefined;
    refuseClashes(folder, "these files", files.map(({ path }) => path).filter(isThere));
    for (const { path, text } of files) {
      const file = join(folder, path);
      const newFolder = mkdirSync(dirname(file), { recursive: true });
      if (newFolder !== undefined) made.push(newFolder);
      // Made first, so that a file which a full disk cuts short is removed too.
      writeFileSync(file, "", { flag: "wx" });
      made.push(file);
      writeFileSync(file, text);
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    if (error instanceof NetironError) throw error;
    const message = `Cannot write the policy (${messageOf(error)}). Nothing is written.`;
    throw new NetironError("FILE_UNWRITABLE", message, "Choose another folder.", { file: folder });
  }
}
