import type { ServiceName } from "../../../../schema/resources/declaration.js";
import { collapsePorts, type Port } from "../../../../schema/values/ports.js";
import { type Findable, findable } from "./filter/findable.js";
import { type Content, markup, type Markup } from "./markup.js";

const NOTHING = markup`<span class="quiet">–</span>`;

export const quiet = (content: Content): Markup => markup`<span class="quiet">${content}</span>`;
export const note = (content: Content): Markup => markup`<p class="note">${content}</p>`;
export const lines = (items: readonly Content[]): Content => items.map((item) => markup`<div>${item}</div>`);
export const deviceId = (index: number): string => `device-${index + 1}`;
export const sectionId = (index: number, title: string): string =>
  `${deviceId(index)}-${title.toLowerCase().replace(" ", "-")}`;
export const portList = (ports: readonly Port[]): string => collapsePorts(ports).join(", ");
export const percent = (fraction: number): string => `${Number((fraction * 100).toFixed(2))}%`;

export function size(bytes: number): string {
  const [scale, unit] = bytes >= 2 ** 20 ? [2 ** 20, "MB"] : bytes >= 2 ** 10 ? [2 ** 10, "KB"] : [1, "B"];
  const amount = bytes / scale;
  return `${Number(amount.toFixed(amount < 100 ? 2 : 0))} ${unit}`;
}

/** Marks a value that rests on a rule which no source confirms. */
export function doubt(reason: string | undefined): Content {
  return reason !== undefined && markup`<abbr class="doubt" title="Unverified: ${reason}">†</abbr>`;
}

/** `Acme · gold` */
export function buyerOf({ customer, tariff }: ServiceName): Content {
  return [
    customer && markup`<bdi>${customer}</bdi>`,
    tariff && quiet([customer && " · ", markup`<bdi>${tariff}</bdi>`]),
  ];
}

/** How much of a whole is taken. */
export function meter(fraction: number, isTight: boolean): Markup {
  return markup`<svg class="bar${isTight && " tight"}" aria-hidden="true">
    <rect width="${percent(Math.min(1, fraction))}" height="100%"/>
  </svg>`;
}

export interface Row {
  /** One that is undefined has nothing to say. */
  readonly cells: readonly Content[];
  readonly find?: Findable;
}

/**
 * An empty column is left out. Each cell repeats its heading, since a narrow screen shows a row as a list. The
 * columns of `figures` are set to the right.
 */
export function table(headings: readonly string[], rows: readonly Row[], figures: readonly string[] = []): Markup {
  const align = (column: number): Content => figures.includes(headings[column] ?? "") && markup` class="figure"`;
  const isUsed = headings.map((_, column) => rows.some(({ cells }) => cells[column] !== undefined));
  const used = (columns: readonly Markup[]): Markup[] => columns.filter((_, column) => isUsed[column]);
  const cell = (content: Content, column: number): Markup =>
    content === undefined
      ? markup`<td class="empty">${NOTHING}</td>`
      : markup`<td data-label="${headings[column]}"${align(column)}><div>${content}</div></td>`;
  const body = rows.map(({ cells, find }) => markup`<tr${find && findable(find)}>${used(cells.map(cell))}</tr>`);
  return markup`<table class="list">
    <thead><tr>${used(headings.map((heading, column) => markup`<th scope="col"${align(column)}>${heading}</th>`))}</tr></thead>
    <tbody>${body}</tbody>
  </table>`;
}

export function folded(title: Content, content: Content): Markup {
  return markup`<details class="fold"><summary>${title}</summary>${content}</details>`;
}
