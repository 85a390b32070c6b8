import { type Diagnostic, quote } from "../diagnostics/diagnostics.js";
import type { DeviceSpec } from "../resources/device.js";
import { clockOf, DAY_MINUTES, dayNames, MINUTE_MS, wallTime } from "./wall-clock.js";
import { parseWindow, type Window } from "./window.js";

const WEEK_MINUTES = dayNames.length * DAY_MINUTES;

/** If the clocks are not changed meanwhile. 0 while it is open. */
function minutesUntil({ days, start, minutes, zone }: Window, epochMs: number): number {
  const wall = wallTime(epochMs, zone);
  const ofWeek = wall.getUTCDay() * DAY_MINUTES + wall.getUTCHours() * 60 + wall.getUTCMinutes();
  const sinceOpenings = days.map((day) => (ofWeek - day * DAY_MINUTES - start + WEEK_MINUTES) % WEEK_MINUTES);
  return Math.min(...sinceOpenings.map((since) => (since < minutes ? 0 : WEEK_MINUTES - since)));
}

/** A window is open whenever the zone's clocks show a time inside it. So this never jumps over a change of the clocks. */
function nextOpening(window: Window, epochMs: number): number {
  const clock = clockOf(window.zone);
  let at = epochMs - (epochMs % MINUTE_MS);
  for (let jump; (jump = minutesUntil(window, at)) > 0; at += jump * MINUTE_MS) {
    while (jump > 1 && clock(at + jump * MINUTE_MS) !== clock(at)) jump = Math.ceil(jump / 2);
  }
  return at;
}

function describeWait(waitMs: number): string {
  const minutes = Math.ceil(waitMs / MINUTE_MS);
  const parts = { d: Math.floor(minutes / DAY_MINUTES), h: Math.floor(minutes / 60) % 24, min: minutes % 60 };
  return Object.entries(parts)
    .flatMap(([unit, amount]) => (amount > 0 ? `${amount} ${unit}` : []))
    .join(" ");
}

/** Says when the next window opens. Undefined while one is open, and for a device without any. */
export function closedWindow(written: DeviceSpec["window"], now = Date.now()): Diagnostic | undefined {
  const texts = [written ?? []].flat();
  const [next] = texts
    .map(parseWindow)
    .map((window) => ({ zone: window.zone, at: nextOpening(window, now) }))
    .sort((left, right) => left.at - right.at);
  if (!next || next.at <= now) return undefined;
  const wall = wallTime(next.at, next.zone);
  const when = `${String(dayNames[wall.getUTCDay()])} ${wall.toISOString().slice(0, 16).replace("T", " at ")} ${next.zone}`;
  const message = `The router may be changed only in its window, ${texts.map(quote).join(" or ")}. That next opens on ${when}, in ${describeWait(next.at - now)}.`;
  return { severity: "warning", code: "OUTSIDE_WINDOW", message };
}
