import type { Configuration } from "../../config/configuration.js";
import { incompleteCommand } from "../../errors.js";
import type { Feature } from "../../shell/feature.js";
import { globalMode, subMode } from "../../shell/modes.js";
import { enterHeader, printHeader } from "../header-blocks.js";
import { toggle } from "../settings.js";

const statisticsMode = subMode("statistics", "", "statistics");

/** A CES or CER always collects them, since the guide names no command that turns them on (p.54). */
export function collectsPriorities({ inventory, settings }: Configuration): boolean {
  return inventory.family === "fixed" || settings.get(globalMode, "enable-qos-statistics") !== undefined;
}

export function collectsVoqs({ settings }: Configuration): boolean {
  return settings.get(statisticsMode, "tm-voq-collection") !== undefined;
}

/** The switches for the counters that are not always collected. */
export const statistics: Feature = {
  family: "chassis",
  keptOnOtherFamily: true,
  help: {
    "enable-qos-statistics": "Count packets by priority",
    "np-qos-stat": "The counters by priority",
    "snmp-server": "SNMP settings",
    statistics: "What the router counts",
    "tm-voq-collection": "Sum the queue counters by destination port",
  },
  claims: /^(statistics$|(tm-voq-collection|enable-qos-statistics|snmp-server enable mib np-qos-stat)( |$))/,
  commands: [
    enterHeader(statisticsMode),
    toggle({ modes: [statisticsMode.name], syntax: "tm-voq-collection" }),
    toggle({ modes: ["global"], syntax: "(enable-qos-statistics | snmp-server enable mib np-qos-stat)" }),
    // Without this, an "enable" typed outside an interface would pass as an abbreviation of "enable-qos-statistics".
    {
      modes: ["global"],
      syntax: "[no] enable",
      configure: () => {
        throw incompleteCommand();
      },
    },
  ],
  sections: { statistics: (config) => printHeader(config, statisticsMode) },
};
