import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { clause, type Command } from "../../model/command.js";
import { outsideLimit, unused } from "../../model/common-rules.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import { groupBy } from "../../../schema/values/collections.js";
import { firmwareLacksMaps } from "./firmware.js";
import {
  builtInMaps,
  type Cell,
  defaultTable,
  differingCells,
  DROP_PRECEDENCES,
  dropPrecedenceOf,
  type MapDirection,
  priorityOf,
  type Table,
} from "./tables.js";

export interface MapIdentity {
  readonly direction: MapDirection;
  readonly field: HeaderField;
  readonly name: string;
}

/** Held as its whole table, since the router hides defaults, regroups entries, and its `no` forms are partial. */
export interface QosMap extends MapIdentity {
  readonly table: Table;
}

/** The most that a line takes is not known. The guide's lists are short. */
const VALUES_PER_LINE = 8;

type Entry = Omit<Command, "mode">;

export function mapKey({ direction, field, name }: MapIdentity): string {
  return `${field.toUpperCase()} ${direction} map ${name}`;
}

/** The name by which a compiler or a reader points at the entry that set one cell. */
export const cellField = (index: number): string => `cell ${index}`;

function decodeEntries(field: HeaderField, cells: readonly Cell[], remove: boolean): Entry[] {
  // With a drop precedence, `no` would reset that alone and keep the priority (p.89).
  const resultOf = ({ value }: Cell): string =>
    `priority ${priorityOf(value)}${clause("drop-precedence", remove ? undefined : dropPrecedenceOf(value))}`;
  return [...groupBy(cells, resultOf)].flatMap(([result, group]) =>
    [...groupBy(group, (cell) => Math.floor(group.indexOf(cell) / VALUES_PER_LINE)).values()].map((line) => ({
      text: `${remove ? "no " : ""}${field}-value ${line.map(({ index }) => index).join(" ")} to ${result}`,
      form: remove ? forms.decodeEntryRemoval : forms.decodeEntry,
    })),
  );
}

export interface EncodeRow {
  readonly priority: number;
  /** Left out where all four have the same value. */
  readonly dropPrecedence?: number;
  readonly value: number;
}

export function encodeRows(cells: readonly Cell[]): EncodeRow[] {
  return [...groupBy(cells, ({ index, value }) => `${priorityOf(index)} ${value}`).values()].flatMap((group) => {
    const isWholeRow = group.length === DROP_PRECEDENCES.length;
    return (isWholeRow ? group.slice(0, 1) : group).map(({ index, value }) => ({
      priority: priorityOf(index),
      dropPrecedence: isWholeRow ? undefined : dropPrecedenceOf(index),
      value,
    }));
  });
}

function encodeEntries(field: HeaderField, cells: readonly Cell[], remove: boolean): Entry[] {
  return encodeRows(cells).map(({ priority, dropPrecedence, value }) => ({
    text: `${remove ? "no " : ""}priority ${priority}${clause("drop-precedence", dropPrecedence)} to ${field}-value ${value}`,
    form: forms.encodeEntry,
  }));
}

const header = ({ field, direction, name }: MapIdentity): string => `${field} ${direction}-map ${name}`;

const nameIsReserved: Rule<QosMap> = {
  code: "RESERVED_NAME",
  *check({ name }) {
    if ([...builtInMaps("pcp"), "on", "off"].some((word) => word.toLowerCase() === name.toLowerCase())) {
      const hint = "Choose another name. To bind one of the router's own maps, use builtIn.";
      yield { message: `The router reserves the name "${name}".`, hint, field: "name" };
    }
  },
};

const nameIsTooLong: Rule<QosMap> = {
  code: "OUT_OF_RANGE",
  check: ({ name }) => outsideLimit(name.length, limits.mapName, "name"),
};

const mapIsUnbound: Rule<QosMap> = {
  code: "UNBOUND",
  check: (map, router) => unused(mapKey(map), router, "a binding"),
};

export const mapKind: KindWithRules<QosMap> = {
  key: mapKey,
  name: ({ name }) => name,
  rules: [nameIsReserved, nameIsTooLong, firmwareLacksMaps, mapIsUnbound],

  commands(from, to) {
    if (!to) return from ? [{ mode: ["qos-mapping"], text: `no ${header(from)}`, form: forms.mapRemoval }] : [];
    const mode = ["qos-mapping", header(to)];
    const defaults = defaultTable(to.direction, to.field);
    const before = from?.table ?? defaults;
    const entries = to.direction === "decode" ? decodeEntries : encodeEntries;
    const returnsToDefault = ({ index }: Cell): boolean => to.table[index] === defaults[index];
    return [
      ...(from ? [] : [{ form: forms.map }]),
      ...entries(to.field, differingCells(before, to.table).filter(returnsToDefault), true),
      ...entries(
        to.field,
        differingCells(to.table, before).filter((cell) => !returnsToDefault(cell)),
        false,
      ),
    ].map((entry) => ({ mode, ...entry }));
  },
};
