import { settingsOf } from "../../config/blocks.js";
import { MODULE_LINE, VERSION_LINE } from "../../inventory.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { enabledModes, privilegedMode } from "../../shell/modes.js";

const RELOAD_REQUIRED =
  "Reload required. Please write memory and then reload or power cycle. " +
  "Failure to reload could cause system instability or failure.";

/** For a setting that takes effect at the next start. The wording is that of p.148. */
export function announceReload({ print }: ConfigContext, changed: boolean): void {
  if (changed) print(RELOAD_REQUIRED);
}

export const system: Feature = {
  help: {
    configuration: "The startup configuration",
    hostname: "Name the router",
    reload: "Restart from the startup configuration",
    "running-config": "The running configuration",
    write: "Save the running configuration",
  },
  commands: [
    {
      modes: ["global"],
      syntax: "hostname <name:word> | no hostname [<name:word>]",
      configure: ({ config, args }) => {
        config.hostname = args.has("no") ? undefined : args.word("name");
      },
    },
    {
      availableIn: enabledModes,
      syntax: "show running-config",
      run: ({ config }) => ({ lines: config.print(), isConfiguration: true, event: "config-read" }),
    },
    {
      availableIn: enabledModes,
      syntax: "show configuration",
      run: ({ shell }) => ({ lines: shell.machine.startupText.trimEnd().split("\n"), isConfiguration: true }),
    },
    {
      availableIn: enabledModes,
      syntax: "write memory",
      run: ({ shell }) => {
        shell.requireWriteAccess();
        shell.machine.save();
        return { lines: ["Write startup-config done."], event: "save" };
      },
    },
    {
      availableIn: (mode) => mode === privilegedMode,
      syntax: "reload",
      run: ({ shell }) => {
        shell.requireWriteAccess();
        shell.machine.reload();
        return {};
      },
    },
  ],
  adopt: (config, block) => {
    const { text } = block.header;
    if (settingsOf(block).length > 0) return undefined;
    // The inventory has read these lines already.
    if (VERSION_LINE.test(text)) return "hardware";
    if (MODULE_LINE.test(text) && config.inventory.family === "chassis") return "hardware";
    if (!text.startsWith("hostname ")) return undefined;
    config.hostname = text.slice("hostname ".length);
    return "hostname";
  },
  sections: {
    hardware: ({ inventory }) => [`ver V${inventory.version}`, ...inventory.moduleLines, "!"],
    hostname: ({ hostname }) => (hostname === undefined ? [] : [`hostname ${hostname}`, "!"]),
  },
};
