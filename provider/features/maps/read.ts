import { limits } from "../../../schema/resources/limits.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { LineReaders } from "../../model/feature.js";
import { portOf, type Scope } from "../../model/scope.js";
import { LineError, type Words } from "../../model/words.js";
import { mapBindingKind, encodeSwitchKind } from "./binding.js";
import { finishConversion, readLegacyLine } from "./legacy.js";
import { cellField, type MapIdentity, mapKey, mapKind } from "./map.js";
import {
  type Cell,
  classOf,
  decodedClass,
  defaultCell,
  defaultTable,
  DROP_PRECEDENCES,
  headerFields,
  priorityOf,
  type Table,
} from "./tables.js";

function readDecodeEntry(words: Words, { field }: MapIdentity): Cell[] | undefined {
  if (!words.take(`${field}-value`)) return undefined;
  const values = words.list(() => words.within(limits[field]));
  words.expect("to");
  words.expect("priority");
  const priority = words.within(limits.priority);
  const dropPrecedence = words.option("drop-precedence", limits.dropPrecedence);
  return values.map((index) => ({ index, value: decodedClass(field, index, priority, dropPrecedence) }));
}

function readEncodeEntry(words: Words, { field }: MapIdentity): Cell[] | undefined {
  const priority = words.option("priority", limits.priority);
  if (priority === undefined) return undefined;
  const listed = words.take("drop-precedence") && words.list(() => words.within(limits.dropPrecedence));
  words.expect("to");
  words.expect(`${field}-value`);
  const value = words.within(limits[field]);
  return (listed || DROP_PRECEDENCES).map((dropPrecedence) => ({ index: classOf(priority, dropPrecedence), value }));
}

/** With a drop precedence, `no` resets only that, and keeps the priority (p.89). */
function negated(map: MapIdentity, { index }: Cell, table: Table, line: string): number {
  const keepsPriority = map.direction === "decode" && /\sdrop/i.test(line);
  return keepsPriority
    ? decodedClass(map.field, index, priorityOf(table[index] ?? 0))
    : defaultCell(map.direction, map.field, index);
}

function readEntry(words: Words, map: MapIdentity, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  const cells = map.direction === "decode" ? readDecodeEntry(words, map) : readEncodeEntry(words, map);
  if (!cells) return false;
  words.end();
  const table = [...(reader.get(mapKind, mapKey(map))?.table ?? [])];
  for (const cell of cells) table[cell.index] = isNegated ? negated(map, cell, table, words.text) : cell.value;
  for (const { index } of cells) reader.put(mapKind, { ...map, table }, cellField(index));
  if (!isNegated && cells.every(({ index, value }) => value === defaultCell(map.direction, map.field, index))) {
    const message = "The entry repeats the default table, so the router will not show it.";
    reader.report("NO_EFFECT", { severity: "warning", message, hint: "Remove it." });
  }
  return true;
}

function readMapHeader(words: Words): MapIdentity | undefined {
  const field = words.takeOneOf(headerFields);
  const keyword = field && words.takeOneOf(["decode-map", "encode-map"], 3);
  if (!field || !keyword) return undefined;
  const name = words.word("the map's name");
  words.end();
  return { field, direction: keyword === "decode-map" ? "decode" : "encode", name };
}

/** How a router indents this block is not known, so an entry belongs to the last map named. */
function enterMapping(reader: ConfigReader): void {
  let current: MapIdentity | undefined;
  let headerIndent = 0;
  reader.enter((words) => {
    if (current && words.text === "exit") {
      current = undefined;
      return true;
    }
    if (current) reader.belongsTo(mapKey(current));
    if (current && readEntry(words, current, reader)) return true;
    const removed = words.rewind().take("no") ? readMapHeader(words) : undefined;
    if (removed) {
      reader.remove(mapKey(removed));
      current = undefined;
      return true;
    }
    const previous = current;
    current = undefined;
    const map = readMapHeader(words.rewind());
    // An unknown line beside the headers may be one itself, and the entries after it are then not the last map's.
    current = map ?? (reader.indent > headerIndent || headerIndent === 0 ? previous : undefined);
    if (map) headerIndent = reader.indent;
    if (map && !reader.get(mapKind, mapKey(map)))
      reader.put(mapKind, { ...map, table: defaultTable(map.direction, map.field) });
    return map !== undefined;
  });
}

function readBinding(words: Words, scope: Scope, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  const field = words.take("qos") ? words.takeOneOf(headerFields) : undefined;
  const keyword = field && words.takeOneOf(["decode-policy", "encode-policy"], 3);
  if (!field || !keyword) return false;
  const direction = keyword === "decode-policy" ? "decode" : "encode";
  const name = words.word("the map's name");
  words.end();

  const port = portOf(scope);
  if (direction === "encode" && (name === "on" || name === "off")) {
    if (!port)
      throw new LineError(
        "WRONG_MODE",
        "Encoding is switched on physical ports only (QoS guide p.79).",
        "Move it to a port.",
      );
    if (!isNegated) reader.put(encodeSwitchKind, { field, port, on: name === "on" });
    return !isNegated;
  }
  if (!port && scope.kind !== "global") return false;
  if (reader.mayStandAlone) {
    const message = `The line is not indented. It is taken to be for port ${String(port)}, but could be global.`;
    const hint = 'Indent it, or for a global binding put a "!" line before it.';
    reader.report("AMBIGUOUS_LINE", { severity: "warning", message, hint });
  }

  const binding = { direction, field, name, port } as const;
  const key = mapBindingKind.key(binding);
  if (!isNegated) reader.put(mapBindingKind, binding);
  else if (reader.get(mapBindingKind, key)?.name === name) reader.remove(key);
  else if (name !== "default-map") {
    throw new LineError("INVALID_COMMAND", `${name} is not bound here, so it cannot be unbound.`, "Remove the line.");
  }
  if (!isNegated && mapBindingKind.isDefault?.(binding)) {
    const message = "default-map is the global default, so the router will not show this binding.";
    reader.report("NO_EFFECT", { severity: "warning", message, hint: "Remove it." });
  }
  return true;
}

/** A binding does not switch encoding on (p.79). A declaration does that itself, unless it says otherwise. */
function noteIdleDscpEncoding(reader: ConfigReader): void {
  const enabled = reader.all(encodeSwitchKind).flatMap(({ field, port, on }) => (field === "dscp" && on ? port : []));
  for (const binding of reader.all(mapBindingKind)) {
    const { direction, field, name, port } = binding;
    const isEnabled = port === undefined ? enabled.length > 0 : enabled.includes(port);
    if (direction !== "encode" || field !== "dscp" || name === "default-map" || isEnabled) continue;
    const message = `DSCP encoding is thought to be off by default, so ${name} marks nothing.`;
    reader.report(
      "NO_EFFECT",
      { severity: "warning", message, hint: 'Add "qos dscp encode-policy on" to the ports.' },
      mapBindingKind.key(binding),
    );
  }
}

export const mapReaders: LineReaders = {
  read(words, scope, reader) {
    if (scope.kind !== "global") return readBinding(words, scope, reader);
    if (words.take("qos-mapping")) {
      words.end();
      enterMapping(reader);
      return true;
    }
    if (readMapHeader(words)) {
      throw new LineError("WRONG_MODE", "Maps are defined inside qos-mapping.", 'Put it under a "qos-mapping" line.');
    }
    return readBinding(words.rewind(), scope, reader) || readLegacyLine(words.rewind(), reader);
  },
  finishReading(reader) {
    finishConversion(reader);
    noteIdleDscpEncoding(reader);
  },
};
