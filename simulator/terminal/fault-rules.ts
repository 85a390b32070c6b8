import type { Fault } from "./options.js";

export interface FaultRule {
  readonly fault: Fault;
  /** Text that the line contains. */
  readonly pattern: string;
}

/** A rule in `once` applies only to the first line that matches it. Give it twice to make it apply twice. */
export function faultsByPattern(
  once: readonly FaultRule[],
  always: readonly FaultRule[],
): (line: string) => Fault | undefined {
  const unused = [...once];
  return (line) => {
    const fits = ({ pattern }: FaultRule): boolean => line.includes(pattern);
    const index = unused.findIndex(fits);
    return (index === -1 ? always.find(fits) : unused.splice(index, 1)[0])?.fault;
  };
}
