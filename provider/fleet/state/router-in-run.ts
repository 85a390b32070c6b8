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
  /** It takes back what the same run has done. */
  readonly rollsBack?: boolean;
}

type Journalled = Omit<StoredJournal, "run"> & { readonly run?: string };

const isSameChange = (one: JournalEntry, other: JournalEntry): boolean =>
  isDeepStrictEqual({ ...one, startedAt: "" }, { ...other, startedAt: "" });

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
  private change: DeviceChange | undefined;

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
    const { name = this.memory.name, applied = NOTHING_APPLIED, lock, journal } = this.memory.record ?? {};
    const isAsStored = name === this.memory.name && !lock && journal === this.kept;
    return !isAsStored || !isDeepStrictEqual(applied, this.applied);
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
    const { planned, saves, rollsBack } = this.upcoming;
    const { start, review, steps } = planned;
    const owned = planned.ownsAfter?.(review.desired);
    this.ahead = {
      entry: entry ?? journalEntry(start, review.desired, steps, saves),
      applied: owned ? toStored(owned) : NOTHING_APPLIED,
      ifMade: rollsBack ? "undone" : "applied",
      ifNot: this.status === "applied" ? "applied" : "unchanged",
    };
  }

  settle(outcome: Outcome): void {
    const { upcoming, ahead, memory } = this;
    if (outcome.status === "applied") {
      const owned = upcoming?.planned.ownsAfter?.(outcome.running.qos);
      if (owned) this.applied = toStored(owned);
      this.isRolledBack = upcoming?.rollsBack === true;
      this.status = this.isRolledBack ? "undone" : "applied";
      if (!this.isRolledBack) this.change = describeChange(this.whole, outcome.running.qos);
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
      lastRun: run,
      lock,
      journal: journal && { run, ...journal },
      applied,
    };
  }

  deviceRecord(): DeviceRecord {
    const { whole, address, memory } = this;
    const { name, ...change } = (this.change ??= describeChange(whole, whole.review.desired));
    // Without a journal in the state, nothing is stored between the run's start and its end.
    const isOpen = memory ? this.isJournalled : this.upcoming !== undefined;
    const status = isOpen ? "unfinished" : this.status;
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
