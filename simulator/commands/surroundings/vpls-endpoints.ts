import type { Outline } from "../../config/outline.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { subMode } from "../../shell/modes.js";
import { requireVpls } from "./mpls.js";
import { editedMembers, MEMBERS, membersPattern } from "./vlan-members.js";

const ENDPOINT = "vlan <id:1-4094> [inner-vlan <inner:1-4094> | isid <service:256-16777214>]";

/** Adds the typed line to the VPLS, or after `no` removes it with the lines under it. */
function setLine({ config, args, mode }: ConfigContext): void {
  const { block } = requireVpls(config, mode.subject);
  const line = args.words.join(" ");
  const existing = block.find(line);
  if (args.has("no")) {
    if (!existing) refuse(`${line} is not configured in vpls ${mode.subject}`);
    block.remove((child) => child === existing);
  } else if (!existing) {
    block.add(line);
  }
}

function enterEndpoint(context: ConfigContext): void {
  const { args, mode, enter } = context;
  setLine(context);
  enter(subMode("vpls-endpoint", args.words.join(" "), `mpls-vpls-${mode.subject}-vlan-${args.word("id")}`, mode));
}

function requireEndpoint({ config, mode }: ConfigContext): Outline {
  const { name, block } = requireVpls(config, mode.parent?.subject ?? "");
  return block.find(mode.subject) ?? refuse(`${mode.subject} is not configured in vpls ${name}`);
}

function setMembers(context: ConfigContext): void {
  const endpoint = requireEndpoint(context);
  const pattern = membersPattern(context.args);
  const present = endpoint.children.map(({ text }) => text).filter((text) => pattern.test(text));
  const line = editedMembers(context, present);
  endpoint.remove(({ text }) => pattern.test(text));
  if (line !== undefined) endpoint.add(line);
}

/** A `vlan` under a VPLS belongs to that instance. Without these commands it would fall through to the global VLAN. */
export const vplsEndpoints: Feature = {
  help: { pbb: "Provider backbone bridging" },
  commands: [
    { modes: ["vpls"], syntax: ENDPOINT, configure: enterEndpoint },
    { modes: ["vpls"], syntax: `no ${ENDPOINT} | [no] pbb`, configure: setLine },
    { modes: ["vpls-endpoint"], syntax: MEMBERS, configure: setMembers },
  ],
};
