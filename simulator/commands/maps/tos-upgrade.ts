import { getOrCreate } from "../../config/collections.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { GLOBAL, storeOf } from "./store.js";
import { classOf, dropPrecedenceOf, dscpDecode } from "./tables.js";

const CONVERTED_MAP = "USER_DSCP_MAP";

function convertEntry({ config, args, afterLoad }: ConfigContext): void {
  if (!afterLoad) refuse("qos-tos map dscp-priority is no longer supported; use a dscp decode-map");
  const { defaults } = dscpDecode;
  const table = getOrCreate(storeOf(config, dscpDecode).maps, CONVERTED_MAP, () => [...defaults]);
  for (const value of args.numbers("value")) {
    table[value] = classOf(args.number("internal"), dropPrecedenceOf(defaults[value] ?? 0));
  }
}

function bindConverted({ config, afterLoad }: ConfigContext): void {
  if (!afterLoad) refuse("port-priority is no longer supported");
  afterLoad(() => {
    const { maps, bindings } = storeOf(config, dscpDecode);
    if (!maps.has(CONVERTED_MAP)) refuse("port-priority is no longer supported, and there is no map to convert");
    if (!bindings.has(GLOBAL)) bindings.set(GLOBAL, CONVERTED_MAP);
  });
}

/** Commands from before release 3.8, which a router converts when it finds them in a saved configuration (p.79). */
export const tosUpgrade: Feature = {
  help: { "dscp-priority": "No longer supported", "port-priority": "No longer supported" },
  claims: /^port-priority( |$)/,
  commands: [
    {
      modes: ["global"],
      syntax: "qos-tos map dscp-priority <value:0-63> ... to <internal:0-7>",
      configure: convertEntry,
    },
    { modes: ["global"], syntax: "port-priority", configure: bindConverted },
  ],
};
