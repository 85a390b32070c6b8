import type { MapCell, MapSummary } from "../../../../provider/engine.js";
import { writeDscp } from "../../../../schema/values/dscp.js";
import { dscpNamesOf, findable } from "./filter/findable.js";
import { type Content, joined, markup, type Markup } from "./markup.js";
import { doubt, folded, note, portList, quiet } from "./parts.js";

/** As in AF41. A longer one would crowd its cell. */
const LONGEST_NAME = 4;

function codePoint({ value, isChanged }: MapCell[number], { field }: MapSummary): Markup {
  const name = field === "dscp" ? writeDscp(value) : value;
  const text = [
    value,
    typeof name === "string" && name.length <= LONGEST_NAME && markup`<small>${name.toUpperCase()}</small>`,
  ];
  const names = field === "dscp" ? dscpNamesOf(value) : [];
  const point = names.length > 0 && markup` data-point="${names.join(" ")}"`;
  return isChanged ? markup`<mark${point}>${text}</mark>` : markup`<span${point}>${text}</span>`;
}

function describeUse({ isGlobal, ports, isIgnored, needsSwitch }: MapSummary): string {
  const places = [isGlobal && "every port without a map of its own", ports.length > 0 && portList(ports)];
  const use = places.filter(Boolean).join(", and ");
  if (use === "") return "Not bound";
  if (isIgnored) return `Bound to ${use}, but a CES or CER always encodes with the default map`;
  return needsSwitch ? `On ${use}, where this encoding is on` : `On ${use}`;
}

function grid(map: MapSummary, rows: NonNullable<MapSummary["rows"]>): Markup {
  const cell = (points: MapCell): Markup => {
    const shown = points.map((point) => codePoint(point, map));
    return markup`<td>${joined(shown, " ")}</td>`;
  };
  const body = rows.map((cells, priority) => markup`<tr><th scope="row">${priority}</th>${cells.map(cell)}</tr>`);
  const headings = rows[0]?.map((_, level) => markup`<th scope="col">DP ${level}</th>`);
  return markup`<table class="grid">
    <thead><tr><th scope="col">Priority</th>${headings}</tr></thead>
    <tbody>${body.toReversed()}</tbody>
  </table>`;
}

function mapCard(map: MapSummary): Markup {
  const { field, direction, name, rows, unverified, ports } = map;
  const kind = `${field.toUpperCase()} ${direction}`;
  const points = field === "dscp" ? new Set(rows?.flat(2).flatMap(({ value }) => dscpNamesOf(value))) : [];
  return markup`<div class="card map"${findable({ words: [name, kind, ...points], ports })}>
    <h4>${name}${doubt(unverified)} ${quiet(kind)}</h4>
    ${note(describeUse(map))}
    ${rows ? grid(map, rows) : note("It is bound, but not defined.")}
  </div>`;
}

export function mapsSection(maps: readonly MapSummary[]): Content {
  const cards = (some: readonly MapSummary[]): Markup => markup`<div class="cards">${some.map(mapCard)}</div>`;
  const defaults = maps.filter(({ name }) => name === "default-map");
  const others = maps.filter((map) => !defaults.includes(map));
  const legend = [
    "By priority and drop precedence (DP): the values that decode to it, or the value that it is encoded as. ",
    markup`<mark>Marked</mark> values differ from the default map.`,
  ];
  return [
    note(others.length > 0 ? legend : "Only the default maps are in use."),
    others.length > 0 && cards(others),
    defaults.length > 0 && markup`<div data-holds>${folded("Default maps", cards(defaults))}</div>`,
  ];
}
