import { policersByPort } from "../commands/policing/policer-store.js";
import type { Configuration } from "../config/configuration.js";
import { groups } from "./groups.js";
import { ratesOf } from "./rates.js";
import type { Count, CounterReadings } from "./readings.js";
import { Tally } from "./tally.js";
import type { Traffic } from "./traffic.js";

/** Changes closer together than this count as one. Otherwise a long change would run the rate model for every line. */
const QUIET_SECONDS = 1;

interface Configured {
  readonly config: Configuration;
  readonly runningText: string;
}

const policerGroups = (config: Configuration): string[] =>
  [...config.state(policersByPort)].flatMap(([port, { lines }]) =>
    lines.map((line) => groups.policer(port, line.trim())),
  );

/** The router's counters. They are brought up to date when they are used, and are not saved in the state file. */
export class Counters implements CounterReadings {
  private totals = new Tally();
  private rates = new Tally();
  private ratedText: string | undefined;
  private policers: readonly string[] = [];
  private isStale = true;
  private hasJustChanged = false;
  private countedUntil: number;
  private changedAt = 0;

  constructor(
    private readonly machine: Configured,
    private readonly traffic: Traffic | undefined,
  ) {
    this.countedUntil = this.now();
  }

  /** Counts the traffic so far under the old configuration, before a command changes it. */
  beforeChange(): void {
    const isInBurst = this.hasJustChanged && this.now() - this.changedAt < QUIET_SECONDS;
    if (!isInBurst && this.traffic?.seconds === undefined) this.update();
    this.isStale = this.hasJustChanged = true;
    this.changedAt = this.now();
  }

  /** To be called before counters are read or cleared. */
  update(): this {
    const isNew = this.isStale && this.refreshRates();
    const now = this.now();
    const { seconds } = this.traffic ?? {};
    this.totals.accumulate(this.rates, seconds === undefined ? now - this.countedUntil : Number(isNew) * seconds);
    this.countedUntil = now;
    this.isStale = this.hasJustChanged = false;
    return this;
  }

  count(group: string, ...names: string[]): Count {
    const amounts = names.flatMap((name) => this.totals.amounts.get(group)?.get(name) ?? []);
    const sum = (unit: keyof Count): bigint =>
      BigInt.asUintN(
        64,
        amounts.reduce((total, amount) => total + BigInt(Math.round(amount[unit])), 0n),
      );
    return { packets: sum("packets"), bytes: sum("bytes") };
  }

  peaks(group: string): ReadonlyMap<string, number> {
    return this.totals.levels.get(group) ?? new Map<string, number>();
  }

  readDepth(group: string): [current: number, peak: number] {
    // Traffic with a fixed duration has ended by the time of a read, so its queues are empty.
    const current = this.traffic?.seconds === undefined ? this.rates.level(group, "depth") : 0;
    const peak = Math.max(current, this.totals.level(group, "depth"));
    this.totals.levels.delete(group);
    return [current, peak];
  }

  clear(cleared: readonly string[]): void {
    for (const group of cleared) this.totals.drop(group);
  }

  restart(): void {
    this.totals = new Tally();
    this.countedUntil = this.now();
    this.ratedText = undefined;
    this.isStale = true;
  }

  /** Recomputes the rates if the configuration has changed, and returns whether it did. */
  private refreshRates(): boolean {
    if (!this.traffic) return false;
    const { config, runningText } = this.machine;
    if (runningText === this.ratedText) return false;
    this.rates = ratesOf(config, this.traffic.ratesUnder(runningText));
    this.ratedText = runningText;
    const remaining = new Set(policerGroups(config));
    this.clear(this.policers.filter((group) => !remaining.has(group)));
    this.policers = [...remaining];
    return true;
  }

  private now(): number {
    return this.traffic?.clock?.() ?? performance.now() / 1000;
  }
}
