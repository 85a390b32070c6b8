import type { Configuration } from "../../config/configuration.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { subMode } from "../../shell/modes.js";
import { bodyOf } from "../header-blocks.js";
import { setting } from "../settings.js";

const HEADER = "cpu-port";
const cpuPortMode = subMode(HEADER, "", HEADER);

/** The header alone turns QoS on for the CPU port (p.51), so it prints even when it is empty. */
const cpuPortState = (): { enabled: boolean } => ({ enabled: false });

function enable(config: Configuration): void {
  config.state(cpuPortState).enabled = true;
}

function setCpuPort({ config, args, enter, discardModes }: ConfigContext): void {
  if (args.has("no")) discardModes(cpuPortMode);
  else enter(cpuPortMode);
  config.state(cpuPortState).enabled = !args.has("no");
}

export const cpuPort: Feature = {
  family: "fixed",
  help: { [HEADER]: "QoS for traffic bound for the CPU" },
  // The port has weighted and mixed schedulers too, whose grammar is not known. Their lines stay text.
  claims: /^(cpu-port|shaper|scheduler strict)( |$)/,
  commands: [
    { modes: ["global"], syntax: `[no] ${HEADER}`, configure: setCpuPort },
    setting({ modes: [HEADER], syntax: "shaper <kbps:1-1000000>", nameLength: 1 }),
    setting({ modes: [HEADER], syntax: "scheduler strict", nameLength: 1, defaults: ["scheduler strict"] }),
  ],
  beforeCommandIn: { [HEADER]: enable },
  sections: {
    "global-qos": (config) => (config.state(cpuPortState).enabled ? [HEADER, ...bodyOf(config, cpuPortMode), "!"] : []),
  },
};
