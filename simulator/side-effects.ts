import { SimulatorError } from "./errors.js";

/** What a command can do besides its job, by the names of `netiron sim --side-effect`. All are invented. */
export const sideEffects = ["drop-queue-shapers"] as const;

export type SideEffect = (typeof sideEffects)[number];

export function checkSideEffects(names: readonly SideEffect[]): void {
  const unknown = names.find((name) => !sideEffects.includes(name));
  if (unknown) throw new SimulatorError(`Unknown side effect "${unknown}". Use ${sideEffects.join(", ")}.`);
}
