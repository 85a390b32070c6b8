import { refuse } from "../errors.js";

const MAX_NAME_LENGTH = 64;

export function checkName(name: string): void {
  if (name.length > MAX_NAME_LENGTH) refuse(`name can't be more than ${MAX_NAME_LENGTH} characters`);
  if (/["\s]/.test(name)) refuse(`${name} cannot be used as a name`);
}

/** Refuses a `no` form whose value differs from the configured one. */
export function checkRepeated<Value>(what: string, typed: Value, configured: Value | undefined): void {
  if (typed !== configured) refuse(`${what} ${String(typed)} is not configured`);
}

/** Removes the quotes around a name that holds spaces. */
export function unquote(name: string): string {
  return name.replaceAll('"', "");
}
