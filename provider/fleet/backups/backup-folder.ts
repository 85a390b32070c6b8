import { basename, relative } from "node:path";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Family, Platform } from "../../../schema/hardware/catalogue.js";
import { readText } from "../../../schema/policy/text.js";
import { firstFew } from "../../../schema/values/collections.js";
import { readConfigFile } from "../../config/config-file.js";
import { familyIn, hasEnd, hostnameIn, isNetIron, platformIn } from "../../config/identify.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Hardware } from "../../model/hardware.js";
import { type ListedFile, listFiles } from "./list-files.js";

const EXTENSION = /\.(cfg|conf|config|txt|log|backup|run|running)$/i;
const MOST_NAMED = 5;

/** One file of a folder of backups. Its text is not kept. */
export interface Backup {
  readonly file: string;
  /** The file's name without an extension such as `.cfg`, and then those of the links to it. */
  readonly names: readonly [string, ...string[]];
  readonly hostname?: string;
  readonly family?: Family;
  /** The platform that its comments name. */
  readonly platform?: Platform;
  readonly hasEnd?: boolean;
  /** Set if it is no NetIron's configuration, or cannot be read. */
  readonly error?: NetironError;
}

/** Another vendor's configuration, or no configuration at all. An empty file may be a NetIron's failed backup. */
export const isForeign = ({ error }: Backup): boolean => error?.code === "NOT_A_CONFIGURATION";

const nameOf = (path: string): string => basename(path).replace(EXTENSION, "");

function glanceAt(file: string): Omit<Backup, "file" | "names"> {
  const text = readText(file);
  if (isNetIron(text))
    return {
      hostname: hostnameIn(text, file),
      family: familyIn(text),
      platform: platformIn(text),
      hasEnd: hasEnd(text),
    };
  if (text.trim() === "")
    throw new NetironError("SHORT_READ", "The backup is empty.", "See why the router was not backed up.", { file });
  const hint = 'A backup in a folder needs its "ver" line, which tells it from those of other systems.';
  throw new NetironError("NOT_A_CONFIGURATION", "This is not the backup of a NetIron.", hint, { file });
}

function toBackup({ file, links, error }: ListedFile): Backup {
  const named = { file, names: [nameOf(file), ...links.map(nameOf)] } as const;
  try {
    return error ? { ...named, error } : { ...named, ...glanceAt(file) };
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    return { ...named, error };
  }
}

/** Throws unless the folder has a NetIron's backup, since that is more likely a wrong path than a fleet without any. */
export function findBackups(folder: string): Backup[] {
  const backups = listFiles(folder).map(toBackup);
  if (backups.some(({ error }) => !error)) return backups;
  const hint = "Check the path. If it is a bare git repository, as Oxidized keeps one, clone it and pass the clone.";
  throw new NetironError("NO_BACKUP", "The folder holds no backup of a NetIron.", hint, { file: folder });
}

/** Refuses one that is cut short: nobody looks at each file of a fleet, and what it lacks would pass for absent. */
export function readBackup(backup: Backup, hardware: Partial<Hardware>, dialect?: string): RunningConfig {
  const { file, error } = backup;
  if (error) throw error;
  const running = backup.hasEnd ? readConfigFile(file, hardware, dialect) : undefined;
  if (running && !running.mayBeCut) return running;
  const message = 'The backup has no "end" line, so it may be cut short.';
  throw new NetironError("SHORT_READ", message, "Back the router up again.", { file });
}

export const listed = (backups: readonly Pick<Backup, "file">[], folder: string): string =>
  firstFew(
    backups.map(({ file }) => relative(folder, file)),
    MOST_NAMED,
  );

export function notePassedOver(backups: readonly Backup[], folder: string): Diagnostic[] {
  if (backups.length === 0) return [];
  const message = `Passed over, as no backup of a NetIron: ${listed(backups, folder)}.`;
  return [{ severity: "info", code: "FILES_PASSED_OVER", message, position: { file: folder } }];
}
