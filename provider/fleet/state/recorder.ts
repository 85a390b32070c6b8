import { type Diagnostic, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { firstFew } from "../../../schema/values/collections.js";
import type { JournalEntry } from "../../device/transaction/journal.js";
import { THIS_MACHINE } from "../../device/transaction/lock.js";
import type { Outcome } from "../../device/transaction/outcome.js";
import { isPending, type PlannedRouter } from "../planned-router.js";
import type { Memory } from "./memory.js";
import { asFile, readHead, readRouter, routerFile, type RunRecord } from "./records.js";
import type { RouterInRun, Upcoming } from "./router-in-run.js";
import { type Edit, type Files, HEAD_FILE, runFile, type Store } from "./stores/store.js";

/** One write takes the journals of the routers that are due within this time, so that quick routers share a push. */
const LOOK_AHEAD_MS = 5000;
/** A journal that is older is written again, which also proves that the lock is still ours. */
const JOURNAL_GOOD_FOR_MS = 15_000;
const MOST_NAMED = 5;

export type RunHeading = Omit<RunRecord, "id" | "devices" | "endedAt" | "errors">;

export interface RecorderOptions {
  readonly heading: RunHeading;
  /** Undefined without `state`. The run is then only noted, and a failure to note it stops nothing. */
  readonly memory: Memory | undefined;
  readonly concurrency: number;
  /** Whether the run may come back to a router that it has changed. */
  readonly mayReturnTo: (whole: PlannedRouter) => boolean;
}

/** Keeps one run in the state: its locks, each router's journal before its first line, and then the outcomes. */
export class Recorder {
  /** Known once `begin` has resolved. */
  id: string | undefined;

  private readonly routers: ReadonlyMap<PlannedRouter, RouterInRun>;
  /** In the order in which their transactions will come. */
  private readonly due = new Set<RouterInRun>();
  private readonly locked = new Set<RouterInRun>();
  private readonly unstored = new Set<RouterInRun>();
  private readonly journalledAt = new Map<RouterInRun, number>();
  private readonly pace = { since: performance.now(), finished: 0 };
  private hasBegun = false;
  /** Why a run without `state` could not be noted. */
  private unnoted: unknown;
  private ending: Pick<RunRecord, "endedAt" | "errors"> = {};
  private writes: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: Store,
    routers: readonly RouterInRun[],
    private readonly options: RecorderOptions,
  ) {
    this.routers = new Map(routers.map((router) => [router.whole, router]));
    for (const router of routers) {
      if (!router.memory) continue;
      this.unstored.add(router);
      if (isPending(router.whole)) this.locked.add(router);
      router.memory.journal.publish = (entry) => this.inTurn(() => this.writeJournal(router, entry));
    }
  }

  /** Says which transaction comes next on a router. It may be said again, more exactly. */
  expect(whole: PlannedRouter, upcoming: Upcoming): void {
    const router = this.routers.get(whole);
    if (!router) return;
    router.upcoming = upcoming;
    if (router.memory) this.due.add(router);
  }

  /** Takes all locks or none. It throws if another run has come to one of the routers since the state was read. */
  async begin(): Promise<void> {
    const { memory, heading } = this.options;
    const remembered = [...this.unstored].flatMap((router) => router.memory ?? []);
    const batch = this.journalAhead(this.options.concurrency);
    try {
      await this.write((files) => {
        memory?.refuseNews(files, remembered);
        const head = readHead(this.store, files);
        const runs = head.runs + 1;
        const commit = (heading.command === "apply" ? heading.commit?.id : undefined) ?? head.commit;
        this.id = String(runs);
        const renamed = remembered.flatMap(({ name, record }) => (record && record.name !== name ? record.name : []));
        return [
          [HEAD_FILE, asFile({ runs, commit })],
          this.runEntry(),
          ...[...this.unstored].map((router) => this.routerEntry(router, true)),
          ...renamed.map((name) => [routerFile(name), undefined] as const),
        ];
      });
    } catch (error) {
      if (memory) throw error;
      this.unnoted = error;
      return;
    }
    this.hasBegun = true;
    this.unstored.clear();
    this.noteJournals(batch);
    this.pace.since = performance.now();
  }

  /** Stores the expected journal now, unless it was stored a moment ago. The transaction then has no push to wait for. */
  async prepare(whole: PlannedRouter): Promise<void> {
    const router = this.routers.get(whole);
    if (!router || !this.due.has(router)) return;
    await this.inTurn(async () => {
      const age = performance.now() - (this.journalledAt.get(router) ?? -Infinity);
      if (age < JOURNAL_GOOD_FOR_MS || !(router.isJournalled || router.mayBeJournalledAhead)) return;
      await this.storeJournal(router);
    });
  }

  settle(whole: PlannedRouter, outcome: Outcome): void {
    const router = this.routers.get(whole);
    if (!router) return;
    router.settle(outcome);
    this.due.delete(router);
    this.journalledAt.delete(router);
    this.pace.finished += 1;
    if (!this.options.mayReturnTo(whole)) this.locked.delete(router);
    if (router.memory) this.unstored.add(router);
  }

  /** No transaction that was expected so far will come. */
  dropExpected(): void {
    for (const router of this.routers.values()) {
      if (router.isJournalled) this.unstored.add(router);
      router.dropUpcoming();
    }
    this.due.clear();
    this.journalledAt.clear();
  }

  /** Stores the outcomes and gives the locks back. It only warns if it cannot, since the routers have changed. */
  async end(errors: readonly string[]): Promise<Diagnostic[]> {
    const { memory } = this.options;
    this.dropExpected();
    for (const router of this.locked) this.unstored.add(router);
    const hasLocks = [...this.unstored].some(({ whole }) => isPending(whole));
    this.locked.clear();
    this.ending = { endedAt: new Date().toISOString(), errors: errors.length > 0 ? errors : undefined };
    try {
      if (this.unnoted instanceof Error) throw this.unnoted;
      await this.inTurn(() => this.storeProgress());
      return [];
    } catch (error) {
      if (memory && !this.hasBegun) return [];
      const message = `The outcome of this run was not recorded. ${messageOf(error)}`;
      if (!memory) {
        const hint = "History and rollback will not know it. Set NETIRON_STATE_DIR to a folder that can be written.";
        return [{ severity: "warning", code: "FILE_UNWRITABLE", message, hint }];
      }
      const unlock = memory.command("unlock", "--run", String(this.id));
      const ofLocks = hasLocks ? ` If it finds a router still locked, break the lock with ${unlock}.` : "";
      const hint = `The results are true, and the next apply catches up from the journals.${ofLocks}`;
      return [{ severity: "warning", code: "NOT_RECORDED", message, hint, position: this.store.position }];
    }
  }

  private async writeJournal(router: RouterInRun, entry: JournalEntry): Promise<void> {
    if (!router.hasJournalFor(entry) || !this.journalledAt.has(router)) await this.storeJournal(router, entry);
  }

  private async storeJournal(router: RouterInRun, entry?: JournalEntry): Promise<void> {
    router.journal(entry);
    this.unstored.add(router);
    const { since, finished } = this.pace;
    const soon = Math.floor((LOOK_AHEAD_MS * finished) / (performance.now() - since));
    const batch = [router, ...this.journalAhead(Math.max(soon, this.options.concurrency - 1))];
    const lost = await this.storeProgress();
    this.noteJournals(batch.filter((each) => !lost.has(each)));
    if (!lost.has(router)) return;
    const message = `Someone has broken the lock of this run, ${String(this.id)}, so nothing was sent to this router.`;
    throw new NetironError("LOCK_BROKEN", message, "Find out who else is at work, and run again.");
  }

  private journalAhead(most: number): RouterInRun[] {
    const batch = [...this.due].filter(({ mayBeJournalledAhead }) => mayBeJournalledAhead).slice(0, most);
    for (const router of batch) {
      router.journal();
      this.unstored.add(router);
    }
    return batch;
  }

  private noteJournals(routers: readonly RouterInRun[]): void {
    for (const router of routers) this.journalledAt.set(router, performance.now());
  }

  /** Gives the routers whose lock is no longer ours. */
  private async storeProgress(): Promise<Set<RouterInRun>> {
    const routers = [...this.unstored];
    const lost = new Set<RouterInRun>();
    this.unstored.clear();
    try {
      await this.write((files) => {
        lost.clear();
        const entries = routers.flatMap((router) => {
          const standing = this.standingOf(router, files);
          if (standing !== "locked") lost.add(router);
          return standing === "taken" ? [] : [this.routerEntry(router, standing === "locked")];
        });
        // A first write that failed may have reached the store all the same.
        return this.hasBegun || entries.length > 0 ? [this.runEntry(), ...entries] : [];
      });
    } catch (error) {
      for (const router of routers) this.unstored.add(router);
      throw error;
    }
    return lost;
  }

  /** After `unlock`, the outcome may still be stored, unless another run has come to the router. */
  private standingOf({ whole }: RouterInRun, files: Files): "locked" | "unlocked" | "taken" {
    const path = routerFile(whole.device.name);
    const text = files.get(path);
    if (text === undefined) return "taken";
    const { lock, lastRun } = readRouter(this.store, path, text);
    const isOurs =
      lock && lock.run === this.id && lock.since === this.options.heading.startedAt && lock.process === process.pid;
    if (isOurs) return "locked";
    return this.hasBegun && !lock && lastRun === this.id ? "unlocked" : "taken";
  }

  private routerEntry(router: RouterInRun, mayLock: boolean): readonly [string, string] {
    const { heading, mayReturnTo } = this.options;
    const run = String(this.id);
    const holder = { run, since: heading.startedAt, user: heading.user, machine: THIS_MACHINE, process: process.pid };
    const lock =
      mayLock && this.locked.has(router) ? { ...holder, endsWithSave: !mayReturnTo(router.whole) } : undefined;
    return [routerFile(router.whole.device.name), asFile(router.routerRecord(run, lock))];
  }

  private runEntry(): readonly [string, string] {
    const id = String(this.id);
    const devices = [...this.routers.values()].map((router) => router.deviceRecord());
    return [runFile(id), asFile({ id, ...this.options.heading, ...this.ending, devices })];
  }

  private write(entriesFor: (files: Files) => (readonly [string, string | undefined])[]): Promise<void> {
    return this.store.update((files): Edit | undefined => {
      const entries = entriesFor(files);
      const names = firstFew(
        [...this.routers.keys()].map(({ device }) => device.name),
        MOST_NAMED,
      );
      const stage = this.ending.endedAt ? "End" : this.hasBegun ? "Continue" : "Begin";
      const summary = `${stage} run ${String(this.id)}: ${this.options.heading.command} on ${names}`;
      return entries.length > 0 ? { summary, files: new Map(entries) } : undefined;
    });
  }

  private inTurn<Value>(write: () => Promise<Value>): Promise<Value> {
    const result = this.writes.then(write);
    this.writes = result.catch(() => undefined);
    return result;
  }
}
