import type { Sample } from "./model.js";
import { rateOf } from "./movement.js";
import type { CounterRow, Counters } from "./published.js";
import type { Reading } from "./read.js";

/** The labels that say whose a row is. */
export function namesOf(service: Sample["service"]): Record<string, string> {
  return service ? { service: service.id, ...(service.customer && { customer: service.customer }) } : {};
}

function ratesOf(row: Sample): CounterRow {
  if (!row.movement) return {};
  const { seconds, increase, isDropping = null } = row.movement;
  const rates = Object.keys(increase ?? {}).map((measure): [string, number] => [
    measure.replace(/([bB])ytes$/, "$1ps").replace(/([pP])ackets$/, "$1ps"),
    rateOf(row, measure) ?? 0,
  ]);
  return { seconds, rates: increase ? Object.fromEntries(rates) : null, dropping: isDropping };
}

/** Values are decimal strings, since most readers of JSON round a number above 2^53. */
function publishRow(row: Sample): CounterRow {
  const { labels, details, service, values } = row;
  return {
    ...labels,
    ...details,
    ...namesOf(service),
    ...Object.fromEntries(Object.entries(values).map(([measure, value]) => [measure, String(value)])),
    ...ratesOf(row),
  };
}

export function publishCounters({ kind, status, reason, isCleared = false, rows }: Reading): Counters {
  return {
    kind: kind.name,
    status,
    ...(reason !== undefined && { reason }),
    layout: { ...kind.layout },
    cleared: isCleared,
    rows: rows.map(publishRow),
  };
}
