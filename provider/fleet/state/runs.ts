import { resolve, sep } from "node:path";
import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../../schema/policy/load-policy.js";
import type { FleetOptions } from "../api/options.js";
import { addressOf } from "../connections.js";
import { selectDevices } from "../selection.js";
import { commandFor } from "./commands.js";
import { type DeviceRecord, readHead, readRun, type RunRecord } from "./records.js";
import { runFile, type Store } from "./stores/store.js";

/** Most questions are about the last few runs. */
const LARGEST_BATCH = 500;

/** The recorded runs of one policy. */
export class Runs {
  private readonly byAddress: ReadonlyMap<string | undefined, DevicePolicy>;
  private readonly byName: ReadonlyMap<string, DevicePolicy>;

  constructor(
    readonly store: Store,
    private readonly policy: Policy,
    options: FleetOptions = {},
  ) {
    const reached = options.target === undefined ? policy : selectDevices(policy, options);
    this.byAddress = new Map(reached.devices.map((device) => [addressOf(device, options), device]));
    this.byName = new Map(policy.devices.map((device) => [device.name, device]));
  }

  /** The policy's device for that router. Only a state can follow a router to another address. */
  deviceOf({ name, address }: DeviceRecord): DevicePolicy | undefined {
    return (this.policy.state ? this.byName.get(name) : undefined) ?? this.byAddress.get(address);
  }

  /** The newest first. Where a run could not record an outcome, it has what a later one found. */
  async *newestFirst(): AsyncGenerator<RunRecord> {
    const found = new Map<string, DeviceRecord["status"]>();
    for await (const run of this.stored()) {
      for (const { name, earlier } of run.devices) if (earlier) found.set(`${earlier.run} ${name}`, earlier.status);
      const devices = run.devices
        .filter((device) => (this.isOfPolicy(run) ?? false) || this.deviceOf(device))
        .map((device) =>
          device.status === "unfinished"
            ? { ...device, status: found.get(`${run.id} ${device.name}`) ?? device.status }
            : device,
        );
      if (devices.length > 0) yield { ...run, devices };
    }
  }

  /** With the runs after it, the newest first. */
  async find(id: string): Promise<{ run: RunRecord; later: RunRecord[] }> {
    const later: RunRecord[] = [];
    for await (const run of this.newestFirst()) {
      if (run.id === id) return { run, later };
      if (!(Number(run.id) > Number(id))) break;
      later.push(run);
    }
    const hint = `${commandFor(this.policy, "history")} lists the runs.`;
    throw new NetironError("UNKNOWN_RUN", `There is no run ${quote(id)} of this policy in ${this.store.name}.`, hint);
  }

  /** Without `state`, the runs of all policies on this machine are in one folder. Undefined for one of a plan file alone. */
  isOfPolicy({ policy: theirs }: RunRecord): boolean | undefined {
    const ours = this.policy.paths?.map((path) => resolve(path)) ?? [];
    const holds = (outer: string, inner: string): boolean => `${inner}${sep}`.startsWith(`${outer}${sep}`);
    return (
      this.policy.state !== undefined ||
      theirs?.some((one) => ours.some((other) => holds(one, other) || holds(other, one)))
    );
  }

  private async *stored(): AsyncGenerator<RunRecord> {
    const { store } = this;
    let { runs: next } = readHead(store, await store.load());
    for (let size = 1; next > 0; size = Math.min(4 * size, LARGEST_BATCH)) {
      const ids = Array.from({ length: Math.min(size, next) }, (_, index) => String(next - index));
      next -= ids.length;
      // Someone may have deleted old runs.
      for (const [index, text] of (await store.readRuns(ids)).entries())
        if (text !== undefined) yield readRun(store, runFile(String(ids[index])), text);
    }
  }
}
