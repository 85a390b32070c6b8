import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { Link } from "../device/link.js";
import { createAdapter } from "../device/transport/create-adapter.js";
import { onDevice } from "../review/review-policy.js";
import type { Call } from "./api/call.js";
import type { FleetOptions } from "./api/options.js";
import type { Memory } from "./state/memory.js";
import type { Store } from "./state/stores/store.js";
import { parseTarget, withOptions } from "./target.js";

export const ROUTERS_AT_ONCE = 8;

/** A login server may lock an account that is refused by router after router. */
const MOST_REFUSED_LOGINS = 2;

/** Two devices on one router would take each other's QoS for unmanaged, and prune it, or clear each other's counters. */
export function refuseSharedAddresses(devices: readonly DevicePolicy[]): void {
  const owners = new Map<string, string>();
  for (const { name, settings, locate } of devices.filter(({ settings }) => settings.host ?? settings.simulator)) {
    const { address } = createAdapter(name, settings);
    const first = owners.get(address);
    if (first !== undefined) {
      const message = `The devices ${first} and ${name} have the same address.`;
      throw new NetironError("TWO_OWNERS", message, "Make them one device.", locate([]));
    }
    owners.set(address, name);
  }
}

/** A device's settings, with the address and the connection options of this call. */
export function settingsOf({ settings }: DevicePolicy, options: FleetOptions): DeviceSpec {
  const { target } = options;
  const addressed = target === undefined ? settings : { ...settings, simulator: undefined, ...parseTarget(target) };
  return withOptions(addressed, options);
}

/** Undefined for a device without one, and for a simulator that ends with the call. */
export function addressOf(device: DevicePolicy, options: FleetOptions = {}): string | undefined {
  const settings = settingsOf(device, options);
  const lasts = settings.simulator ? settings.simulator.stateFile : settings.host;
  return lasts === undefined ? undefined : createAdapter(device.name, settings).address;
}

/** The connections of one call: one a device, and one to the policy's state. */
export class Connections {
  /** Set by `recall`, if the policy has `state`. */
  memory: Memory | undefined;

  private store: Store | undefined;
  private readonly links = new Map<DevicePolicy, Link>();
  private readonly logins = { accepted: 0, refused: 0 };

  constructor(private readonly options: FleetOptions) {}

  /** Opens nothing yet. */
  linkTo(device: DevicePolicy): Link {
    const known = this.links.get(device);
    if (known) return known;
    const link = Link.to(device.name, settingsOf(device, this.options), this.options);
    const journal = this.memory?.of(device)?.journal;
    if (journal) [journal.local, link.journal] = [link.journal, journal];
    this.links.set(device, link);
    return link;
  }

  /** The policy's state, or without one the runs that this machine has kept. */
  async openStore({ state }: Policy, chosen: readonly DevicePolicy[], call: Call): Promise<Store> {
    const { localHistory, openStore } = await import("./state/stores/open-store.js");
    return (this.store ??= state ? await openStore(state, chosen, call) : localHistory());
  }

  /** Reads the policy's state, if it has one. */
  async recall(policy: Policy, chosen: readonly DevicePolicy[], call: Call): Promise<void> {
    if (!policy.state) return;
    const store = await this.openStore(policy, chosen, call);
    const { Memory } = await import("./state/memory.js");
    this.memory = new Memory(store, await store.load(), policy);
    for (const device of chosen) {
      // With `running`, a device needs no address.
      const address = addressOf(device, this.options);
      if (address !== undefined || !device.settings.simulator) this.memory.admit(device, address ?? "");
    }
  }

  /** With `locks`, the router's lock is taken first. */
  async logIn(device: DevicePolicy, locks: boolean): Promise<Link> {
    const { logins } = this;
    if (logins.accepted === 0 && logins.refused >= MOST_REFUSED_LOGINS) {
      const message = `This router was not tried, since ${logins.refused} routers have refused the login and none has taken it.`;
      throw new NetironError("LOGIN_FAILED", message, "Check the credentials, or choose it with --device.");
    }
    const link = this.linkTo(device);
    if (locks) link.lock?.take();
    try {
      await link.session();
    } catch (error) {
      if (error instanceof NetironError && (error.code === "LOGIN_FAILED" || error.code === "ENABLE_FAILED"))
        logins.refused += 1;
      throw error;
    }
    logins.accepted += 1;
    return link;
  }

  /** The next use connects again. */
  hangUp(device: DevicePolicy): void {
    this.links.get(device)?.hangUp();
  }

  /** Warns of each lock that stays behind. */
  close(): Diagnostic[] {
    this.store?.close();
    return [...this.links].flatMap(([{ name }, link]) => onDevice(name, link.close()));
  }
}

/** However the work ends, no connection stays open and no lock stays taken. */
export async function withConnections<Value>(
  options: FleetOptions,
  call: Call,
  work: (connections: Connections) => Promise<Value>,
): Promise<Value> {
  const connections = new Connections(options);
  try {
    return await work(connections);
  } finally {
    call.report(connections.close());
  }
}
