import { limits } from "../../../schema/resources/limits.js";
import type { BuiltInMap, HeaderField } from "../../../schema/resources/maps.js";

export type MapDirection = "decode" | "encode";

export const headerFields: readonly HeaderField[] = ["dscp", "pcp", "exp"];
export const DROP_PRECEDENCES: readonly number[] = [0, 1, 2, 3];

/** A priority and a drop precedence in one number, so that both directions are tables of numbers. */
export type TrafficClass = number;

export const classOf = (priority: number, dropPrecedence: number): TrafficClass => priority * 4 + dropPrecedence;
export const priorityOf = (trafficClass: TrafficClass): number => trafficClass >> 2;
export const dropPrecedenceOf = (trafficClass: TrafficClass): number => trafficClass & 3;

/** Decoding: the class of each code point. Encoding: the code point of each class. */
export type Table = readonly number[];

/** pp.80-83. The PCP decode and the DSCP encode table are the inferred inverses of their counterparts. */
export function defaultCell(direction: MapDirection, field: HeaderField, index: number): number {
  if (direction === "decode") return field === "dscp" ? index >> 1 : classOf(index, 0);
  return field === "dscp" ? index << 1 : priorityOf(index);
}

export function defaultTable(direction: MapDirection, field: HeaderField): number[] {
  const length = direction === "decode" ? limits[field].max + 1 : classOf(7, 3) + 1;
  return Array.from({ length }, (_, index) => defaultCell(direction, field, index));
}

/** Without a drop precedence, a value keeps its own from the default table (p.92). */
export function decodedClass(
  field: HeaderField,
  value: number,
  priority: number,
  dropPrecedence?: number,
): TrafficClass {
  return classOf(priority, dropPrecedence ?? dropPrecedenceOf(defaultCell("decode", field, value)));
}

export interface Cell {
  readonly index: number;
  readonly value: number;
}

/** The cells of `table` that `other` does not share. */
export function differingCells(table: Table, other: Table): Cell[] {
  return table.map((value, index) => ({ index, value })).filter(({ index, value }) => value !== other[index]);
}

export function builtInMaps(field: HeaderField): readonly BuiltInMap[] {
  return field === "pcp" ? ["default-map", "all-zero-map", "7P1D", "6P2D", "5P3D"] : ["default-map", "all-zero-map"];
}

export function asBuiltIn(field: HeaderField, name: string): BuiltInMap | undefined {
  return builtInMaps(field).find((builtIn) => builtIn === name);
}
