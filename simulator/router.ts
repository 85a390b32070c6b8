import type { Duplex } from "node:stream";
import type { Platform } from "../schema/hardware/catalogue.js";
import type { Traffic } from "./counters/traffic.js";
import { Refusal, SimulatorError } from "./errors.js";
import { Machine } from "./machine.js";
import { globalMode } from "./shell/modes.js";
import { Shell } from "./shell/shell.js";
import type { SideEffect } from "./side-effects.js";
import type { Spelling } from "./spelling/rule.js";
import { checkTerminalOptions, type Activity, type Fault, type TerminalOptions } from "./terminal/options.js";
import { Terminal } from "./terminal/terminal.js";

export { SimulatorError };
export type { Activity, Fault, SideEffect, Spelling, TerminalOptions };

export interface RouterOptions {
  /** Default: the state file's, else what the configuration's `ver` and `module` lines suggest, else MLX. */
  platform?: Platform;
  /** Slot to keyword. Default: the configuration's `module` lines, else an 8x10G-M and a 24x1G card. */
  modules?: Record<number, string>;
  /** For a configuration without a `ver` line. Default: 5.6.0. */
  firmware?: string;
  /** Running-config text to start from. Ignored when the state file already exists. */
  config?: string;
  stateFile?: string;
  /** Without it, every counter stays at 0. */
  traffic?: Traffic;
  /**
   * Lines that this router spells differently. `config`, the state file and `configure` still use the usual spelling.
   */
  spellings?: readonly Spelling[];
  sideEffects?: readonly SideEffect[];
}

export class SimulatedRouter {
  readonly activity: Activity = {
    connections: 0,
    configReads: 0,
    saves: 0,
    failedLogins: 0,
    failedEnables: 0,
    commands: [],
  };
  /** Fault injection, consulted for each command line typed on a terminal. */
  fault: ((line: string) => Fault | undefined) | undefined = undefined;

  private readonly machine: Machine;

  constructor(options: RouterOptions = {}) {
    this.machine = new Machine(options);
  }

  /** After a `halt` fault, each new connection is cut at once. Set it to false to bring the router back. */
  get isDown(): boolean {
    return this.machine.isDown;
  }

  set isDown(isDown: boolean) {
    this.machine.isDown = isDown;
  }

  /** The byte-level dialogue: echo, prompts and pager. */
  openTerminal(options: TerminalOptions = {}): Duplex {
    checkTerminalOptions(options);
    this.activity.connections += 1;
    return new Terminal(this.machine, this, options);
  }

  /** A change "by hand", from global configuration mode. Returns the messages; throws at the first refused line. */
  configure(lines: readonly string[]): string[] {
    const shell = new Shell(this.machine, globalMode);
    return this.machine.access(() =>
      lines.flatMap((line) => {
        try {
          return shell.executeUsual(line).lines ?? [];
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          throw new SimulatorError(`The router refuses "${line.trim()}": ${error.reason}`);
        }
      }),
    );
  }

  runningConfig(): string {
    return this.machine.spell(this.usualConfig());
  }

  /** The running configuration in the usual spelling, whatever the router prints. */
  usualConfig(): string {
    return this.machine.access(() => this.machine.runningText);
  }

  startupConfig(): string {
    return this.machine.spell(this.machine.access(() => this.machine.startupText));
  }
}
