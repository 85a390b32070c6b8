import { SimulatorError } from "../errors.js";
import type { ShellOptions } from "../shell/feature.js";
import type { SyslogPlace } from "./syslog.js";

export const enableStyles = [
  "password",
  "enable-password",
  "user-and-password",
  "login-and-password",
  "none",
  "automatic",
  "stuck",
] as const;
export const faults = [
  "refuse",
  "ignore",
  "disconnect",
  "hang",
  "silent",
  "reload",
  "halt",
  "run-and-reload",
  "run-and-halt",
] as const;
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TerminalOptions extends ShellOptions {
  /** Added once to each reply. */
  latencyMs?: number;
  /** Undefined accepts any name. */
  username?: string;
  /** Undefined accepts any password. */
  enablePassword?: string;
  /**
   * What `enable` asks for. With "automatic" a login is privileged from the start, and "stuck" takes the password and
   * stays at `>`. Default: "password".
   */
  enable?: (typeof enableStyles)[number];
  /** How long the AAA server takes to check each password and each command. */
  aaaDelayMs?: number;
  /** Output leaves in pieces of this size. */
  pieceBytes?: number;
  /** Where syslog messages break into each reply. */
  syslog?: readonly SyslogPlace[];
  /** Lines before the first prompt. */
  banner?: readonly string[];
  bannerWaitsForEnter?: boolean;
  /** Output pauses this long after each line whose end looks like a prompt. */
  falsePromptPauseMs?: number;
  /** Drops the keys up to the first Enter, without an echo. */
  losesFirstLine?: boolean;
}

/**
 * "ignore" answers with a prompt as if all were well, and "silent" does so after running the line. After "hang" the
 * terminal never answers again. "halt" is a reload that the router does not come back from.
 */
export type Fault =
  | (typeof faults)[number]
  /** Nothing comes for this long. Then the line runs, even if its connection has been closed. */
  | { readonly stallMs: number }
  /** The line is not run, and gets this text, which may be several lines. */
  | { readonly answer: string };

export interface Activity {
  /** Terminals opened. */
  connections: number;
  /** Whole, unfiltered `show running-config`s. */
  configReads: number;
  /** Successful `write memory`s. */
  saves: number;
  /** Wrong passwords at the SSH login. */
  failedLogins: number;
  /** Wrong answers to `enable`. */
  failedEnables: number;
  /** The latest command lines, without passwords. */
  commands: string[];
}

/** Records what happens on the terminals, and may inject faults. */
export interface Observer {
  readonly activity: Activity;
  readonly fault: ((line: string) => Fault | undefined) | undefined;
}

export function checkTerminalOptions(options: TerminalOptions): void {
  const { latencyMs, aaaDelayMs, falsePromptPauseMs, pieceBytes = 1, enable = "password" } = options;
  for (const delay of [latencyMs ?? 0, aaaDelayMs ?? 0, falsePromptPauseMs ?? 0]) {
    if (!(delay >= 0 && delay <= LONGEST_TIMER_MS)) {
      throw new SimulatorError(`The delay ${delay} is not between 0 and ${LONGEST_TIMER_MS} milliseconds.`);
    }
  }
  if (!Number.isInteger(pieceBytes) || pieceBytes < 1) {
    throw new SimulatorError(`Output cannot come in pieces of ${pieceBytes} bytes.`);
  }
  if (!enableStyles.includes(enable)) {
    throw new SimulatorError(`Unknown enable style "${enable}". Use one of ${enableStyles.join(", ")}.`);
  }
}

/** A credential that was not set accepts anything. */
export function accepts(expected: string | undefined, given: string): boolean {
  return expected === undefined || expected === given;
}
