import { quote } from "../../diagnostics/diagnostics.js";
import { Problem } from "./findings.js";
import type { ServiceSourceSpec } from "./source-spec.js";

type DateOrder = ServiceSourceSpec["dateOrder"];

const MONTHS = "january february march april may june july august september october november december".split(" ");
const ISO_FORMS = 'Write it as "2027-01-31", or with a time and its offset as "2027-01-31T18:00+01:00".';

const YEAR_FIRST = /^(\d{4})(?:-(\d\d)-(\d\d)|[/.](\d\d?)[/.](\d\d?)|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})[.,]?[-/ ]?(?<year>\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^(?<month>[a-z]{3,9})\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?<year>\d{4})$/i;
const TIME = /(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;

const twoDigits = (part: string | number): string => String(part).padStart(2, "0");

/** Undefined if the calendar has no such day. */
function isoDay(year = "", month: string | number = "", day = ""): string | undefined {
  const iso = `${year.padStart(4, "20")}-${twoDigits(month)}-${twoDigits(day)}`;
  const time = Date.parse(iso);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso) ? iso : undefined;
}

/** Each day that the text could mean. */
function daysMeant(text: string, order: DateOrder): (string | undefined)[] {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return [isoDay(...yearFirst.slice(1).filter(Boolean))];

  const { day, month, year } = (DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text))?.groups ?? {};
  if (month) return [isoDay(year, MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1, day)];

  const [, first, second, last] = YEAR_LAST.exec(text) ?? [];
  if (!first || !last) return [];
  const readings = { "day-first": isoDay(last, second, first), "month-first": isoDay(last, first, second) };
  if (order) return [readings[order]];
  return [
    ...Object.values(readings),
    last.length === 2 && first.length === 2 ? isoDay(first, second, last) : undefined,
  ];
}

/** What follows the day in ISO form. Undefined for a time that could be in any zone, or that no clock shows. */
function isoTime([, hour, minute = "", second = "00", half, zone]: RegExpExecArray): string | undefined {
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
  if (hours > 23 || Number(minute) > 59 || Number(second) > 59) return undefined;
  const clock = `${twoDigits(hours)}:${minute}${second === "00" ? "" : `:${second}`}`;
  // These are how databases and spreadsheets write a plain day.
  if (!zone) return ["00:00", "23:59", "23:59:59"].includes(clock) ? "" : undefined;
  const offset = /^[-+]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  return `T${clock}${offset}`;
}

/** A day or a moment in ISO form. */
export function readDate(text: string, order: DateOrder): string | Problem {
  const plain = text.normalize("NFKC").replace(/\p{Pd}/gu, "-");
  if (/^\d{5}(?:[.,]\d+)?$/.test(plain)) {
    const message = `The date ${quote(text)} is a spreadsheet's count of days, which may start in 1900 or in 1904.`;
    return new Problem("CSV_MANGLED_CELL", message, "Format the column as a date, and save the file again.");
  }
  const time = TIME.exec(plain);
  const days = new Set(daysMeant(plain.slice(0, time?.index), order).filter((day) => day !== undefined));
  const [day] = days;
  if (!day) return new Problem("CSV_CELL", `${quote(text)} is not a ${order ? `${order} ` : ""}date.`, ISO_FORMS);
  if (days.size > 1) {
    const hint =
      "Give the source `dateOrder: day-first` or `dateOrder: month-first`, or write the year first, in full.";
    return new Problem("CSV_AMBIGUOUS_DATE", `The date ${quote(text)} could be ${[...days].join(" or ")}.`, hint);
  }
  const clock = time ? isoTime(time) : "";
  if (clock !== undefined) return day + clock;
  return new Problem("CSV_CELL", `${quote(text)} needs a valid time with its offset from UTC, or no time.`, ISO_FORMS);
}
