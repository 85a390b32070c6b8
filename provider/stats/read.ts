import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Session } from "../device/terminal/session.js";
import { familyIn } from "../model/hardware.js";
import {
  absent,
  type CountedRouter,
  type CounterKind,
  identityOf,
  type Choice,
  type Query,
  type Row,
  type Sample,
  type Unread,
} from "./model.js";
import { Printout } from "./printout.js";

/** The only things that reading counters does on a router. None of them enters configuration mode. */
export type CounterSource = Pick<Session, "show" | "clear" | "isOpen">;

/** What became of one kind of counter on one router. */
export interface Reading {
  readonly kind: CounterKind;
  readonly status: "read" | "failed" | Unread["status"];
  /** Why it has no rows. */
  readonly reason?: string;
  readonly rows: readonly Sample[];
  /** The commands that reset these rows. */
  readonly resets: readonly string[];
  readonly isCleared?: boolean;
  readonly problem?: Diagnostic;
}

export function parseOutput(query: Query, lines: readonly string[]): Row[] {
  const printout = new Printout(query.show, lines);
  const rows = query.parse(printout);
  printout.finish();
  const seen = new Set<string>();
  const repeated = rows.map(identityOf).find((identity) => seen.has(identity) || !seen.add(identity));
  if (repeated !== undefined) throw printout.problem(`printed the counters of ${repeated} twice`);
  return rows;
}

function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof NetironError) return error.diagnostic;
  throw error;
}

function queriesOf(kind: CounterKind, router: CountedRouter, choice: Choice): readonly Query[] | Unread {
  if (kind.family && kind.family !== familyIn(router.hardware)) return absent("The platform does not have them.");
  if (choice.wants && !kind.counts) return absent("They do not count by service or VLAN.");
  return kind.queries(router, choice);
}

/** A kind is read whole or not at all, and one that fails does not hide the others. */
export async function readKind(
  source: CounterSource,
  kind: CounterKind,
  router: CountedRouter,
  choice: Choice,
): Promise<Reading> {
  const queries = queriesOf(kind, router, choice);
  const nothing = { kind, rows: [], resets: [] };
  if ("status" in queries) return { ...nothing, ...queries };
  if (!source.isOpen) return { ...nothing, status: "failed", reason: "The connection was lost." };
  try {
    // Two ports of one traffic manager give the same row.
    const rows = new Map<string, Sample>();
    for (const query of queries) {
      const lines = await source.show(query.show);
      const at = performance.now() / 1000;
      for (const row of parseOutput(query, lines))
        rows.set(identityOf(row), { ...row, at, service: row.control && choice.serviceOf?.(row.control) });
    }
    return { kind, status: "read", rows: [...rows.values()], resets: queries.flatMap(({ clear }) => clear) };
  } catch (error) {
    const problem = diagnosticOf(error);
    return { ...nothing, status: "failed", reason: problem.message, problem };
  }
}

/** Counters that could not be read are left as they are. */
export async function clearKind(source: CounterSource, reading: Reading): Promise<Reading> {
  const { kind, status, resets } = reading;
  if (status !== "read") return reading;
  if (resets.length === 0) {
    const message = `The ${kind.name} counters are not cleared: no known command resets just the ones that were read.`;
    return { ...reading, isCleared: false, problem: { severity: "warning", code: "NOT_CLEARED", message } };
  }
  let done = 0;
  try {
    for (const command of resets) {
      await source.clear(command);
      done += 1;
    }
    return { ...reading, isCleared: true };
  } catch (error) {
    const hint = `The ${kind.name} counters were read, and ${done} of the ${resets.length} commands that reset them ran.`;
    return { ...reading, isCleared: false, problem: { ...diagnosticOf(error), hint } };
  }
}
