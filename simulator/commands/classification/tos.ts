import { sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { setting } from "../settings.js";

const EIGHT_VALUES = Array<string>(8).fill("<value:0-63>").join(" ");
const DEFAULT_VALUES = "0 8 16 24 32 40 48 56";

/** Maps an old DSCP to its new one. A DSCP that stays the same has no entry. */
const rewrites = (): Map<number, number> => new Map();

function setRewrites({ config, args }: ConfigContext): void {
  const table = config.state(rewrites);
  const result = args.number("new");
  const values = args.numbers("old");
  const stranger = args.has("no") ? values.find((value) => (table.get(value) ?? value) !== result) : undefined;
  if (stranger !== undefined) refuse(`qos-tos map dscp-dscp ${stranger} to ${result} is not configured`);
  for (const value of values) {
    if (args.has("no") || value === result) table.delete(value);
    else table.set(value, result);
  }
}

function printRewrites(config: Configuration): string[] {
  const byResult = new Map<number, number[]>();
  for (const [value, result] of sortedEntries(config.state(rewrites))) {
    byResult.set(result, [...(byResult.get(result) ?? []), value]);
  }
  const lines = sortedEntries(byResult).map(([result, old]) => `qos-tos map dscp-dscp ${old.join(" ")} to ${result}`);
  return lines.length > 0 ? [...lines, "!"] : [];
}

export const tos: Feature = {
  help: {
    "cos-dscp": "The DSCP of each 802.1p value",
    "dscp-dscp": "Rewrite DSCP values",
    "ip-prec-dscp": "The DSCP of each IP precedence",
    mark: "The field to rewrite",
    "qos-tos": "ToS-based QoS",
    trust: "The field to believe",
  },
  claims: /^qos-tos( |$)/,
  commands: [
    setting({
      modes: ["port", "virtual-interface"],
      syntax: "qos-tos (trust <field:cos|dscp|ip-prec> | mark <field:cos|dscp>)",
      nameLength: 2,
      check: ({ mode }) => {
        if (mode.subject.startsWith("loopback")) refuse("qos-tos needs a port or a VE");
      },
    }),
    setting({
      modes: ["global"],
      syntax: `qos-tos map (cos-dscp | ip-prec-dscp) ${EIGHT_VALUES}`,
      nameLength: 3,
      defaults: ["cos-dscp", "ip-prec-dscp"].map((map) => `qos-tos map ${map} ${DEFAULT_VALUES}`),
    }),
    { modes: ["global"], syntax: "[no] qos-tos map dscp-dscp <old:0-63> ... to <new:0-63>", configure: setRewrites },
  ],
  sections: { "global-qos": printRewrites },
};
