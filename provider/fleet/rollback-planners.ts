import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { readConfigFile } from "../config/config-file.js";
import { isSameObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import { keysOf, plan } from "../plan/plan.js";
import { type Holding, holdingsIn, isOurs, type LastApplied, lastAppliedOf } from "../review/last-applied.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { changedKeys, reviewReturn, reviewReversal } from "../review/reversal.js";
import { reviewDevice } from "../review/review-policy.js";
import type { RollbackOptions } from "./api/history.js";
import { settingsOf } from "./connections.js";
import { type PlannedRouter, type Planner, planReview } from "./planned-router.js";
import type { DeviceRecord, RunRecord } from "./state/records.js";
import { fromStored, qosFrom } from "./state/stored-applied.js";
import type { Store } from "./state/stores/store.js";

/** `keys` are ours as `holdings` say, once the router has them as the plan wants. */
function restoring(planned: PlannedRouter, keys: readonly string[], holdings: readonly Holding[]): PlannedRouter {
  const { lastApplied, review, skipped } = planned;
  const ownsAfter = (before: LastApplied, held: QosConfig): LastApplied => {
    const isBack = (key: string): boolean => isSameObject(held.objects.get(key), review.desired.objects.get(key));
    const back = new Set(keys.filter((key) => isBack(key) && !skipped.includes(key)));
    const others = holdingsIn(before, (key) => !back.has(key));
    return lastAppliedOf([...others, ...holdings.filter(({ key }) => back.has(key))], held);
  };
  return { ...planned, isRollback: true, ownsAfter: lastApplied && ((held) => ownsAfter(lastApplied, held)) };
}

const withDiagnostics = (planned: PlannedRouter, diagnostics: readonly Diagnostic[]): PlannedRouter => ({
  ...planned,
  review: { ...planned.review, diagnostics },
});

export interface RunToTakeBack {
  readonly store: Store;
  /** By the name that each device has now. */
  readonly records: ReadonlyMap<string, DeviceRecord>;
  /** The runs since, the newest first. */
  readonly later: readonly RunRecord[];
}

function wayOut({ message }: Diagnostic, device: DevicePolicy, later: readonly RunRecord[]): string {
  const isCulprit = ({ name, status, objects }: DeviceRecord): boolean =>
    name === device.name &&
    status === "applied" &&
    objects.some(({ key, action }) => action !== "adopt" && message.includes(` ${key} `));
  const culprit = later.find(({ devices }) => devices.some(isCulprit));
  const otherWay = "or leave this router out with --device, or change the policy and apply it.";
  return culprit
    ? `Run ${culprit.id} by ${culprit.user} did that. Take it back first, ${otherWay}`
    : `No later run did that. Undo it on the router, ${otherWay}`;
}

/** Plans each router back to what it had before the run. */
export function runPlanner({ store, records, later }: RunToTakeBack, { skipUnreadable }: RollbackOptions): Planner {
  return (device, start, lastApplied) => {
    const { before = [], after = [], appliedBefore } = records.get(device.name) ?? {};
    const { hardware } = start.running;
    const difference = { before: qosFrom(before, hardware, store), after: qosFrom(after, hardware, store) };
    const review = reviewReversal(start.base, difference);
    const holdings = appliedBefore ? holdingsIn(fromStored(appliedBefore, hardware, store)) : [];
    // What is in the way is an error already. What is as the run left it was not changed by hand.
    const planned = { ...planReview({ device, start, lastApplied }, review, skipUnreadable), handChanges: [] };
    const explained = review.diagnostics.map((found) => ({
      ...found,
      device: device.name,
      hint: wayOut(found, device, later),
    }));
    return withDiagnostics(restoring(planned, changedKeys(difference), holdings), explained);
  };
}

/** Plans the router back to the QoS of a backup. With `state`, what someone else has added since stays, unless it prunes. */
export function backupPlanner(file: string, options: RollbackOptions): Planner {
  return (device, start, lastApplied) => {
    const { base } = start;
    const backup = readConfigFile(file, base.hardware, settingsOf(device, options).dialect);
    const refuse = (message: string, hint: string): never => {
      throw new NetironError("WRONG_BACKUP", message, hint, { file });
    };
    if (backup.mayBeCut)
      refuse(
        'The backup has no "end" line, so it may be cut short.',
        "What it lacks would be removed. Use a whole one.",
      );
    if (backup.hostname !== undefined && base.hostname !== undefined && backup.hostname !== base.hostname)
      refuse(
        `This is a backup of ${backup.hostname}, and the router is ${base.hostname}.`,
        "Choose the right file or device. If the router was renamed, correct the file's hostname line.",
      );

    const prunes = !lastApplied || options.prune === true || device.prune;
    const mayGo = (key: string): boolean => backup.qos.objects.has(key) || prunes || isOurs(lastApplied, key);
    const keys = changedKeys({ before: backup.qos, after: base.qos }).filter(mayGo);
    const desired = applyPatch(base, {
      ...patchTowards(backup.qos, [...new Set([...backup.qos.keys, ...keys])]),
      exactly: true,
    });
    const review = reviewReturn(base, backup.qos, keys, desired);
    const unmanaged = desired.keys.filter((key) => !backup.qos.objects.has(key));
    const planned = planReview({ device, start, lastApplied }, { ...review, unmanaged }, options.skipUnreadable);

    const ours = lastApplied ? holdingsIn(lastApplied, (key) => desired.objects.has(key)) : [];
    const holdings = ours.map((holding) => ({ ...holding, object: desired.objects.get(holding.key) }));
    const ofOthers = prunes ? [] : base.qos.pick(keys.filter((key) => !isOurs(lastApplied, key)));
    const overwritten = ofOthers.map((found) => ({
      key: found.key,
      applied: backup.qos.objects.get(found.key),
      found,
    }));
    const hint = "Undo that on the router, or change the policy and apply it.";
    const unread = (backup.surroundings?.unread ?? []).map(({ number, text }): Diagnostic => ({
      severity: "warning",
      code: "UNMANAGED_LINE",
      message: `The backup's line "${text}" cannot be read, and is not restored.`,
      position: { file, line: number },
    }));
    const explained = review.diagnostics.map((found) => ({ ...found, hint }));
    return withDiagnostics(
      { ...restoring(planned, keys, holdings), handChanges: [...planned.handChanges, ...overwritten] },
      [...explained, ...unread].map((found) => ({ ...found, device: device.name })),
    );
  };
}

/** Adds a warning where the next apply of `devices` would bring back what the rollback takes away. */
export function warningOfPolicy(planner: Planner, devices: readonly DevicePolicy[], hint: string): Planner {
  const byName = new Map(devices.map((device) => [device.name, device]));
  return (stripped, start, lastApplied) => {
    const planned = planner(stripped, start, lastApplied);
    const { review, steps, ownsAfter } = planned;
    const device = byName.get(stripped.name);
    if (!device || review.diagnostics.some(isError)) return planned;
    const next = reviewDevice(
      device,
      { ...start.running, qos: review.desired },
      false,
      ownsAfter?.(review.desired).qos.keys,
    );
    const takenBack = new Set(keysOf(steps));
    if (!keysOf(plan(review.desired, next.desired)).some((key) => takenBack.has(key))) return planned;
    const message = "The policy still asks for the new state, so the next apply brings it back.";
    return withDiagnostics(planned, [
      ...review.diagnostics,
      { severity: "warning", code: "POLICY_AHEAD", message, hint, device: device.name },
    ]);
  };
}
