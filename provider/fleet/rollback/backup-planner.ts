import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { firstFew } from "../../../schema/values/collections.js";
import { readConfigFile, refuseOtherRouters } from "../../config/config-file.js";
import type { RunningConfig } from "../../config/running-config.js";
import { hiddenObjects } from "../../plan/skip-unreadable.js";
import { isOurs } from "../../review/last-applied.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { changedKeys, reviewReturn } from "../../review/reversal.js";
import type { RollbackOptions } from "../api/history.js";
import { settingsOf } from "../connections.js";
import { type Planner, planReview } from "../planned-router.js";
import type { Runs } from "../state/runs.js";
import { restoring, withDiagnostics } from "./restoring.js";

const MOST_NAMED = 5;

/** By key, the entry of each object that was ours until a run removed it from this router. */
export async function ceasedOn(device: DevicePolicy, runs: Runs): Promise<Map<string, string>> {
  const ceased = new Map<string, string>();
  for await (const run of runs.newestFirst()) {
    const objects = run.devices.filter((each) => runs.deviceOf(each) === device).flatMap((each) => each.objects);
    for (const { key, action, entry } of objects)
      if (action === "remove" && entry !== undefined && !ceased.has(key)) ceased.set(key, entry);
  }
  return ceased;
}

function readBackup(file: string, router: RunningConfig, dialect: string | undefined): RunningConfig {
  const backup = readConfigFile(file, router.hardware, dialect);
  refuseOtherRouters(backup, router.hostname, file);
  if (!backup.mayBeCut) return backup;
  const message = 'The backup has no "end" line, so it may be cut short.';
  throw new NetironError("WRONG_BACKUP", message, "What it lacks would be removed. Use a whole one.", { file });
}

const unreadLines = ({ surroundings }: RunningConfig, file: string): Diagnostic[] =>
  (surroundings?.unread ?? []).map(({ number, text }) => ({
    severity: "warning",
    code: "UNMANAGED_LINE",
    message: `The backup's line "${text}" cannot be read. What it may stand for stays as the router has it.`,
    position: { file, line: number },
  }));

function ofOthers(keys: readonly string[], what: string, hint: string): Diagnostic[] {
  if (keys.length === 0) return [];
  return [{ severity: "warning", code: "NOT_OURS", message: `${what}: ${firstFew(keys, MOST_NAMED)}.`, hint }];
}

/** Plans the router back to the QoS of a backup. With `state`, someone else's objects stay as they are, unless it prunes. */
export function backupPlanner(file: string, ceased: ReadonlyMap<string, string>, options: RollbackOptions): Planner {
  return (device, start, lastApplied) => {
    const { base } = start;
    const backup = readBackup(file, base, settingsOf(device, options).dialect);
    const isOrWasOurs = (key: string): boolean =>
      !lastApplied || isOurs(lastApplied, key) || (ceased.has(key) && !base.qos.objects.has(key));
    const prunes = options.prune === true || device.prune;
    const hidden = hiddenObjects(backup, base.qos);
    const differing = changedKeys({ before: backup.qos, after: base.qos }).filter((key) => !hidden.has(key));
    const left = new Set(differing.filter((key) => !prunes && !isOrWasOurs(key) && base.qos.objects.has(key)));
    const keys = differing.filter((key) => !left.has(key));

    const restored = [...new Set([...backup.qos.keys, ...keys])].filter((key) => !left.has(key));
    const desired = applyPatch(base, { ...patchTowards(backup.qos, restored), exactly: true });
    const review = { ...reviewReturn(base, backup.qos, keys, desired), unmanaged: [...left] };
    const planned = planReview({ device, start, lastApplied }, review, options.skipUnreadable);
    const holdings = desired.pick(keys.filter(isOrWasOurs)).map((object) => ({
      key: object.key,
      object,
      entry: lastApplied?.entries.get(object.key) ?? ceased.get(object.key),
    }));

    const diagnostics = [
      ...review.diagnostics.map((found) => ({
        ...found,
        hint: "Undo that on the router, or change the policy and apply it.",
      })),
      ...unreadLines(backup, file),
      ...ofOthers(
        [...left].filter((key) => backup.qos.objects.has(key)),
        "Someone else's QoS differs from the backup, and stays as it is",
        "--prune restores all of the backup's QoS.",
      ),
      ...ofOthers(
        keys.filter((key) => !base.qos.objects.has(key) && !isOrWasOurs(key)),
        "The backup brings back QoS that netiron has never applied",
        "Ask its owner whether its removal was meant. To leave it out, delete its lines from a copy of the backup.",
      ),
    ];
    return withDiagnostics(
      restoring(planned, keys, holdings),
      diagnostics.map((found) => ({ ...found, device: device.name })),
    );
  };
}
