import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { DecodeMapSpec, EncodePolicySpec, MapSpec } from "../../../schema/resources/maps.js";
import type { Compilation } from "../../model/compilation.js";
import { mapBindingKind, encodeSwitchKind } from "./binding.js";
import { cellField, mapKind } from "./map.js";
import {
  asBuiltIn,
  builtInMaps,
  type Cell,
  classOf,
  decodedClass,
  defaultTable,
  DROP_PRECEDENCES,
  dropPrecedenceOf,
  type MapDirection,
  priorityOf,
} from "./tables.js";

type DeclaredCell = Cell & { readonly at: FieldPath };

function buildTable(
  direction: MapDirection,
  { field }: MapSpec,
  cells: readonly DeclaredCell[],
  out: Compilation,
): number[] {
  const table = defaultTable(direction, field);
  const declared = new Set<number>();
  for (const { index, value, at } of cells) {
    if (declared.has(index) && table[index] !== value) {
      const what =
        direction === "decode"
          ? `${field.toUpperCase()} ${index}`
          : `Priority ${priorityOf(index)} with drop precedence ${dropPrecedenceOf(index)}`;
      out.report("CONFLICTING_ENTRIES", at, `${what} has two entries that disagree.`, "Keep it in one entry.");
    }
    declared.add(index);
    table[index] = value;
  }
  return table;
}

function entryPaths(cells: readonly DeclaredCell[]): Record<string, FieldPath> {
  return Object.fromEntries(cells.map(({ index, at }) => [cellField(index), at]));
}

function checkBuiltIn({ field, builtIn, name }: MapSpec, hasEntries: boolean, out: Compilation): void {
  if (hasEntries || name !== undefined) {
    const message = "A built-in map has no name or entries of its own.";
    out.report("CONFLICTING_KEYS", ["builtIn"], message, `Remove builtIn, or ${hasEntries ? "entries" : "name"}.`);
  }
  if (builtIn && !asBuiltIn(field, builtIn)) {
    out.report(
      "INVALID_VALUE",
      ["builtIn"],
      `${builtIn} exists for PCP only.`,
      `Use ${builtInMaps(field).join(" or ")}.`,
    );
  }
}

/** `cells` is undefined where the spec has no entries. */
function compileMap(direction: MapDirection, spec: MapSpec, cells: DeclaredCell[] | undefined, out: Compilation): void {
  const { field, builtIn } = spec;
  const map = { direction, field, name: builtIn ?? out.name(spec.name) };
  if (builtIn) checkBuiltIn(spec, cells !== undefined, out);
  else if (cells) out.add(mapKind, { ...map, table: buildTable(direction, spec, cells, out) }, [], entryPaths(cells));
  else out.report("MISSING_KEY", [], "The map has neither entries nor builtIn.", "Add one of them.");

  if (builtIn ? !asBuiltIn(field, builtIn) : !cells) return;
  if (spec.global) out.add(mapBindingKind, map, ["global"]);
  for (const [port, at] of out.ports(spec.ports, "ports")) out.add(mapBindingKind, { ...map, port }, at);
}

export function compileDecodeMap(spec: DecodeMapSpec, out: Compilation): void {
  const cells = spec.entries?.flatMap(({ match, priority, dropPrecedence }, entry) =>
    match.flatMap((written, position) => {
      const at = ["entries", entry, "match", position];
      const index = out.codePoint(spec.field, written, at);
      return index === undefined ? [] : { index, value: decodedClass(spec.field, index, priority, dropPrecedence), at };
    }),
  );
  compileMap("decode", spec, cells, out);
}

export function compileEncodePolicy(spec: EncodePolicySpec, out: Compilation): void {
  const { field } = spec;
  const cells = spec.entries?.flatMap(({ priority, dropPrecedence, value: written }, entry) => {
    const at = ["entries", entry];
    const value = out.codePoint(field, written, [...at, "value"]);
    const covered = dropPrecedence === undefined ? DROP_PRECEDENCES : [dropPrecedence];
    return value === undefined ? [] : covered.map((drop) => ({ index: classOf(priority, drop), value, at }));
  });
  if (cells || spec.builtIn || spec.global || spec.name) compileMap("encode", spec, cells, out);

  const enabled = out.ports(spec.enabledPorts, "enabledPorts");
  const disabled = out.ports(spec.disabledPorts, "disabledPorts");
  const switched = new Map([...out.ports(spec.ports, "ports"), ...enabled, ...disabled]);
  for (const [port, at] of switched) {
    if (enabled.has(port) && disabled.has(port)) {
      out.report("CONFLICTING_KEYS", at, `Port ${port} is both enabled and disabled.`, "Keep it in one list.");
    }
    out.add(
      encodeSwitchKind,
      { field, port, on: enabled.has(port) || (!disabled.has(port) && spec.enabled !== false) },
      at,
    );
  }
  if (switched.size === 0 && (spec.enabled === false || (spec.global && field === "dscp"))) {
    const hint = `List the ports in ${spec.enabled === false ? "disabledPorts" : "enabledPorts"}.`;
    out.report(
      "NO_EFFECT",
      ["global"],
      "Encoding is switched port by port, and this policy names no port.",
      hint,
      "warning",
    );
  }
}
