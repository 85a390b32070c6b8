import { quote } from "../../diagnostics/diagnostics.js";
import { Problem } from "./findings.js";

/** The mark between thousands in the countries whose spreadsheets use each separator. */
const THOUSANDS_MARKS: Readonly<Record<string, string>> = { ",": ",", ";": "." };

/** NetBox writes a VLAN as `Acme (100)`, and people write `100 (Acme)` or `VLAN 100`. */
function withoutName(text: string): string {
  const [, name = "", id] = /^([^()]+) \((\d+)\)$/.exec(text) ?? [];
  if (id && (name === id || /\p{L}/u.test(name))) return id;
  return text.replace(/ \([^()\d]+\)$/, "").replace(/^(?:vlan|vid|i-?sid)[ _-]?/i, "");
}

function valueOf(digits: string): number {
  if (/^\d+$|^\d+[.,](?!000$)0+$/.test(digits)) return Number.parseInt(digits, 10);
  if (/^\d(?:[.,]\d+)?e\+?\d+$/i.test(digits)) {
    // A spreadsheet rounds the digits that it does not show.
    const [mantissa = "", exponent] = digits.replace(",", ".").split(/e/i);
    return mantissa.replace(".", "").length > Number(exponent) ? Number(`${mantissa}e${exponent}`) : NaN;
  }
  const grouped = /^([1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,]0+)?$/.exec(digits)?.[1];
  return Number(grouped?.replace(/\D/g, ""));
}

/** A whole number, however a spreadsheet formats it. Its range is checked with the rest of the service. */
export function readNumber(text: string, key: string, separator: string): number | Problem {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  const digits = withoutName(text.normalize("NFKC"));
  const [, units, mark] = /^(\d{1,3})([.,])000$/.exec(digits) ?? [];
  if (units && mark !== THOUSANDS_MARKS[separator]) {
    const message = `The ${key} ${quote(text)} could be ${units} or ${units}000.`;
    return new Problem("CSV_CELL", message, "Format the column without decimals and without a mark between thousands.");
  }
  const value = valueOf(digits);
  if (Number.isSafeInteger(value)) return value;
  const hint = "Write one number, such as 100, or leave the cell empty. Each VLAN of a customer needs its own row.";
  return new Problem("CSV_CELL", `The ${key} ${quote(text)} is not one whole number.`, hint);
}
