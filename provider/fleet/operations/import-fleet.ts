import { dirname, isAbsolute, join, relative } from "node:path";
import { type Diagnostic, isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import type { DeviceSpec } from "../../../schema/resources/device.js";
import { checkLimit, inputLimits } from "../../../schema/validation/input-limits.js";
import { firstFew } from "../../../schema/values/collections.js";
import { isFolder } from "../../config/config-file.js";
import { loadDialect } from "../../config/dialect/dialect-file.js";
import { type Call, runCall } from "../api/call.js";
import type { ImportFleetOptions, ImportFleetResult } from "../api/import-fleet.js";
import { refuseErrorsIn } from "../api/policy-source.js";
import { findBackups, isForeign, notePassedOver } from "../backups/backup-folder.js";
import { namesIn, policyTextsIn, refuseClashes, writeAll } from "../backups/import/destination.js";
import { provenLayout } from "../backups/import/proof.js";
import { readRouters, type Router } from "../backups/import/routers.js";
import { isAddress, withOptions } from "../target.js";

const MOST_NAMED = 5;

const policyBytes = { ...inputLimits.policyBytes, wayOut: "Import each group of routers into a policy of its own." };

function requireFolder(source: string): void {
  if (isFolder(source)) return;
  const hint = "Check the path. To import one file or one router, leave out --out: its policy is then printed.";
  // An address is not repeated, since it may hold a password.
  const position = isAddress(source) ? undefined : { file: source };
  throw new NetironError("FILE_UNREADABLE", "This is not a folder of backups.", hint, position);
}

/** A path in a policy starts at the file that names it. */
function settingsIn(path: string, { out = ".", dialect, jumpHost, legacyAlgorithms }: ImportFleetOptions): DeviceSpec {
  const isRelative = dialect !== undefined && !isAbsolute(dialect) && !dialect.startsWith("~");
  const fromFile = isRelative ? relative(dirname(join(out, path)), dialect) : dialect;
  return withOptions({}, { jumpHost, legacyAlgorithms, dialect: fromFile });
}

/** The new files are to make one policy with those that the folder has. */
function refuseKnownDevices(folder: string, routers: readonly Router[], call: Call): void {
  const policy = loadPolicy([folder]);
  const known = new Set(policy.devices.map(({ name }) => name));
  refuseClashes(
    folder,
    "these devices",
    routers.map(({ name }) => name).filter((name) => known.has(name)),
  );
  refuseErrorsIn(policy, call);
}

/** What a backup does not tell, once for the whole fleet. */
function notesOn(routers: readonly Router[]): Diagnostic[] {
  const those = (holds: (router: Router) => boolean): string =>
    firstFew(
      routers.filter(holds).map(({ name }) => name),
      MOST_NAMED,
    );
  const [guessed, hostless] = [those((each) => each.isPlatformGuessed), those(({ host }) => host === undefined)];
  const ofPlatform: Diagnostic = {
    severity: "info",
    code: "UNKNOWN_PLATFORM",
    message: `The platform of ${guessed} is a guess; a configuration tells only the family for certain.`,
    hint: "Check it in the policy, or pass --platform.",
  };
  const ofHost: Diagnostic = {
    severity: "info",
    code: "NO_HOST",
    message: `No address is known for ${hostless}.`,
    hint: "Add a host to each before you connect to it.",
  };
  return [...(guessed ? [ofPlatform] : []), ...(hostless ? [ofHost] : [])];
}

export function importFleet(source: string, options: ImportFleetOptions): Promise<ImportFleetResult> {
  return runCall(options, ["out", "platform", "dialect", "jumpHost", "legacyAlgorithms"], (call) => {
    const { out } = options;
    requireFolder(source);
    // Its mistakes are those of the call, and not of each backup.
    loadDialect(options.dialect);
    const texts = out === undefined ? [] : policyTextsIn(out);
    const backups = findBackups(source);
    const { routers, errors } = readRouters(
      backups.filter((backup) => !isForeign(backup)),
      source,
      options,
    );
    if (out !== undefined && texts.length > 0) refuseKnownDevices(out, routers, call);

    const existing = texts.flatMap(namesIn);
    const setting = { existing, settingsIn: (path: string) => settingsIn(path, options) };
    const { layout, diagnostics } = provenLayout(routers, setting, { folder: out ?? ".", texts });
    const names = new Set(layout.devices.map(({ name }) => name));
    const imported = routers.filter(({ name }) => names.has(name));
    call.report([
      ...errors,
      ...diagnostics,
      ...imported.flatMap((router) => router.diagnostics),
      ...notePassedOver(backups.filter(isForeign), source),
      ...notesOn(imported),
    ]);
    if (imported.length === 0) call.stopIfErrors();

    const bytes = [...texts, ...layout.files].reduce((sum, { text }) => sum + Buffer.byteLength(text), 0);
    checkLimit(policyBytes, bytes, () => ({ file: source }));
    if (out !== undefined) writeAll(out, layout.files);
    const failed = [...errors, ...diagnostics.filter(isError)].flatMap(({ position }) => position?.file ?? []);
    return { ...call.result, ...layout, failed: failed.sort() };
  });
}
