// A maintenance window as it is written: `Tue 01:00-04:00 Europe/Amsterdam`.
import { type FieldPath, NetironError, quote } from "../diagnostics/diagnostics.js";
import { didYouMean } from "../diagnostics/suggest.js";
import type { DeviceSpec } from "../resources/device.js";
import { clockOf, DAY_MINUTES, dayNames } from "./wall-clock.js";

export interface Window {
  /** The days on which it opens. Sunday is 0. */
  readonly days: readonly number[];
  /** In minutes after midnight. */
  readonly start: number;
  readonly minutes: number;
  readonly zone: string;
}

const FORM = 'Write days, times and a time zone, such as "Mon-Thu 23:00-04:00 Europe/Amsterdam".';
const WINDOW = /^(?:(\D+) )?(\d[\d:.]*) ?[-–] ?(\d[\d:.]*)(?: (\S+))?$/;

function refuse(problem: string, hint: string): never {
  throw new NetironError("INVALID_WINDOW", problem, hint);
}

function dayOf(word: string): number {
  const wanted = word.trim().toLowerCase();
  const day = dayNames.findIndex((name) => wanted.length >= 3 && name.toLowerCase().startsWith(wanted));
  if (day >= 0) return day;
  const hint = "Use Mon, Tue, Wed, Thu, Fri, Sat or Sun, a list such as Tue,Thu, a range such as Mon-Fri, or daily.";
  return refuse(`${quote(word.trim())} is not a day`, hint);
}

function daysOf(text: string): number[] {
  if (text.toLowerCase() === "daily") return [...dayNames.keys()];
  return text.split(",").flatMap((range) => {
    const [first = 0, last = first] = range.split(/(?<=^[^-–]*)[-–]/).map(dayOf);
    const length = ((last - first + dayNames.length) % dayNames.length) + 1;
    return Array.from({ length }, (_, offset) => (first + offset) % dayNames.length);
  });
}

function minuteOf(time: string, latest: "23:59" | "24:00"): number {
  if (!/^\d\d?:[0-5]\d$/.test(time) || time.padStart(latest.length, "0") > latest)
    refuse(`${quote(time)} is not a time from 00:00 to ${latest}`, "Write hours and minutes, such as 01:30.");
  const [hours = 0, minutes = 0] = time.split(":").map(Number);
  return hours * 60 + minutes;
}

/** A short name is refused although `Intl` takes some: to it, BST is the time in Dhaka. */
function checkZone(zone: string): void {
  try {
    if (zone.includes("/") || zone.toUpperCase() === "UTC") return void clockOf(zone);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const hint = didYouMean(zone, Intl.supportedValuesOf("timeZone")) ?? "Use UTC, or a name such as Europe/Amsterdam.";
  refuse(`${quote(zone)} is not the name of a time zone`, hint);
}

export function parseWindow(text: string): Window {
  const [, days = "daily", from, to, zone] = WINDOW.exec(text.trim().replace(/\s+/g, " ")) ?? [];
  if (from === undefined || to === undefined) refuse("the form is wrong", FORM);
  if (zone === undefined) refuse("the time zone is missing", "Add one, such as Europe/Amsterdam or UTC.");
  const [opensOn, start, end] = [daysOf(days), minuteOf(from, "23:59"), minuteOf(to, "24:00")];
  if (start === end) refuse("it ends when it starts", "For a whole day, write 00:00-24:00.");
  checkZone(zone);
  return { days: opensOn, start, minutes: end - start + (end < start ? DAY_MINUTES : 0), zone };
}

interface WindowMistake {
  readonly path: FieldPath;
  readonly message: string;
  readonly hint: string;
}

export function windowMistakes({ window }: DeviceSpec): WindowMistake[] {
  if (window === undefined) return [];
  if (Array.isArray(window) && window.length === 0)
    return [{ path: ["window"], message: "The list of windows is empty.", hint: "List one, or leave the key out." }];
  return [window].flat().flatMap((text, index) => {
    try {
      parseWindow(text);
      return [];
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      const path = Array.isArray(window) ? ["window", index] : ["window"];
      return { path, message: `In the window ${quote(text)}, ${error.message}.`, hint: error.hint ?? FORM };
    }
  });
}
