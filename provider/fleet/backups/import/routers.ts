import { dirname, relative, sep } from "node:path";
import { type Diagnostic, NetironError, quote } from "../../../../schema/diagnostics/diagnostics.js";
import { familyOf, type Platform } from "../../../../schema/hardware/catalogue.js";
import type { Profile } from "../../../../schema/policy/policy-file.js";
import { groupBy } from "../../../../schema/values/collections.js";
import { importQos } from "../../../config/import.js";
import { readingWarnings } from "../../../config/running-config.js";
import type { RouterState } from "../../../model/router.js";
import { onDevice } from "../../../review/review-policy.js";
import type { FileOptions } from "../../api/options.js";
import { type Backup, listed, readBackup } from "../backup-folder.js";
import { isIpAddress } from "../name-index.js";

/** With two labels, `pe1.lab` is as likely a file with an extension. */
const FULL_DOMAIN_NAME = /^(?:[a-z\d][a-z\d-]*\.){2,}[a-z]{2,}$/i;

export const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** One backup, imported by itself. */
export interface Router {
  /** Its name as a device. */
  readonly name: string;
  readonly file: string;
  readonly host?: string;
  /** The subfolder that its backup is in. */
  readonly group?: string;
  readonly state: RouterState;
  readonly isPlatformGuessed: boolean;
  readonly qos: Profile;
  /** How many of its objects a policy cannot express. */
  readonly notImported: number;
  readonly diagnostics: readonly Diagnostic[];
}

type Parsed = Omit<Router, "name"> & { readonly backup: Backup; readonly hostname: string };

/** RANCID keeps a group's backups in `GROUP/configs`. */
function groupOf(file: string, folder: string): string | undefined {
  const folders = dirname(relative(folder, file)).split(sep);
  return folders.filter((name) => name !== "." && name !== "configs").join("/") || undefined;
}

function parse(backup: Backup, folder: string, { platform: given, dialect }: FileOptions): Parsed {
  const { file, names } = backup;
  const isOfFamily = (platform: Platform): boolean => familyOf(platform) === backup.family;
  const platform = [backup.platform, given].find((each) => each && (!backup.family || isOfFamily(each)));
  const running = readBackup(backup, { platform }, dialect);
  const { profile, diagnostics } = importQos(running);
  const { qos, hardware, surroundings, hostname } = running;
  return {
    backup,
    file,
    hostname: hostname || names[0],
    host: names.find((name) => isIpAddress(name) || FULL_DOMAIN_NAME.test(name)),
    group: groupOf(file, folder),
    state: { qos, hardware, surroundings },
    isPlatformGuessed: platform === undefined,
    qos: profile,
    notImported: diagnostics.length,
    diagnostics: [...readingWarnings(running), ...diagnostics].map((each) => ({
      ...each,
      position: each.position ?? { file },
    })),
  };
}

function named({ backup, hostname, diagnostics, ...router }: Parsed, name: string, more: Diagnostic[] = []): Router {
  return { ...router, name, diagnostics: onDevice(name, [...diagnostics, ...more]) };
}

function namedByHost(parsed: Parsed): Router {
  const { host = "", hostname, file } = parsed;
  const message = `Another backup has the host name ${quote(hostname)} too, so this device is named by its address.`;
  const hint = "If they are one router, delete all but one of the devices.";
  return named(parsed, host, [{ severity: "warning", code: "SHARED_HOSTNAME", message, hint, position: { file } }]);
}

/** Splits off those that share a key. Which of two backups of one router is the newer, a clone's dates do not tell. */
function refuseTwins<Item extends { readonly file: string }>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
  folder: string,
  errors: Diagnostic[],
): Item[] {
  const twins = [...groupBy(items, keyOf)].filter(([, alike]) => alike.length > 1);
  for (const [key, alike] of twins) {
    const message = `${alike.length} files may be the backup of ${quote(key)}: ${listed(alike, folder)}.`;
    const hint = "Remove those that are out of date.";
    for (const { file } of alike)
      errors.push({ severity: "error", code: "AMBIGUOUS_BACKUP", message, hint, position: { file } });
  }
  const refused = new Set(twins.flatMap(([, alike]) => alike));
  return items.filter((item) => !refused.has(item));
}

/** Imports each backup by itself. `errors` has one for each that is left out. */
export function readRouters(
  backups: readonly Backup[],
  folder: string,
  options: FileOptions,
): { routers: Router[]; errors: Diagnostic[] } {
  const errors: Diagnostic[] = [];
  const parsed = backups.flatMap((backup) => {
    try {
      return parse(backup, folder, options);
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      errors.push({ ...error.diagnostic, position: error.position ?? { file: backup.file } });
      return [];
    }
  });
  const all = [...groupBy(parsed, ({ hostname }) => hostname).values()].flatMap((alike) =>
    alike.length > 1 && alike.every(({ host }) => host !== undefined)
      ? alike.map(namedByHost)
      : alike.map((each) => named(each, each.hostname)),
  );
  const ofOwnName = refuseTwins(all, ({ name }) => name, folder, errors);
  const routers = refuseTwins(ofOwnName, ({ host }) => host?.toLowerCase(), folder, errors);
  return { routers: routers.sort((left, right) => inNaturalOrder(left.name, right.name)), errors };
}
