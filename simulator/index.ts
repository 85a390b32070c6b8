// What `netiron sim` needs. The router and its SSH server load on demand, since every start of the command imports this
// file.
import type { SimulatedRouter } from "./router.js";
import type { compileSpellings } from "./spelling/compile.js";
import type { generateHostKey, serveSsh } from "./ssh-server.js";

export type { Traffic } from "./counters/traffic.js";
export { SimulatorError, SpellingError } from "./errors.js";
export type { RouterOptions, SimulatedRouter } from "./router.js";
export { type SideEffect, sideEffects } from "./side-effects.js";
export { namedSpellings } from "./spelling/named.js";
export type { Spelling } from "./spelling/rule.js";
export { type FaultRule, faultsByPattern } from "./terminal/fault-rules.js";
export { type Fault, faults } from "./terminal/options.js";
export { type Quirk, quirks, withQuirks } from "./terminal/quirks.js";

interface Simulator {
  readonly SimulatedRouter: typeof SimulatedRouter;
  readonly compileSpellings: typeof compileSpellings;
  readonly generateHostKey: typeof generateHostKey;
  readonly serveSsh: typeof serveSsh;
}

export async function loadSimulator(): Promise<Simulator> {
  return {
    ...(await import("./router.js")),
    ...(await import("./spelling/compile.js")),
    ...(await import("./ssh-server.js")),
  };
}
