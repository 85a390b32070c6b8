import { upTo } from "../../config/collections.js";

/**
 * A map is a table of numbers. A priority and a drop precedence make one number, a class: a decode table gives the
 * class of each header value, and an encode table the header value of each class.
 */
export type Table = number[];

export interface MapKind {
  readonly field: "pcp" | "exp" | "dscp";
  readonly direction: "decode" | "encode";
  readonly maxValue: number;
  readonly defaults: Readonly<Table>;
  readonly builtIn: ReadonlyMap<string, Readonly<Table>>;
}

export const DEFAULT_MAP = "default-map";
const PRIORITIES = upTo(8);
export const DROP_PRECEDENCES = upTo(4);

export const classOf = (priority: number, dropPrecedence: number): number => priority * 4 + dropPrecedence;
export const priorityOf = (trafficClass: number): number => trafficClass >> 2;
export const dropPrecedenceOf = (trafficClass: number): number => trafficClass & 3;

const CLASSES = upTo(32);
const DROP_ELIGIBLE = 2;

/**
 * Each scheme merges pairs of priorities, and uses the freed PCP to mark drop eligibility. Listed is each pair's lower
 * priority.
 */
const PCP_SCHEMES = { "7P1D": [4], "6P2D": [4, 2], "5P3D": [4, 2, 0] };

function schemeTable(direction: MapKind["direction"], pairs: readonly number[]): Table {
  if (direction === "decode") {
    return PRIORITIES.map((pcp) =>
      pairs.includes(pcp & ~1) ? classOf(pcp & ~1, pcp & 1 ? 0 : DROP_ELIGIBLE) : classOf(pcp, 0),
    );
  }
  return CLASSES.map((trafficClass) => {
    const pair = priorityOf(trafficClass) & ~1;
    if (!pairs.includes(pair)) return priorityOf(trafficClass);
    return dropPrecedenceOf(trafficClass) >= DROP_ELIGIBLE ? pair : pair + 1;
  });
}

function defaultTable(field: MapKind["field"], direction: MapKind["direction"]): Table {
  if (field !== "dscp") return schemeTable(direction, []);
  return direction === "decode" ? upTo(64).map((dscp) => dscp >> 1) : CLASSES.map((trafficClass) => trafficClass * 2);
}

function defineKind(field: MapKind["field"], direction: MapKind["direction"]): MapKind {
  const defaults = defaultTable(field, direction);
  const schemes = field === "pcp" ? Object.entries(PCP_SCHEMES) : [];
  const builtIn = new Map([
    [DEFAULT_MAP, defaults],
    ["all-zero-map", defaults.map(() => 0)],
    ...schemes.map(([name, pairs]): [string, Table] => [name, schemeTable(direction, pairs)]),
  ]);
  return { field, direction, maxValue: field === "dscp" ? 63 : 7, defaults, builtIn };
}

export const dscpDecode = defineKind("dscp", "decode");

/** In the order in which they print. */
export const mapKinds: readonly MapKind[] = [
  defineKind("pcp", "decode"),
  defineKind("exp", "decode"),
  dscpDecode,
  ...(["pcp", "exp", "dscp"] as const).map((field) => defineKind(field, "encode")),
];

/** No new map may have such a name: a binding would read it as a switch or as a built-in map. */
export function isReservedName(name: string): boolean {
  return /^(on|off)$/i.test(name) || mapKinds.some(({ builtIn }) => builtIn.has(name));
}

/** Prints the entries that differ from the default table, with those that share a result on one line. */
export function printEntries(kind: MapKind, table: Readonly<Table>): string[] {
  const changed = upTo(table.length).filter((index) => table[index] !== kind.defaults[index]);
  return kind.direction === "decode" ? printDecode(kind, table, changed) : printEncode(kind, table, changed);
}

function printDecode({ field, defaults }: MapKind, table: Readonly<Table>, changed: readonly number[]): string[] {
  return CLASSES.flatMap((trafficClass) => {
    const values = changed.filter((value) => table[value] === trafficClass);
    if (values.length === 0) return [];
    const dropPrecedence = dropPrecedenceOf(trafficClass);
    const implied = values.every((value) => dropPrecedenceOf(defaults[value] ?? 0) === dropPrecedence);
    const line = `${field}-value ${values.join(" ")} to priority ${priorityOf(trafficClass)}`;
    return [implied ? line : `${line} drop-precedence ${dropPrecedence}`];
  });
}

function printEncode({ field }: MapKind, table: Readonly<Table>, changed: readonly number[]): string[] {
  return PRIORITIES.flatMap((priority) => {
    const classes = changed.filter((trafficClass) => priorityOf(trafficClass) === priority);
    return [...new Set(classes.map((trafficClass) => table[trafficClass] ?? 0))].map((value) => {
      const listed = classes.filter((trafficClass) => table[trafficClass] === value).map(dropPrecedenceOf);
      const scope = listed.length === DROP_PRECEDENCES.length ? "" : ` drop-precedence ${listed.join(" ")}`;
      return `priority ${priority}${scope} to ${field}-value ${value}`;
    });
  });
}

/** The whole table, as `show qos-map` lists it. */
export function listTable({ field, direction }: MapKind, table: Readonly<Table>): string[] {
  const label = field.toUpperCase();
  const describe = (trafficClass: number): string =>
    `${priorityOf(trafficClass)} drop-precedence ${dropPrecedenceOf(trafficClass)}`;
  return table.map((result, index) =>
    direction === "decode"
      ? `  ${label} ${index} to priority ${describe(result)}`
      : `  Priority ${describe(index)} to ${label} ${result}`,
  );
}
