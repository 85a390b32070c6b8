import { refuse } from "../errors.js";
import type { ConfigCommand, ConfigContext, Feature } from "../shell/feature.js";
import { globalMode, type Scope } from "../shell/modes.js";

/** A command whose whole effect is its line in the running configuration. */
export interface Toggle {
  readonly modes: readonly string[];
  /** The command without its `no`, in the notation of shell/syntax.ts. */
  readonly syntax: string;
  /** Where the line is stored. Default: the mode that it is typed in. */
  readonly scope?: (context: ConfigContext) => Scope;
  /** May refuse the line. It is not called for the `no` form. */
  readonly check?: (context: ConfigContext) => void;
  /** Runs once the line or its `no` form has been taken. */
  readonly after?: (context: ConfigContext, changed: boolean) => void;
}

export interface Setting extends Toggle {
  /** How many leading words name the setting. A new line replaces the one with the same name. Default: all words. */
  readonly nameLength?: number;
  /** Lines that set the default, and so do not appear in the running configuration. */
  readonly defaults?: readonly string[];
  /** The words to store, where the router changes what was typed, as by rounding a rate. */
  readonly stored?: (context: ConfigContext) => readonly string[];
}

/** A switch without operands. Turning it off twice is no error. */
export function toggle(definition: Toggle): ConfigCommand {
  return command(definition, () => undefined);
}

/** A line with operands, which its `no` form must repeat. */
export function setting(definition: Setting): ConfigCommand {
  return command(definition, (line, current) => {
    const isConfigured = current === undefined ? definition.defaults?.includes(line) : current === line;
    if (!isConfigured) refuse(`${line} is not configured`);
  });
}

function command(definition: Setting, checkRemoval: (line: string, current?: string) => void): ConfigCommand {
  const { modes, syntax, nameLength, defaults = [], stored, check, after } = definition;
  return {
    modes,
    syntax: `[no] ${syntax}`,
    configure: (context) => {
      const { config, args, mode } = context;
      const scope = definition.scope?.(context) ?? mode;
      const words = stored?.(context) ?? args.words;
      const line = words.join(" ");
      const name = words.slice(0, nameLength).join(" ");
      const current = config.settings.get(scope, name);
      if (args.has("no")) checkRemoval(line, current);
      else check?.(context);

      const next = args.has("no") || defaults.includes(line) ? undefined : line;
      config.settings.set(scope, name, next);
      after?.(context, next !== current);
    },
  };
}

/** Prints the global settings of all features, as one run of lines. */
export const globalSettings: Feature = {
  help: {},
  commands: [],
  sections: {
    "global-qos": (config) => {
      const lines = config.settings.print(globalMode, "");
      return lines.length > 0 ? [...lines, "!"] : [];
    },
  },
};
