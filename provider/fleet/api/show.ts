// What `show` takes and returns. As in results.ts, the result is the command's JSON.
import type { Counters } from "../../stats/published.js";
import type { Reading } from "../../stats/read.js";
import type { FleetOptions } from "./options.js";
import type { Result } from "./results.js";

export type { CounterRow, Counters } from "../../stats/published.js";

/** A service must fit one value of each list that is given. */
export interface Filter {
  /** Ids, in any case. */
  readonly services?: readonly string[];
  /** Names in any case, or parts of them. */
  readonly customers?: readonly string[];
  /** By itself, this also finds the entries that are no services. */
  readonly vlans?: readonly number[];
}

export interface ShowOptions extends Omit<FleetOptions, "prune">, Filter {
  /** A service's id, a customer or a VLAN. */
  readonly search?: string;
  /** Reads the routers that have what was found. */
  readonly live?: boolean;
  /** Reads the counters twice, this many seconds apart, for rates. `signal` cuts the wait short. Implies `live`. */
  readonly interval?: number;
}

export interface Place {
  readonly file: string;
  readonly line?: number;
}

export interface ShownService {
  readonly customer: string | null;
  /** As it is written: a port, or `lag NAME`. */
  readonly port: string;
  readonly vlan: number | null;
  readonly innerVlan?: number;
  readonly isid?: number;
  /** The one that holds now. */
  readonly tariff: string;
  readonly tariffPosition: Place | null;
  /** Set while `tariff` is a temporary one. */
  readonly temporary?: { readonly until: string; readonly thenTariff: string };
  /** A temporary tariff that is over. */
  readonly ended?: { readonly tariff: string; readonly until: string };
}

/** A rate and a burst in the router's own steps. */
export interface HeldRate {
  readonly bps: number;
  readonly burstBytes: number | null;
}

export interface ShownRate {
  /** Such as `input`, `output excess` or `HQoS`. */
  readonly limit: string;
  /** The policer or HQoS service, such as `input policer for VLAN 100 on 1/1`. */
  readonly object: string;
  /** Null if the policy does not state it. */
  readonly written: { readonly rate: string; readonly burst: string | null } | null;
  /** What a router makes of that. */
  readonly planned: HeldRate | null;
  /** With `live`: what the router has now. */
  readonly running?: HeldRate | null;
}

export interface LiveEntry {
  /** `undeclared`: only the router has it. `unknown`: the entry has an error, so there is nothing to compare. */
  readonly status: "matches" | "differs" | "missing" | "undeclared" | "unknown" | "unreachable";
  /** The lines that the router has for it. */
  readonly lines: readonly string[];
  readonly counters: readonly Counters[];
  /** With `interval`. Null if the counters cannot tell. */
  readonly dropping?: boolean | null;
  /** @internal */
  readonly readings: readonly Reading[];
}

/** A service, or the part of another entry of the policy that concerns what was asked for. */
export interface ShownEntry {
  readonly device: string;
  /** `Service`, `RateLimit` and so on. It is null, like `name`, for what only the router has. */
  readonly type: string | null;
  readonly name: string | null;
  readonly position: Place | null;
  readonly description?: string;
  readonly service?: ShownService;
  /** What the policy stands for, in the router's spelling. None, if the entry has an error. */
  readonly lines: readonly string[];
  readonly rates: readonly ShownRate[];
  readonly notes: readonly string[];
  readonly live?: LiveEntry;
}

export interface ShowResult extends Result {
  readonly entries: readonly ShownEntry[];
}
