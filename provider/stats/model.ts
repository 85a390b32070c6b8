import type { Fact } from "../../schema/hardware/evidence.js";
import type { Family } from "../../schema/hardware/catalogue.js";
import type { Port } from "../../schema/values/ports.js";
import type { ServiceName } from "../../schema/resources/declaration.js";
import type { Control } from "../analysis/controls.js";
import type { Dialect } from "../config/dialect/dialect.js";
import type { RouterState } from "../model/router.js";
import type { KindName } from "./kind-names.js";
import type { Printout, Values } from "./printout.js";

export interface Measure {
  /** In camel case, and ending in its unit where that is known. The other formats derive their names from it. */
  readonly name: string;
  readonly help: string;
  /** A level, which may fall. Other measures only rise, until they are cleared. */
  readonly isGauge?: boolean;
}

export interface Row {
  /** What is counted. No two rows of a kind have the same labels. */
  readonly labels: Readonly<Record<string, string>>;
  /** Measures that the hardware does not count are left out. */
  readonly values: Values;
  /** Words that change from read to read, and so cannot be labels. */
  readonly details?: Readonly<Record<string, string>>;
  /** The policer or HQoS service that it counts for. */
  readonly control?: Control;
}

/** What a row counted between two reads. */
export interface Movement {
  /** The time that passed between the two reads of this row. */
  readonly seconds: number;
  /** By how much each counter rose. Missing if one of them fell, as after a clear. */
  readonly increase?: Values;
  /** Undefined if the counters cannot tell. */
  readonly isDropping?: boolean;
}

/** A row as it was read from a router. */
export interface Sample extends Row {
  /** In seconds, on a clock that is never set. */
  readonly at: number;
  readonly service?: ServiceName;
  /** Set after a second read, unless the first did not have the row. */
  readonly movement?: Movement;
}

export interface Query {
  readonly show: string;
  /** Resets no more than the rows that `parse` returns. Empty where no command does that. */
  readonly clear: readonly string[];
  parse(printout: Printout): Row[];
}

export interface Unread {
  /** `off`: the router has these counters, and does not collect them. `absent`: there is nothing to count. */
  readonly status: "off" | "absent";
  readonly reason: string;
}

export interface Choice {
  /** Undefined for all. */
  readonly ports?: readonly Port[];
  /** The ports that traffic arrives on, for the queues between two ports. */
  readonly from?: readonly Port[];
  /** Keeps to some customers' policers and HQoS services. */
  readonly wants?: (control: Control) => boolean;
  readonly serviceOf?: (control: Control) => ServiceName | undefined;
}

export type CountedRouter = RouterState & { readonly dialect?: Dialect };

/** One of the router's displays of counters. */
export interface CounterKind {
  readonly name: KindName;
  readonly title: string;
  /** The family that has it, if only one does. */
  readonly family?: Family;
  /** How its layout is known. None has been captured from a router. */
  readonly layout: Fact;
  readonly measures: readonly Measure[];
  /** The `control` that its rows have. Only such a kind can be read for one customer. */
  readonly counts?: Control["kind"];
  queries(router: CountedRouter, choice: Choice): readonly Query[] | Unread;
}

export const identityOf = ({ labels }: Pick<Row, "labels">): string => Object.values(labels).join(" ");

export const absent = (reason: string): Unread => ({ status: "absent", reason });

export const switchedOff = (line: string, field: string): Unread => ({
  status: "off",
  reason: `The configuration lacks "${line}". A policy turns it on with "${field}: true" under "statistics".`,
});

/** The two measures of one stream of traffic. `what` follows "Packets" and "Bytes". */
export function packetsAndBytes(prefix: string, what: string): Measure[] {
  return ["Packets", "Bytes"].map((unit) => ({ name: prefix + unit, help: `${unit} ${what}.` }));
}
