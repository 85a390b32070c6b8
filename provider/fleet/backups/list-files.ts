import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { isPolicyFileName } from "../../../schema/policy/policy-folder.js";
import { unreadable } from "../../../schema/policy/text.js";
import { checkLimit, type InputLimit, inputLimits } from "../../../schema/validation/input-limits.js";

/** Version control, and the collectors' own folders. A session's log may hold an old configuration. */
const OWN_FOLDER = /^(CVS|CVSROOT|RCS|Attic|logs|node_modules|.+\.git)$/;
/** The collectors' lists, of which `router.db` may hold passwords, and what a run or an editor has left behind. */
const OWN_FILE = /^(router\.db|routers\.\w+|rancid\.conf)$|(\.(new|raw|tmp|bak|old|orig)|,v|~)$/;

const folderEntries: InputLimit = {
  most: inputLimits.folderEntries.most,
  what: "files and folders under a folder of backups",
  wayOut: "Pass the folder that holds only the backups.",
};

export interface ListedFile {
  readonly file: string;
  /** The links that lead to it too. */
  readonly links: string[];
  /** Set for a broken link, and for a folder that cannot be listed. */
  readonly error?: NetironError;
}

/** The files that may be backups, in the order of their names. Each is listed once, however many links lead to it. */
export function listFiles(root: string): ListedFile[] {
  const files = new Map<string, ListedFile>();
  const folders = new Set<string>();
  const links: [path: string, name: string][] = [];
  let count = 0;

  const walk = (folder: string): void => {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith("."));
    count += entries.length;
    for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
      if (entry.isSymbolicLink()) links.push([join(folder, entry.name), entry.name]);
      else visit(join(folder, entry.name), entry.name);
    }
  };
  const visit = (path: string, name: string): void => {
    checkLimit(folderEntries, count, () => ({ file: root }));
    const isOwnFile = OWN_FILE.test(name) || isPolicyFileName(name);
    try {
      const [real, stats] = [realpathSync(path), statSync(path)];
      if (stats.isDirectory() && !OWN_FOLDER.test(name) && !folders.has(real)) {
        folders.add(real);
        walk(path);
      }
      // To read a pipe would wait for ever.
      if (!stats.isFile() || isOwnFile) return;
      const known = files.get(real);
      if (known) known.links.push(path);
      else files.set(real, { file: path, links: [] });
    } catch (error) {
      if (path === root || count > folderEntries.most) throw unreadable(root, error);
      if (!isOwnFile) files.set(path, { file: path, links: [], error: unreadable(path, error) });
    }
  };

  visit(root, "");
  // Links come last, so that a file goes by its own name.
  for (const [path, name] of links) visit(path, name);
  return [...files.values()];
}
