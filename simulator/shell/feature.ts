import type { Family } from "../../schema/hardware/catalogue.js";
import type { Block, Line } from "../config/blocks.js";
import type { Configuration, Printers } from "../config/configuration.js";
import type { Section } from "../config/layout.js";
import type { CounterReadings } from "../counters/readings.js";
import type { SideEffect } from "../side-effects.js";
import type { Arguments } from "./arguments.js";
import type { Mode } from "./modes.js";

/** One topic of the CLI: its commands, how its lines load, and how they print. */
export interface Feature extends Printers {
  readonly commands: readonly (ConfigCommand | ExecCommand)[];
  /** The family that has these commands, if only one does. */
  readonly family?: Family;
  /** The other family may have these lines too. There, loading keeps such a line as text instead of refusing it. */
  readonly keptOnOtherFamily?: boolean;
  /** What `?` says about each keyword. */
  readonly help: Readonly<Record<string, string>>;
  /** The lines of a loaded configuration that are run as this feature's commands. Unclaimed lines are kept as text. */
  readonly claims?: RegExp;
  /** Like `claims`, but by mode, for lines that mean something else in other modes. */
  readonly claimsIn?: Readonly<Record<string, RegExp>>;
  /**
   * Stores a loaded block as text, and returns the section that it prints in. Undefined for another feature's block.
   */
  readonly adopt?: (config: Configuration, block: Block, loader: BlockLoader) => Section | undefined;
  /** Sees each interface line that is kept as text, in case it refers to one of this feature's objects. */
  readonly onKeptLine?: (config: Configuration, line: string) => void;
  /** By mode: runs before each typed command, since another process may have deleted what the mode edits. */
  readonly beforeCommandIn?: Readonly<Record<string, (config: Configuration, mode: Mode) => unknown>>;
}

/** What `adopt` can ask of the loader, for QoS lines inside a block that is otherwise kept as text. */
export interface BlockLoader {
  /** Takes the line if a feature claims it, and runs it in that mode once every object is defined. */
  claim(line: Line, mode: Mode): boolean;
  /** Stops the load if the rule refuses the line. */
  check(line: Line, rule: (text: string) => void): void;
}

/** Edits the configuration. It checks everything first: a refused line must change nothing. */
export interface ConfigCommand {
  /** The names of the modes that have it. */
  readonly modes: readonly string[];
  /** In the notation of syntax.ts. */
  readonly syntax: string;
  readonly configure: (context: ConfigContext) => void;
}

export interface ConfigContext {
  readonly config: Configuration;
  readonly args: Arguments;
  readonly mode: Mode;
  readonly print: (line: string) => void;
  readonly enter: (mode: Mode) => void;
  /** Call this after all other checks, when deleting what these modes edit. It refuses while another user is in one. */
  readonly discardModes: (...modes: Mode[]) => void;
  /** Undefined while a configuration is being loaded. */
  readonly sideEffects?: readonly SideEffect[] | undefined;
  /** Set only while loading. It postpones work until all lines are loaded, and runs the work of later lines first. */
  readonly afterLoad?: (work: () => void) => void;
}

/** A command that leaves the configuration alone: it shows something, or controls the terminal. */
export interface ExecCommand {
  readonly availableIn: (mode: Mode) => boolean;
  readonly syntax: string;
  readonly run: (context: ExecContext) => Reply;
}

export interface ExecContext {
  readonly config: Configuration;
  readonly args: Arguments;
  readonly shell: ShellControls;
}

/** What a command may ask of the shell that it was typed in, and of the router behind it. */
export interface ShellControls {
  mode: Mode;
  paging: boolean;
  readonly options: ShellOptions;
  /** The router's other users. */
  readonly others: readonly { readonly mode: Mode }[];
  readonly machine: {
    readonly startupText: string;
    readonly counters: { update(): CounterReadings };
    save(): void;
    reload(): void;
  };
  requireWriteAccess(): void;
}

export interface ShellOptions {
  /** The user reaches `#`, but may not configure, save or reload. */
  readOnly?: boolean;
  /** The router refuses both commands that turn the pager off. */
  refusesPagingCommands?: boolean;
  /** Users in configuration mode, besides those on this router's terminals. */
  otherUsers?: number;
}

export interface Reply {
  readonly lines?: readonly string[];
  /** The lines are configuration, which the router may spell in its own way. */
  readonly isConfiguration?: boolean;
  /** What the terminal must count or do besides printing. */
  readonly event?: "config-read" | "save" | "enable" | "logout";
}
