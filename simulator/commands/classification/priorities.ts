import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { setting, toggle } from "../settings.js";

function requireChassis({ config, args }: ConfigContext): void {
  if (config.inventory.family === "fixed") refuse(`${args.words.join(" ")} is not supported here on this platform`);
}

/** The commands that set a packet's priority and drop precedence by port or VLAN, or force one source of them. */
export const priorities: Feature = {
  help: {
    "decode-cvlan-pcp": "Copy the customer tag's priority into the tag that is added",
    force: "Override the other sources",
    "use-dei": "Read and write the drop eligible bit",
  },
  claims: /^(priority|drop-precedence|qos ((dscp|pcp|exp) force|use-dei|decode-cvlan-pcp))( |$)/,
  commands: [
    setting({ modes: ["port", "vlan"], syntax: "priority <internal:0-7>", nameLength: 1, defaults: ["priority 0"] }),
    setting({ modes: ["port"], syntax: "drop-precedence <level:0-3>", nameLength: 1, defaults: ["drop-precedence 0"] }),
    toggle({ modes: ["port"], syntax: "(priority | drop-precedence | qos dscp | qos pcp) force" }),
    toggle({ modes: ["port"], syntax: "qos decode-cvlan-pcp" }),
    // A CES or CER forces by port, DSCP and PCP only, and its DEI is always 0 (pp.43-46).
    toggle({ modes: ["port"], syntax: "qos (exp force | use-dei)", check: requireChassis }),
    toggle({ modes: ["vlan"], syntax: "priority force", check: requireChassis }),
  ],
};
