import type { Feature } from "../../shell/feature.js";
import { checkName } from "../checks.js";
import { RATE } from "./metering.js";
import { setting } from "../settings.js";

export const cpuRateLimits: Feature = {
  family: "chassis",
  help: {
    arp: "ARP packets bound for the CPU",
    "rl-cpu-copy": "Police the packets of one priority that are copied to the CPU",
  },
  claims: /^(ip rate-limit arp|rl-cpu-copy)( |$)/,
  commands: [
    // The policy map need not exist (p.38). So, unlike a port's policer, this line does not prevent the map's deletion.
    setting({
      modes: ["global"],
      syntax: "ip rate-limit arp policy-map <map:word>",
      nameLength: 3,
      check: ({ args }) => checkName(args.word("map")),
    }),
    setting({ modes: ["global"], syntax: `rl-cpu-copy <internal:0-7> ${RATE}`, nameLength: 2 }),
  ],
};
