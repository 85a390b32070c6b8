import type { Configuration } from "../config/configuration.js";
import type { ConfigCommand } from "../shell/feature.js";
import type { Mode } from "../shell/modes.js";

/** The lines under a one-word header, such as `statistics`. That word is also the name of the block's mode. */
export function bodyOf(config: Configuration, mode: Mode): string[] {
  return [...config.keptIn(mode), ...config.settings.print(mode)];
}

export function enterHeader(mode: Mode): ConfigCommand {
  return {
    modes: ["global"],
    syntax: mode.name,
    configure: ({ config, enter, afterLoad }) => {
      enter(mode);
      afterLoad?.(() => {
        if (bodyOf(config, mode).length === 0) config.bareHeaders.add(mode.name);
      });
    },
  };
}

/** Prints the block. An empty block prints only if it was already empty in the loaded configuration. */
export function printHeader(config: Configuration, mode: Mode): string[] {
  const body = bodyOf(config, mode);
  return body.length > 0 || config.bareHeaders.has(mode.name) ? [mode.name, ...body, "!"] : [];
}
