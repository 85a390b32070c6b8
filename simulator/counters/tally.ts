import { getOrCreate } from "../config/collections.js";

export interface Amount {
  packets: number;
  bytes: number;
}

/** Amounts and levels by name, in groups that are cleared together. */
export class Tally {
  readonly amounts = new Map<string, Map<string, Amount>>();
  readonly levels = new Map<string, Map<string, number>>();

  add(group: string, name: string, { packets, bytes }: Amount, times = 1): void {
    const amounts = getOrCreate(this.amounts, group, () => new Map<string, Amount>());
    const amount = getOrCreate(amounts, name, () => ({ packets: 0, bytes: 0 }));
    amount.packets += packets * times;
    amount.bytes += bytes * times;
  }

  level(group: string, name: string): number {
    return this.levels.get(group)?.get(name) ?? 0;
  }

  raise(group: string, name: string, level: number): void {
    const highest = Math.max(level, this.level(group, name));
    getOrCreate(this.levels, group, () => new Map<string, number>()).set(name, highest);
  }

  /** Adds what `rates` yields in this many seconds. Its amounts are per second. */
  accumulate(rates: Tally, seconds: number): void {
    if (seconds <= 0) return;
    for (const [group, amounts] of rates.amounts)
      for (const [name, amount] of amounts) this.add(group, name, amount, seconds);
    for (const [group, levels] of rates.levels) for (const [name, level] of levels) this.raise(group, name, level);
  }

  drop(group: string): void {
    this.amounts.delete(group);
    this.levels.delete(group);
  }
}
