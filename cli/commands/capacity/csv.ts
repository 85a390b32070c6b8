import Papa from "papaparse";
import type { DeviceCapacity, PortCapacity, SoldRate } from "../../../provider/engine.js";
import { printable } from "../../../schema/diagnostics/format-diagnostic.js";
import { isOverLimit } from "./figures.js";

const MONTH =
  "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)";

/** What a spreadsheet would not leave as text. papaparse puts an apostrophe before it. */
const NOT_LEFT_AS_TEXT = new RegExp(
  [
    String.raw`^\s*[=+\-@＝＋－＠]`,
    String.raw`^[\d\s.,:/%()$€£-]+(?:e[+-]?\d+|[ap]m?)?$`,
    String.raw`^(?=.*\d)[\d\s./-]*${MONTH}[\d\s,./-]*$`,
    "^(?:true|false)$",
  ].join("|"),
  "i",
);

/** Without it, Excel reads a file in the system's own encoding. */
const BYTE_ORDER_MARK = "\uFEFF";

const FIELDS = [
  ...["device", "port", "members", "direction", "speedBps", "customers", "unlimited"],
  ...["committed", "peak"].flatMap((measure) => [`${measure}Bps`, `${measure}Ratio`, `${measure}Limit`]),
  "overLimit",
];

/** A bare 1/1 would become the first of January. */
const asEthernet = (port: string): string => `ethernet ${port}`;

/** A spreadsheet may split a line at a semicolon or a tab, and take what follows as a cell of its own. */
const asOneCell = (name: string): string =>
  printable(name)
    .replace(/[\t\n]/g, " ")
    .replace(/;(?=[\s"]*[=+@-])/g, ";'");

const rateCells = ({ bps, ratio, limit }: SoldRate): (number | null)[] => [
  bps,
  ratio && Number(ratio.toFixed(6)),
  limit,
];

function rowOf(device: string, sold: PortCapacity): (string | number | null)[] {
  const { port, lag, direction, speedBps, customers, unlimited, committed, peak } = sold;
  return [
    asOneCell(device),
    lag ? asOneCell(`lag ${lag.name}`) : asEthernet(port),
    lag?.ports.map(asEthernet).join(" ") ?? null,
    ...[direction, speedBps, customers, unlimited, ...rateCells(committed), ...rateCells(peak)],
    isOverLimit(sold) ? "yes" : "no",
  ];
}

export function capacityAsCsv(devices: readonly DeviceCapacity[]): string {
  const rows = devices.flatMap(({ name, ports }) => ports.map((port) => rowOf(name, port)));
  const text = Papa.unparse([FIELDS, ...rows], { escapeFormulae: NOT_LEFT_AS_TEXT });
  return `${/\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK : ""}${text}\r\n`;
}
