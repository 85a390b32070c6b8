import { type Diagnostic, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { addToGroup } from "../../../schema/values/collections.js";
import type { RunningConfig } from "../../config/running-config.js";
import { statedHardware } from "../../review/stated-hardware.js";
import { type Backup, findBackups, isForeign, listed, notePassedOver, readBackup } from "./backup-folder.js";
import { NameIndex } from "./name-index.js";

/** A backup, and the names of the devices that it may be of. */
interface Claim extends Backup {
  readonly byHostname: readonly string[];
  readonly byFileName: readonly string[];
}

/** The items that pass, or all if none does. */
function preferring<Item>(items: readonly Item[], passes: (item: Item) => boolean): readonly Item[] {
  return items.some(passes) ? items.filter(passes) : items;
}

function claimOn(backup: Backup, devices: NameIndex<string>): Claim {
  const { names, hostname } = backup;
  const byFileName = [...new Set(names.flatMap((name) => devices.closest(name)))];
  if (hostname === undefined) return { ...backup, byFileName, byHostname: [] };
  // Two sites may each have a pe1. Then the file's name tells them apart.
  const byBoth = devices.all(hostname).filter((device) => byFileName.includes(device));
  const closest = devices.closest(hostname);
  const byHostname = byBoth.length > 0 ? preferring(byBoth, (device) => closest.includes(device)) : closest;
  return { ...backup, byFileName, byHostname };
}

/** A folder of backups, matched with a policy's devices: each by the `hostname` line, else by the file's name. */
export class FleetBackups {
  private readonly claims: readonly Claim[];
  private readonly ofDevice = new Map<string, Claim[]>();

  /**
   * `devices` are all of the policy, whichever are chosen, so that none takes the backup of another.
   * `knownAs` gives a router's host name, where the state has it.
   */
  constructor(
    private readonly folder: string,
    devices: readonly DevicePolicy[],
    private readonly knownAs: (device: DevicePolicy) => string | undefined = () => undefined,
  ) {
    const index = new NameIndex<string>();
    for (const device of devices)
      for (const name of [device.name, device.settings.host, knownAs(device)])
        if (name !== undefined) index.add(name, device.name);
    this.claims = findBackups(folder).map((backup) => claimOn(backup, index));
    for (const claim of this.claims)
      for (const name of new Set([...claim.byHostname, ...claim.byFileName])) addToGroup(this.ofDevice, name, claim);
  }

  /** Parses the device's backup. Throws a `NetironError` unless exactly one is its own, and is whole. */
  read(
    device: DevicePolicy,
    dialect = device.settings.dialect,
  ): { file: string; running: RunningConfig; warnings: Diagnostic[] } {
    const claim = this.claimOf(device);
    const running = readBackup(claim, statedHardware(device.settings), dialect);
    return { file: claim.file, running, warnings: this.doubtsOf(claim, device) };
  }

  /** Tells of the files that match no device. */
  unmatched(): Diagnostic[] {
    const left = this.claims.filter(({ byHostname, byFileName }) => byHostname.length + byFileName.length === 0);
    const warnings = left
      .filter((backup) => !isForeign(backup))
      .map(({ file, hostname, error }): Diagnostic => {
        const what = hostname === undefined ? "this file" : `this backup of ${quote(hostname)}`;
        return {
          severity: "warning",
          code: "UNMATCHED_BACKUP",
          message: `No device of the policy matches ${what}.${error ? ` ${error.message}` : ""}`,
          hint: "Add the router to the policy, or remove the file if the router is gone.",
          position: { file },
        };
      });
    return [...warnings, ...notePassedOver(left.filter(isForeign), this.folder)];
  }

  private claimOf(device: DevicePolicy): Claim {
    const { name } = device;
    const related = this.ofDevice.get(name) ?? [];
    const byHostname = related.filter((claim) => claim.byHostname.includes(name));
    const candidates =
      byHostname.length > 0
        ? preferring(byHostname, ({ byFileName }) => byFileName.length === 0 || byFileName.includes(name))
        : preferring(related, (claim) => !claim.error && claim.byHostname.length === 0);
    const [claim, second] = candidates;
    if (!claim) throw this.noBackup(device);
    if (second) {
      const message = `${candidates.length} files in ${this.folder} may be its backup: ${listed(candidates, this.folder)}.`;
      throw new NetironError("AMBIGUOUS_BACKUP", message, "Remove those that are out of date.", device.locate([]));
    }
    if (byHostname.length === 0) this.refuseOtherRouters(claim, name);
    const rival = (byHostname.length > 0 ? claim.byHostname : claim.byFileName).find((other) => other !== name);
    if (rival === undefined) return claim;
    const message = `${claim.file} may be the backup of ${name} or of ${rival}.`;
    const hint = "Name each backup as its device, or as the device's host.";
    throw new NetironError("AMBIGUOUS_BACKUP", message, hint, device.locate([]));
  }

  /** A device may go by another name than its router, but not by that of another device, or of another backup. */
  private refuseOtherRouters(claim: Claim, device: string): void {
    const { file, hostname, byHostname } = claim;
    if (hostname === undefined) return;
    const isNamedSo = (other: Claim): boolean => other.hostname === hostname && other.names.includes(hostname);
    if (byHostname.length === 0 && !this.claims.some(isNamedSo)) return;
    const message = `The file is named for ${device}, and is a backup of ${quote(hostname)}.`;
    throw new NetironError("WRONG_BACKUP", message, `Back ${device} up again, and check its address.`, { file });
  }

  /** A file that is named by the device's address has come from there. One that only has its name may be anybody's. */
  private doubtsOf({ file, names, hostname, byHostname }: Claim, { name, settings }: DevicePolicy): Diagnostic[] {
    if (hostname === undefined || byHostname.length > 0 || names.some((each) => each === settings.host)) return [];
    const message = `Only the file's name says that this is the backup of ${name}. Its host name is ${quote(hostname)}.`;
    const hint = "If it is the right router, name the device as the router, or the file as the device's host.";
    return [{ severity: "warning", code: "OTHER_HOSTNAME", message, hint, position: { file } }];
  }

  private noBackup(device: DevicePolicy): NetironError {
    const names = [...new Set([device.name, device.settings.host, this.knownAs(device)])].filter(Boolean);
    const message = `No backup in ${this.folder} has ${names.map(quote).join(" or ")} as its host name, or as its file's name.`;
    const hint = "Add the router to the backups, or choose the other devices with --device or --label.";
    return new NetironError("NO_BACKUP", message, hint, device.locate([]));
  }
}
