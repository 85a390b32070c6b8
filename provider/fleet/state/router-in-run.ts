import { isDeepStrictEqual } from "node:util";
import type { JournalEntry } from "../../device/transaction/journal.js";
import type { Outcome } from "../../device/transaction/outcome.js";
import { journalEntry } from "../../device/transaction/recovery.js";
import type { RecordedDevice } from "../api/recorded-run.js";
import { isPending, type PlannedRouter } from "../planned-router.js";
import { describeChange, type DeviceChange } from "./device-record.js";
import type { DeviceRecord, Lock, RouterRecord, StoredApplied, StoredJournal } from "./records.js";
import type { RouterMemory } from "./router-memory.js";
import { NOTHING_APPLIED, toStored } from "./stored-applied.js";

/** A transaction that is to come. */
export interface Upcoming {
  readonly planned: PlannedRouter;
  readonly saves: boolean;
  readonly isNewToStartup: boolean;
  /** Set if the router is changed in two transactions. */
  readonly part: "first" | "second" | undefined;
  /** It takes back that transaction of the same run. */
  readonly rollsBack: boolean;
}

const statusAfter = ({ part, rollsBack }: Upcoming): RecordedDevice["status"] =>
  rollsBack && part !== "second" ? "undone" : "applied";

type Journalled = Omit<StoredJournal, "run"> & { readonly run?: string };

const isSameChange = (one: JournalEntry, other: JournalEntry): boolean =>
  isDeepStrictEqual(
    { ...one, startedAt: "", isNewToStartup: false },
    { ...other, startedAt: "", isNewToStartup: false },
  );

/** One router's part in a run. At any moment, what it gives to be stored lets a later run take over. */
export class RouterInRun {
  upcoming: Upcoming | undefined;
  /** The journal of the upcoming transaction, from when it is to be stored until the transaction has ended. */
  private ahead: Journalled | undefined;
  /** A journal that is kept: an earlier run's, or that of a change that needs attention. */
  private kept: Journalled | undefined;
  private applied: StoredApplied;
  private status: RecordedDevice["status"];
  private isRolledBack = false;
  /** As it was shown, and as each applied transaction has left the router. */
  private shown: DeviceChange | undefined;
  private readonly made: DeviceChange[] = [];

  /** `memory` is undefined without `state`. */
  constructor(
    readonly whole: PlannedRouter,
    private readonly address: string,
    readonly memory: RouterMemory | undefined,
  ) {
    const { lastApplied, start } = whole;
    const owned = isPending(whole) ? lastApplied : whole.ownsAfter?.(start.running.qos);
    this.applied = owned ? toStored(owned) : NOTHING_APPLIED;
    this.kept = memory?.journal.entry && memory.record?.journal;
    this.status = isPending(whole) ? "skipped" : "unchanged";
  }

  /** Whether the state has to change even if nothing is sent. */
  get hasNews(): boolean {
    if (!this.memory) return false;
    const { record } = this.memory;
    if (!record) return !isDeepStrictEqual(NOTHING_APPLIED, this.applied);
    const { name, address, hostname, lock, journal, applied } = this.routerRecord(record.lastRun, undefined);
    // A simulator's address is a path, which differs from clone to clone.
    const isSamePlace = record.address === address || this.whole.device.settings.simulator !== undefined;
    const stored = [record.name, record.hostname, record.lock, record.journal, record.applied];
    return !isSamePlace || !isDeepStrictEqual(stored, [name, hostname, lock, journal, applied]);
  }

  get isJournalled(): boolean {
    return this.ahead !== undefined;
  }

  /** An interrupted run's journal must stay until this run really begins the router. */
  get mayBeJournalledAhead(): boolean {
    return !this.isJournalled && this.upcoming?.planned.start.recovery === undefined;
  }

  hasJournalFor(entry: JournalEntry): boolean {
    return this.ahead !== undefined && isSameChange(this.ahead.entry, entry);
  }

  /** Without `entry`, it is the one that the upcoming transaction will write if the router stays as it is. */
  journal(entry?: JournalEntry): void {
    if (!this.upcoming) return;
    const { planned, saves, isNewToStartup } = this.upcoming;
    const { start, review, steps } = planned;
    const owned = planned.ownsAfter?.(review.desired);
    this.ahead = {
      entry: { ...(entry ?? journalEntry(start, review.desired, steps, saves)), isNewToStartup },
      applied: owned ? toStored(owned) : NOTHING_APPLIED,
      ifMade: statusAfter(this.upcoming),
      ifNot: this.status === "applied" ? "applied" : "unchanged",
    };
  }

  settle(outcome: Outcome): void {
    const { upcoming, ahead, memory } = this;
    if (outcome.status === "applied" && upcoming) {
      const { planned, part, rollsBack } = upcoming;
      const owned = planned.ownsAfter?.(outcome.running.qos);
      if (owned) this.applied = toStored(owned);
      this.status = statusAfter(upcoming);
      this.isRolledBack = this.status === "undone";
      if (rollsBack) this.made.pop();
      else this.made.push(describeChange(part === "first" ? planned : this.whole, outcome.running.qos));
    } else if (outcome.status === "attention" || this.status !== "applied") this.status = outcome.status;

    const entry = memory?.journal.entry;
    if (!entry) this.kept = undefined;
    else if (outcome.status === "attention" && this.hasJournalFor(entry)) this.kept = ahead;
    this.dropUpcoming();
  }

  dropUpcoming(): void {
    this.upcoming = undefined;
    this.ahead = undefined;
  }

  routerRecord(run: string, lock: Lock | undefined): RouterRecord {
    const { whole, address, applied } = this;
    const journal = this.ahead ?? this.kept;
    const { hostname } = whole.start.running;
    return {
      name: whole.device.name,
      address,
      hostname,
      policy: this.memory?.scope,
      lastRun: run,
      lock,
      journal: journal && { run, ...journal },
      applied,
    };
  }

  deviceRecord(): DeviceRecord {
    const { whole, address, memory } = this;
    // Without a journal in the state, nothing is stored between the run's start and its end.
    const isOpen = memory ? this.isJournalled : this.upcoming !== undefined;
    const status = isOpen ? "unfinished" : this.status;
    // Where it is not known how far the router got, a rollback has to know all that it may have.
    const known = status === "applied" ? this.made.at(-1) : undefined;
    const { name, ...change } = known ?? (this.shown ??= describeChange(whole, whole.review.desired));
    return {
      name,
      address,
      status,
      rolledBack: this.isRolledBack || undefined,
      earlier: memory?.earlierRun(whole.start),
      ...change,
    };
  }
}
