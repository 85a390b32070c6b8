import { isOlderThan } from "../../../schema/hardware/firmware.js";
import { figures, limits } from "../../../schema/resources/limits.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { Words } from "../../model/words.js";
import { mapBindingKind } from "./binding.js";
import { type MapIdentity, mapKey, mapKind } from "./map.js";
import { decodedClass, defaultTable } from "./tables.js";

// Lines from before release 03.8.00 are read as the decode map that an upgrade makes of them (p.79).

const converted: MapIdentity = { direction: "decode", field: "dscp", name: "USER_DSCP_MAP" };

/** The readers that have met `port-priority`. What it means depends on lines that may follow it. */
const sawPortPriority = new WeakSet<ConfigReader>();

function note(message: string, reader: ConfigReader, key?: string): void {
  const hint = "An imported policy has the converted form, which needs release 03.8.00 or later.";
  reader.report("CONVERTED_LINE", { severity: "warning", message, hint }, key);
}

export function readLegacyLine(words: Words, reader: ConfigReader): boolean {
  if (words.take("port-priority", 6)) {
    words.end();
    sawPortPriority.add(reader);
    reader.put(mapBindingKind, converted);
    return true;
  }
  if (!words.takeAll(["qos-tos", "map"]) || !words.take("dscp-priority")) return false;
  const values = words.list(() => words.within(limits.dscp));
  words.expect("to");
  const priority = words.within(limits.priority);
  words.end();
  const table = [...(reader.get(mapKind, mapKey(converted))?.table ?? defaultTable("decode", "dscp"))];
  for (const value of values) table[value] = decodedClass("dscp", value, priority);
  reader.put(mapKind, { ...converted, table });
  note(`"qos-tos map dscp-priority" is read as an entry of the ${mapKey(converted)} (QoS guide p.79).`, reader);
  return true;
}

export function finishConversion(reader: ConfigReader): void {
  if (!sawPortPriority.has(reader)) return;
  const key = mapBindingKind.key(converted);
  if (reader.get(mapKind, mapKey(converted))) {
    return note(`"port-priority" is read as the global binding of ${converted.name} (QoS guide p.79).`, reader, key);
  }
  const { firmware } = reader.hardware;
  if (firmware && isOlderThan(firmware, figures.mapsSince.value)) {
    note('"port-priority" is dropped, since there is no dscp-priority map for it to bind.', reader, key);
  } else {
    const message = '"port-priority" is no longer supported (QoS guide p.109).';
    reader.report("INVALID_COMMAND", { message, hint: "Remove it; qos-tos trust and mark work without it." }, key);
  }
  if (reader.get(mapBindingKind, key)?.name === converted.name) reader.remove(key);
}
