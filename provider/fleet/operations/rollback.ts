import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../../schema/policy/load-policy.js";
import { type Call, runCall } from "../api/call.js";
import { applyOptions } from "../api/check-options.js";
import type { RollbackOptions } from "../api/history.js";
import { policyFrom, refuseErrorsIn } from "../api/policy-source.js";
import type { ApplyResult, PolicySource } from "../api/results.js";
import { Application, type Assignment } from "../application.js";
import { applyResult, type Progress } from "../apply-result.js";
import { type Connections, withConnections } from "../connections.js";
import { backupPlanner, ceasedOn } from "../rollback/backup-planner.js";
import { warningOfPolicy } from "../rollback/policy-ahead.js";
import { runPlanner } from "../rollback/run-planner.js";
import { partOf, requireOneDevice, selectDevices } from "../selection.js";
import { policesMore, storedQos } from "../skipped-moves.js";
import { authorOf } from "../state/author.js";
import { type DeviceRecord, publicRun, type RunRecord } from "../state/records.js";
import { Runs } from "../state/runs.js";

interface Task {
  readonly devices: readonly DevicePolicy[];
  readonly rollback: NonNullable<Assignment["rollback"]>;
}

const wasToChange = ({ commands }: DeviceRecord): boolean => commands.length > 0;
const mayHaveChanged = ({ status }: DeviceRecord): boolean => ["applied", "attention", "unfinished"].includes(status);

/** A run that failed counts too. Else a rollback after it would take back the good run before. */
async function lastRun(
  runs: Runs,
  isChosen: (device: DeviceRecord) => boolean,
): Promise<{ run: RunRecord; later: RunRecord[] }> {
  for await (const run of runs.newestFirst())
    if (runs.isOfPolicy(run) !== false && run.devices.some((device) => wasToChange(device) && isChosen(device)))
      return { run, later: [] };
  const message = `No run of this policy in ${runs.store.name} has changed these routers.`;
  throw new NetironError("UNKNOWN_RUN", message, "To go back to a backup, pass --to FILE.");
}

/** An apply that was refused is no run, so the last run may be an older and a good one. */
async function warnOfOtherCommit({ id, commit }: RunRecord, policy: Policy): Promise<Diagnostic[]> {
  const head = commit && (await authorOf(policy)).commit;
  if (!head || head.id === commit.id) return [];
  const message = `Run ${id} was of commit ${commit.id.slice(0, 12)}, and the policy is now at ${head.id.slice(0, 12)}.`;
  const hint =
    "Check that this is the run you mean. An apply that was refused has changed nothing, and needs no rollback.";
  return [{ severity: "warning", code: "OLDER_RUN", message, hint }];
}

async function taskOfRun(
  policy: Policy,
  chosen: readonly DevicePolicy[],
  runs: Runs,
  options: RollbackOptions,
  call: Call,
): Promise<Task> {
  const isChosen = (record: DeviceRecord): boolean =>
    !(options.devices ?? options.labels) || chosen.some((device) => device === runs.deviceOf(record));
  const { run, later } = options.run === undefined ? await lastRun(runs, isChosen) : await runs.find(options.run);

  const records = new Map<string, DeviceRecord>();
  for (const record of run.devices.filter((each) => mayHaveChanged(each) && isChosen(each))) {
    const device = runs.deviceOf(record);
    // Only the policy says where a password may be sent.
    if (!device) {
      const message = `Run ${run.id} changed ${record.name} at ${record.address}, and the policy has no such device.`;
      throw new NetironError(
        "UNKNOWN_DEVICE",
        message,
        "Bring the device back, pass the --target or --jump-host of that run, or choose the others with --device.",
      );
    }
    records.set(device.name, record);
  }
  call.emit({ type: "takingBack", run: publicRun({ ...run, devices: [...records.values()] }) });
  if (options.run === undefined && records.size > 0) call.report(await warnOfOtherCommit(run, policy));
  const awaitsCustomer = (device: DevicePolicy): boolean => {
    const { before = [], after = [] } = records.get(device.name) ?? {};
    return policesMore(storedQos(after, device), storedQos(before, device));
  };
  const planner = warningOfPolicy(runPlanner({ store: runs.store, records, later }, options), chosen);
  return {
    devices: chosen.filter(({ name }) => records.has(name)),
    rollback: { planner, takesBack: run.id, awaitsCustomer },
  };
}

async function taskOf(policy: Policy, options: RollbackOptions, connections: Connections, call: Call): Promise<Task> {
  const chosen = selectDevices(policy, options);
  const runs = new Runs(await connections.openStore(policy, chosen.devices, call), policy, options);
  if (options.to === undefined) return taskOfRun(policy, chosen.devices, runs, options, call);
  const device = requireOneDevice(chosen, "--to");
  const ceased = policy.state ? await ceasedOn(device, runs) : new Map<string, string>();
  return {
    devices: [device],
    rollback: { planner: warningOfPolicy(backupPlanner(options.to, ceased, options), [device]) },
  };
}

export function rollback(source: PolicySource, options: RollbackOptions): Promise<ApplyResult> {
  return runCall(options, [...applyOptions, "run", "to"], async (call) => {
    if (options.run !== undefined && options.to !== undefined)
      throw new NetironError("CONFLICTING_KEYS", "run and to exclude each other.", "Leave one out.");
    if (options.prune && options.to === undefined)
      throw new NetironError(
        "CONFLICTING_KEYS",
        "A rollback prunes only to a backup.",
        "Leave --prune out, or pass --to.",
      );
    const policy = policyFrom(source);
    refuseErrorsIn(policy, call);

    const progress = await withConnections(options, call, async (connections): Promise<Progress> => {
      const task = await taskOf(policy, options, connections, call);
      if (task.devices.length === 0) return { plans: [], failed: [] };
      // The policy gives the addresses and the gates. Its entries and expectations are those of the new state.
      const devices = task.devices.map((device) => ({ ...device, declarations: [] }));
      const all = { ...options, devices: devices.map(({ name }) => name), labels: undefined };
      return new Application(connections, all, call, task).run(partOf(policy, devices));
    });
    return applyResult(progress, options, call);
  });
}
