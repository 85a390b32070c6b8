export const MINUTE_MS = 60_000;
export const DAY_MINUTES = 24 * 60;

export const dayNames = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"] as const;

/** By how many minutes a zone's clocks are ahead of UTC at an instant. */
type Clock = (epochMs: number) => number;

const clocks = new Map<string, Clock>();

function newClock(timeZone: string): Clock {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  return (epochMs) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([-+])(\d\d):(\d\d)/.exec(format.format(epochMs)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  };
}

/** The first call loads the tables of `Intl`, which is slow. Throws a `RangeError` for a zone that they lack. */
export function clockOf(zone: string): Clock {
  const clock = clocks.get(zone) ?? newClock(zone);
  clocks.set(zone, clock);
  return clock;
}

/** A date whose UTC fields are what the zone's clocks show. */
export const wallTime = (epochMs: number, zone: string): Date => new Date(epochMs + clockOf(zone)(epochMs) * MINUTE_MS);
