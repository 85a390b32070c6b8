const END = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[-+]\d\d(?::?\d\d)?))?$/;
const DAY_MS = 24 * 60 * 60_000;

function offsetOf(zone: string): string {
  const [, hours, minutes = "00"] = /^([-+]\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return hours === undefined ? "Z" : `${hours}:${minutes}`;
}

/** The moment at which a temporary tariff ends, or NaN. A day without a time counts whole, in UTC. */
export function parseTemporaryEnd(text: string): number {
  const [, day = "", time, zone = "Z"] = END.exec(text) ?? [];
  const midnight = Date.parse(`${day}T00:00Z`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(day)) return NaN;
  return time === undefined ? midnight + DAY_MS : Date.parse(`${day}T${time}${offsetOf(zone)}`);
}
