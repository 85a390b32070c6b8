import { SimulatorError } from "../errors.js";

const enableStyles = ["password", "user-and-password", "none", "automatic"] as const;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TerminalOptions {
  /** Added once to each reply. */
  latencyMs?: number;
  /** Undefined accepts any name. */
  username?: string;
  /** Undefined accepts any password. */
  enablePassword?: string;
  /** What `enable` asks for. With "automatic" a login is privileged from the start. Default: "password". */
  enable?: (typeof enableStyles)[number];
}

/** "ignore" answers with a prompt as if all were well; after "hang" the terminal never answers again. */
export type Fault = "refuse" | "ignore" | "disconnect" | "hang";

export interface Activity {
  /** Terminals opened. */
  connections: number;
  /** Whole, unfiltered `show running-config`s. */
  configReads: number;
  /** Successful `write memory`s. */
  saves: number;
  /** The latest command lines, without passwords. */
  commands: string[];
}

/** Whoever watches the terminals, and may interfere. */
export interface Observer {
  readonly activity: Activity;
  readonly fault: ((line: string) => Fault | undefined) | undefined;
}

export function checkTerminalOptions({ latencyMs = 0, enable = "password" }: TerminalOptions): void {
  if (!(latencyMs >= 0 && latencyMs <= LONGEST_TIMER_MS)) {
    throw new SimulatorError(`Latency ${latencyMs} is not between 0 and ${LONGEST_TIMER_MS} milliseconds.`);
  }
  if (!enableStyles.includes(enable)) {
    throw new SimulatorError(`Unknown enable style "${enable}". Use one of ${enableStyles.join(", ")}.`);
  }
}

/** A credential that was not set accepts anything. */
export function accepts(expected: string | undefined, given: string): boolean {
  return expected === undefined || expected === given;
}
