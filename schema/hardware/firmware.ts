/** An IronWare release as `5.6.0b`, or the start of one, as `5.6`. */
export type Firmware = string;

export const firmwarePattern = String.raw`^[RrVv]?(\d{1,2})\.(\d{1,2})(?:\.(\d{1,2})([a-z]{0,2}))?(?:T\d+)?$`;
const firmwareSyntax = new RegExp(firmwarePattern);

/** Takes the guide's `R05.6.00`, the router's `V5.6.0bT163` and plain `5.6`. */
export function parseFirmware(text: string): Firmware | undefined {
  const [, major, minor, patch, letters = ""] = firmwareSyntax.exec(text) ?? [];
  if (major === undefined) return undefined;
  return `${Number(major)}.${Number(minor)}${patch === undefined ? "" : `.${Number(patch)}${letters}`}`;
}

export function isOlderThan(firmware: Firmware, release: Firmware): boolean {
  // `localeCompare` would first load the tables of a locale.
  const sortable = (text: Firmware): string => text.replace(/\d+/g, (number) => number.padStart(2, "0"));
  return sortable(firmware) < sortable(release);
}

/** `5.6` covers `5.6.0b`, but not `5.60.0`. */
export function covers(stated: Firmware, actual: Firmware): boolean {
  return actual.startsWith(stated) && !/^\d/.test(actual.slice(stated.length));
}
