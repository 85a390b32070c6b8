import picomatch from "picomatch";

/** A name is no path, so `*` also takes a slash or a leading dot. */
export function nameMatcher(pattern: string, names: readonly string[]): (name: string) => boolean {
  if (pattern === "" || names.includes(pattern)) return (name) => name === pattern;
  const matches = picomatch(pattern, { bash: true, dot: true, nonegate: true });
  return (name) => matches(name);
}

/** Whether an override holds for this device. */
export function holdsFor(override: boolean | readonly string[] | undefined, name: string): boolean {
  if (typeof override !== "object") return override === true;
  return override.some((pattern) => nameMatcher(pattern, [name])(name));
}
