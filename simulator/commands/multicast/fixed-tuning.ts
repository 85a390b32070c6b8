import type { Feature } from "../../shell/feature.js";
import { setting, toggle } from "../settings.js";
import { announceReload } from "../system/system.js";

/** The global settings that only a CES or CER has. */
export const fixedTuning: Feature = {
  family: "fixed",
  help: {
    "extended-qos-mode": "Keep the DSCP at the end of a VPLS or VLL",
    "qos-multicast": "Tune multicast replication",
  },
  claims: /^(extended-qos-mode|qos-multicast)( |$)/,
  commands: [
    toggle({ modes: ["global"], syntax: "extended-qos-mode", after: announceReload }),
    // The guide gives one keyword of these four commands and no operands (p.69), so any words are accepted.
    setting({ modes: ["global"], syntax: "qos-multicast <keyword:word> <operand:word> ...", nameLength: 2 }),
  ],
};
