import { quote } from "../../diagnostics/diagnostics.js";
import { Problem } from "./findings.js";
import { tidy, withoutTextGuard } from "./spelling.js";

/** `e`, `eth`, `Ethernet`, and the names that SNMP gives to an inventory, such as `10GigabitEthernet`. */
const PREFIX = "(?:(?:\\d{1,3}|ten|forty|hundred)? ?gig(?:abit)? ?)?e(?:t|th|the|ther|thernet)?[ -]?";
const PORT = String.raw`(\d{1,2}) ?/ ?(\d{1,2})`;
const RANGE_END = String.raw` ?(?:-|to) ?(?:${PREFIX})?(?:(\d{1,2})/)?(\d{1,2})`;
/** NetBox writes an interface's label after its name. */
const LABEL = String.raw` \(.*\)`;
const portSyntax = new RegExp(`^(${PREFIX})?${PORT}(?:${RANGE_END})?(?:${LABEL})?$`, "i");

const MONTHS =
  "jan|ene|gen|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yig]|mei|ju[nli]|aug|ago|ao[uû]|se[pt]|o[ckut]t|nov|d[eéi][cz]";
const DATE_FORMS = [
  /^\d{1,4}([-/.]) ?\d{1,2}\1 ?\d{1,4}(?:$|[ T.])/,
  /^\d{1,2}[-/. ]{0,2}\p{L}{3}/u,
  new RegExp(String.raw`^(?:${MONTHS})\p{L}*[-/. ]{1,2}\d`, "iu"),
  /^\d{1,4}[年月월]/,
  /^\d{1,2}\/\d{4}$/,
  // The days since 1900.
  /^\d{5}(?:[.,]0+)?$/,
];
const FRACTION = /^\d{1,2}[.,]\d+$|^\d+ \d+\/\d+$|⁄/;

const KEEP_AS_TEXT =
  'Export the file again, without saving it from a spreadsheet. Or retype the port as "eth 1/1", which a spreadsheet leaves alone.';

function mangled(text: string, kind: string): Problem {
  const message = `The port ${quote(text)} looks like ${kind} that a spreadsheet made of a port.`;
  return new Problem("CSV_MANGLED_CELL", message, KEEP_AS_TEXT);
}

/** The port as a policy spells it. What a spreadsheet made of one is never turned back: 2 January may be 1/2 or 2/1. */
export function readPort(cell: string): string | Problem {
  const written = tidy(cell);
  const text = withoutTextGuard(written).replace(/^'/, "");
  const lag = /^lag +(.+)$/i.exec(text)?.[1];
  if (lag) return `lag ${lag}`;

  const plain = text.normalize("NFKC").replace(/\p{Pd}/gu, "-");
  const [, prefix, slot, number, lastSlot = slot, last] = portSyntax.exec(plain.replace(/ +/g, " ")) ?? [];
  if (slot && number) {
    const couldBeDate = !prefix && text === written && Number(slot) !== Number(number);
    if (couldBeDate && [slot, number].some((part) => /^0[1-9]/.test(part))) return mangled(text, "a date");
    const port = `${Number(slot)}/${Number(number)}`;
    return last ? `${port}-${Number(lastSlot)}/${Number(last)}` : port;
  }

  // Other vendors' ports have three parts too, such as 1/1/1.
  const isOtherPort = /^\d\/\d\/\d$|\d\/\d+\.\d|ether/i.test(plain);
  if (!isOtherPort && DATE_FORMS.some((form) => form.test(plain))) return mangled(text, "a date");
  if (FRACTION.test(plain)) return mangled(text, "a number");
  const hint = 'Write one port or LAG, such as "1/1", "eth 1/1" or "lag core". A VLAN goes in its own column.';
  return new Problem("CSV_CELL", `${quote(text)} is not a port.`, hint);
}

export const isPort = (cell = ""): boolean => typeof readPort(cell) === "string";
