import { quote } from "../../../schema/diagnostics/diagnostics.js";
import { parseStored } from "../../device/transaction/recovery.js";
import type { Hardware } from "../../model/hardware.js";
import type { QosConfig } from "../../model/qos-config.js";
import { renderConfig } from "../../plan/plan.js";
import type { LastApplied } from "../../review/last-applied.js";
import { damaged, type StoredApplied } from "./records.js";
import type { Store } from "./stores/store.js";

export const NOTHING_APPLIED: StoredApplied = { lines: [], defaults: [], entries: {} };

export function toStored({ qos, defaults, entries }: LastApplied): StoredApplied {
  // Sorted, so that moving an entry within the policy changes nothing here.
  const sorted = [...entries].sort(([left], [right]) => (left < right ? -1 : 1));
  return { lines: renderConfig(qos), defaults: [...defaults].sort(), entries: Object.fromEntries(sorted) };
}

/** A line that was passed over would be an object that we forget, and so never remove. */
export function qosFrom(lines: readonly string[], hardware: Hardware, store: Store): QosConfig {
  const { qos, surroundings } = parseStored(lines, hardware);
  const [unread] = surroundings?.unread ?? [];
  if (unread) throw damaged(store, `this release cannot read its line ${quote(unread.text)}`);
  return qos;
}

export function fromStored({ lines, defaults, entries }: StoredApplied, hardware: Hardware, store: Store): LastApplied {
  return {
    qos: qosFrom(lines, hardware, store),
    defaults: new Set(defaults),
    entries: new Map(Object.entries(entries)),
  };
}
