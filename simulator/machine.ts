import { commandsOf } from "./commands/index.js";
import type { Configuration } from "./config/configuration.js";
import { loadConfiguration } from "./config/load.js";
import { restoreConfiguration } from "./config/restore.js";
import { Counters } from "./counters/counters.js";
import type { Traffic } from "./counters/traffic.js";
import { SimulatorError } from "./errors.js";
import { checkInventoryOptions, type Inventory, type InventoryOptions } from "./inventory.js";
import type { CommandTable } from "./shell/command-table.js";
import type { Mode } from "./shell/modes.js";
import { checkSideEffects, type SideEffect } from "./side-effects.js";
import { compileSpellings, type Rule } from "./spelling/compile.js";
import { respell } from "./spelling/print.js";
import type { Spelling } from "./spelling/rule.js";
import { StateFile, type SavedState } from "./state-file.js";

export interface MachineOptions extends InventoryOptions {
  readonly config?: string | undefined;
  readonly stateFile?: string | undefined;
  readonly traffic?: Traffic | undefined;
  readonly spellings?: readonly Spelling[] | undefined;
  readonly sideEffects?: readonly SideEffect[] | undefined;
}

/** Someone who is logged in. */
export interface User {
  readonly mode: Mode;
  disconnect(): void;
}

/** What all users of a router share: its two configurations, kept in step with the state file. */
export class Machine {
  readonly users = new Set<User>();
  readonly counters: Counters;
  readonly spellings: readonly Rule[];
  readonly sideEffects: readonly SideEffect[];
  config: Configuration;
  startupText: string;
  /** It has gone down, and takes no connection. */
  isDown = false;

  private readonly file: StateFile | undefined;
  private changed = false;

  constructor(private readonly options: MachineOptions) {
    checkInventoryOptions(options);
    this.spellings = compileSpellings(options.spellings ?? []);
    this.sideEffects = options.sideEffects ?? [];
    checkSideEffects(this.sideEffects);
    if (options.stateFile === "") throw new SimulatorError("The state file's path is empty.");
    this.file = options.stateFile === undefined ? undefined : new StateFile(options.stateFile);

    const restored = this.readFile();
    this.config = restored?.config ?? loadConfiguration(options.config ?? "", options, "the configuration");
    this.startupText = restored?.startupText ?? this.runningText;
    this.counters = new Counters(this, options.traffic);
    if (!restored) this.writeFile();
  }

  get commands(): CommandTable {
    return commandsOf(this.config.inventory.family);
  }

  get runningText(): string {
    return `${this.config.print().join("\n")}\n`;
  }

  /** Turns a stored configuration, which has the usual spelling, into the text that this router prints. */
  spell(text: string): string {
    return this.spellings.length > 0 ? respell(this.spellings, text.split("\n")).join("\n") : text;
  }

  /** Runs `work` on the latest state, and stores what it changed even if it then throws. */
  access<Result>(work: () => Result): Result {
    const restored = this.readFile();
    if (restored) {
      this.counters.beforeChange();
      ({ config: this.config, startupText: this.startupText } = restored);
    }
    try {
      return work();
    } finally {
      if (this.changed) this.writeFile();
    }
  }

  markChanged(): void {
    this.changed = true;
  }

  save(): void {
    this.startupText = this.runningText;
    this.markChanged();
  }

  reload(): void {
    const { inventory, bareHeaders } = this.config;
    this.config = restoreConfiguration(this.startupText, inventory.platform, "the startup configuration");
    for (const header of bareHeaders) this.config.bareHeaders.add(header);
    this.counters.restart();
    this.markChanged();
    for (const user of [...this.users]) user.disconnect();
  }

  private readFile(): Pick<Machine, "config" | "startupText"> | undefined {
    const { file } = this;
    let restored: Pick<Machine, "config" | "startupText"> | undefined;
    file?.readIfChanged((state) => {
      restored = { config: this.restore(state, file.path), startupText: state.startup };
    });
    return restored;
  }

  private restore({ platform, running, bareHeaders }: SavedState, path: string): Configuration {
    const config = restoreConfiguration(running, platform, `the running configuration in state file ${path}`);
    const contradiction = findContradiction(this.options, config.inventory);
    if (contradiction) {
      throw new SimulatorError(`State file ${path} ${contradiction}. Use another file, or delete it to start afresh.`);
    }
    for (const header of bareHeaders) config.bareHeaders.add(header);
    return config;
  }

  private writeFile(): void {
    this.changed = false;
    this.file?.write({
      platform: this.config.inventory.platform,
      running: this.runningText,
      startup: this.startupText,
      bareHeaders: [...this.config.bareHeaders],
    });
  }
}

function findContradiction({ platform, modules = {} }: InventoryOptions, saved: Inventory): string | undefined {
  if (platform !== undefined && platform !== saved.platform)
    return `is for platform ${saved.platform}, not ${platform}`;
  const wanted = Object.entries(modules).map(([slot, keyword]) => `${slot}=${keyword}`);
  const present = [...saved.cards].map(([slot, { keyword }]) => `${slot}=${keyword}`);
  if (wanted.length === 0 || wanted.join() === present.join()) return undefined;
  return `has modules ${present.join(", ") || "(none)"}, not ${wanted.join(", ")}`;
}
