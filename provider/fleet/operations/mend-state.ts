// `unlock` and `forget`. They change the state alone, and connect to no router.
import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { firstFew, groupBy } from "../../../schema/values/collections.js";
import { type Call, runCall } from "../api/call.js";
import type { ForgetOptions, StateResult, UnlockOptions } from "../api/history.js";
import { soundPolicyFrom } from "../api/policy-source.js";
import type { PolicySource } from "../api/results.js";
import { withConnections } from "../connections.js";
import { commandFor } from "../state/commands.js";
import { headingOf, type RunPurpose } from "../state/open-recorder.js";
import { asFile, type DeviceRecord, readHead, readRouters, routerFile, type RouterRecord } from "../state/records.js";
import { HEAD_FILE, runFile } from "../state/stores/store.js";

const MOST_NAMED = 10;

interface Mending {
  readonly purpose: RunPurpose;
  /** The records to mend. It is asked again if another run writes first. */
  choose(records: readonly RouterRecord[], policy: Policy): readonly RouterRecord[];
  /** Undefined removes the record. */
  mend(record: RouterRecord): RouterRecord | undefined;
}

const untouched = ({ name, address }: RouterRecord): DeviceRecord => ({
  ...{ name, address, status: "unchanged", objects: [], commands: [], undo: [], before: [], after: [] },
});

async function mendState(source: PolicySource, call: Call, mending: Mending): Promise<StateResult> {
  const policy = soundPolicyFrom(source, call);
  if (!policy.state) {
    const hint =
      "Pass the whole policy. Without state, netiron remembers no router, and a killed run's lock ends by itself.";
    throw new NetironError("MISSING_KEY", 'The policy has no "state".', hint);
  }
  const heading = await headingOf(policy, mending.purpose);
  let devices: string[] = [];
  await withConnections({}, call, async (connections) => {
    const store = await connections.openStore(policy, policy.devices, call);
    await store.update((files) => {
      const head = readHead(store, files);
      const runs = head.runs + 1;
      const chosen = mending.choose(readRouters(store, files), policy);
      devices = chosen.map(({ name }) => name);
      if (chosen.length === 0) return undefined;
      const id = String(runs);
      const run = { id, ...heading, endedAt: heading.startedAt, devices: chosen.map(untouched) };
      const routers = chosen.map((record) => {
        const mended = mending.mend(record);
        return [routerFile(record.name), mended && asFile(mended)] as const;
      });
      const summary = `Run ${id}: ${heading.command} ${firstFew(devices, MOST_NAMED)}`;
      return {
        summary,
        files: new Map([[HEAD_FILE, asFile({ ...head, runs })], [runFile(id), asFile(run)], ...routers]),
      };
    });
  });
  return { ...call.result, devices };
}

/** The run has to be named, so that a lock that was taken a moment ago is never broken by mistake. */
export function unlock(source: PolicySource, options: UnlockOptions): Promise<StateResult> {
  const { run, message } = options;
  return runCall(options, ["run", "message"], (call) =>
    mendState(source, call, {
      purpose: { command: "unlock", message, takesBack: run },
      mend: (record) => ({ ...record, lock: undefined }),
      choose(records, policy) {
        const byRun = groupBy(records, ({ lock }) => lock?.run);
        const [first] = byRun.keys();
        const chosen = run === undefined ? undefined : byRun.get(run);
        if (chosen) return chosen;
        if (first === undefined) return [];
        const holders = [...byRun].map(([id, held]) => {
          const { user, machine, since } = held[0]?.lock ?? {};
          const names = firstFew(
            held.map(({ name }) => name),
            MOST_NAMED,
          );
          return `Run ${id} holds ${names}: ${String(user)} on ${String(machine)}, since ${String(since)}.`;
        });
        const problem =
          run === undefined ? "Name the run whose lock is to be broken." : `Run ${quote(run)} holds no lock.`;
        const hint = `Make sure that the run has ended, and then use ${commandFor(policy, "unlock", "--run", first)}.`;
        throw new NetironError("UNKNOWN_RUN", [problem, ...holders].join(" "), hint);
      },
    }),
  );
}

export function forget(source: PolicySource, options: ForgetOptions): Promise<StateResult> {
  const { devices = [], message } = options;
  return runCall(options, ["devices", "message"], (call) => {
    if (devices.length === 0) throw new NetironError("UNKNOWN_DEVICE", "No device is named.", "Name it with --device.");
    return mendState(source, call, {
      purpose: { command: "forget", message },
      mend: () => undefined,
      choose: (records, policy) =>
        [...new Set(devices)].map((wanted) => {
          const names = records.map(({ name }) => name);
          const record = records.find(({ name }) => name === wanted);
          if (!record) {
            const hint = didYouMean(wanted, names) ?? `It has ${firstFew(names, MOST_NAMED) || "none"}.`;
            throw new NetironError("UNKNOWN_DEVICE", `The state has no device ${quote(wanted)}.`, hint);
          }
          if (!record.lock) return record;
          const hint = `Wait for it to end. If it was killed, break its lock with ${commandFor(policy, "unlock", "--run", record.lock.run)}.`;
          throw new NetironError("ROUTER_BUSY", `Run ${record.lock.run} holds the lock of ${wanted}.`, hint);
        }),
    });
  });
}
