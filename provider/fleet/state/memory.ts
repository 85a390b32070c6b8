import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../../schema/policy/load-policy.js";
import { isRunning, THIS_MACHINE } from "../../device/transaction/lock.js";
import type { Start } from "../../device/transaction/recovery.js";
import { routerMoved } from "../../plan/fingerprint.js";
import { checkoutLacks } from "./author.js";
import { commandFor } from "./commands.js";
import { type Head, type Lock, readHead, readRouters, type RouterRecord } from "./records.js";
import { RouterMemory } from "./router-memory.js";
import { FolderStore } from "./stores/folder-store.js";
import type { Files, Store } from "./stores/store.js";

/** A policy's state, as it was when the call began. Reading it changes nothing. */
export class Memory {
  private readonly head: Head;
  private readonly records: ReadonlyMap<string, RouterRecord>;
  private readonly routers = new Map<string, RouterMemory>();
  /** Undefined for a plan file without its policy. */
  private readonly names: ReadonlySet<string> | undefined;
  private reloading: Promise<Files> | undefined;

  constructor(
    readonly store: Store,
    private readonly files: Files,
    private readonly policy: Policy,
  ) {
    this.head = readHead(store, files);
    this.records = new Map(readRouters(store, files).map((record) => [record.name, record]));
    const names = policy.isPart ? policy.allNames : policy.devices.map(({ name }) => name);
    this.names = names && new Set(names);
  }

  /** A device that the state does not know by name takes over the record of one that has left the policy from its address. */
  admit({ name }: DevicePolicy, address: string): RouterMemory {
    const record = this.records.get(name) ?? this.departed().find((each) => each.address === address);
    const router = new RouterMemory(this.store, name, address, record);
    this.routers.set(name, router);
    return router;
  }

  of({ name }: DevicePolicy): RouterMemory | undefined {
    return this.routers.get(name);
  }

  /** Warns of the routers that have our QoS, and that the policy no longer has under any name. */
  warnOfDeparted(addresses: ReadonlySet<string>): Diagnostic[] {
    if (!this.names) return [];
    return this.departed()
      .filter(({ policy }) => policy === undefined || policy === (this.store.scope ?? policy))
      .filter(({ address, applied, journal }) => !addresses.has(address) && (applied.lines.length > 0 || journal))
      .map(({ name, address }) => ({
        severity: "warning",
        code: "DEVICE_LEFT",
        message: `The device ${name} has left the policy. The QoS that was applied to it stays on the router at ${address}.`,
        hint: `To remove that QoS, bring the device back without entries, and apply. To leave it, run ${this.command("forget", "--device", name)}.`,
        position: this.store.position,
      }));
  }

  /** What the state has of the other routers, also of those that have left the policy. */
  recordsBeside(names: ReadonlySet<string>): RouterRecord[] {
    const known = new Set([...names].flatMap((name) => [name, this.routers.get(name)?.record?.name]));
    return [...this.records.values()].filter(({ name }) => !known.has(name));
  }

  /** The entries that were last applied to the policy's other routers. */
  entriesBeside(names: ReadonlySet<string>): string[] {
    return this.recordsBeside(names)
      .filter(({ name }) => this.names?.has(name) ?? true)
      .flatMap(({ applied }) => Object.values(applied.entries));
  }

  /** To an old checkout, the customers that were added since look ceased. */
  async warnOfOldCheckout(): Promise<Diagnostic[]> {
    const { commit } = this.head;
    if (commit === undefined || !(await checkoutLacks(this.policy, commit))) return [];
    const message = `The last apply was of commit ${commit.slice(0, 12)}, which this checkout does not include. The plan may take back what was merged since.`;
    const hint = "Pull or rebase, and plan again.";
    return [{ severity: "warning", code: "OLD_CHECKOUT", message, hint, position: this.store.position }];
  }

  /** Another run's lock on the router, under whichever name. */
  busy(router: RouterMemory, start: Start): NetironError | undefined {
    const { record, address } = router;
    if (record?.lock && !this.isOver(record.lock, record, start)) return this.lockedBy(record.lock);
    for (const other of this.records.values())
      if (other.lock && other !== record && other.address === address) return this.lockedBy(other.lock);
    return undefined;
  }

  /** Throws if another run has come to one of these routers since the call began. */
  refuseNews(now: Files, routers: readonly RouterMemory[]): void {
    const names = new Set(routers.flatMap(({ name, record }) => [name, record?.name]));
    const addresses = new Set(routers.map(({ address }) => address));
    const differing = (one: Files, other: Files): RouterRecord[] =>
      readRouters(this.store, new Map([...one].filter(([path, text]) => other.get(path) !== text))).filter(
        ({ name, address }) => names.has(name) || addresses.has(address),
      );
    const news = differing(now, this.files);
    const lock = news.find((record) => record.lock)?.lock;
    if (lock) throw this.lockedBy(lock);
    if (news.length + differing(this.files, now).length > 0) throw routerMoved("record in the state");
  }

  /** What looks like a hand change may be the work of a run that began after the state was read. */
  async lookAgain(router: RouterMemory): Promise<void> {
    this.reloading ??= this.store.load().finally(() => (this.reloading = undefined));
    this.refuseNews(await this.reloading, [router]);
  }

  command(verb: string, flag: string, value: string): string {
    return commandFor(this.policy, verb, flag, value);
  }

  private departed(): RouterRecord[] {
    return [...this.records.values()].filter(({ name }) => !this.names?.has(name));
  }

  /** Whether it is certain that the lock's run will send this router nothing more. Its age never tells. */
  private isOver(lock: Lock, { journal }: RouterRecord, { ofJournal }: Start): boolean {
    if (lock.endsWithSave && journal?.run === lock.run && ofJournal === "saved") return true;
    // Jobs that share a branch may have one host name, and each its own process IDs.
    return this.store instanceof FolderStore && lock.machine === THIS_MACHINE && !isRunning(lock.process);
  }

  private lockedBy({ run, user, machine, process, since }: Lock): NetironError {
    const message = `Run ${run} holds this router's lock: ${user} on ${machine}, process ${process}, since ${since}.`;
    const hint = `Wait for it to end. If it was killed, break its lock with ${this.command("unlock", "--run", run)}, and run again.`;
    return new NetironError("ROUTER_BUSY", message, hint, this.store.position);
  }
}
