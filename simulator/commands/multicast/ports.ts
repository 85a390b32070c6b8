import type { Feature } from "../../shell/feature.js";
import { interfaceBlock } from "../surroundings/interface-blocks.js";
import { MAX_RATE_BPS } from "../policing/metering.js";
import { setting, toggle, type Toggle } from "../settings.js";
import { portsSharingManager, trafficManagerOf } from "../queueing/traffic-managers.js";

/**
 * For settings of a traffic manager. Such a line is typed on one port, and prints under all ports that share it
 * (p.133).
 */
const PER_TRAFFIC_MANAGER: Omit<Toggle, "syntax"> = {
  modes: ["port"],
  scope: ({ config, mode }) => trafficManagerOf(config, mode.subject),
  after: ({ config, mode }) => {
    for (const port of portsSharingManager(config, mode.subject)) interfaceBlock(config, `ethernet ${port}`);
  },
};

export const multicastPorts: Feature = {
  help: {
    "best-effort": "Multicast priorities 0 to 2",
    "egress-max-buffer": "The buffer share of guaranteed and of best-effort multicast",
    "flow-control": "Hold multicast at ingress while egress is congested",
    guaranteed: "Multicast priority 3",
    multicast: "Multicast traffic",
  },
  claims: /^qos multicast( |$)/,
  commands: [
    toggle({ ...PER_TRAFFIC_MANAGER, syntax: "qos multicast flow-control" }),
    setting({
      ...PER_TRAFFIC_MANAGER,
      syntax: `qos multicast shaper (guaranteed | best-effort) rate <kbps:1-${MAX_RATE_BPS / 1000}>`,
      nameLength: 4,
    }),
    setting({
      modes: ["port"],
      syntax: "qos multicast egress-max-buffer port <guaranteed-percent:0-100> <best-effort-percent:0-100>",
      nameLength: 3,
    }),
  ],
};
