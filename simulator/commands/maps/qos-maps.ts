import { getOrCreate, sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { anyMode, subMode, type Mode } from "../../shell/modes.js";
import { checkName } from "../checks.js";
import { GLOBAL, requireMap, requireUserMap, storeOf } from "./store.js";
import { classOf, DROP_PRECEDENCES, dropPrecedenceOf, isReservedName, listTable } from "./tables.js";
import { mapKinds, printEntries, priorityOf, type MapKind } from "./tables.js";

const HEADER = "qos-mapping";
const mappingMode = subMode(HEADER, "", HEADER);

function modeName({ field, direction }: MapKind): string {
  return `${HEADER}-${field}-${direction}`;
}

function mapMode(kind: MapKind, name: string): Mode {
  return subMode(modeName(kind), name, modeName(kind), mappingMode);
}

function enterMapping({ config, enter, afterLoad }: ConfigContext): void {
  enter(mappingMode);
  afterLoad?.(() => {
    if (printBody(config).length === 0) config.bareHeaders.add(HEADER);
  });
}

function enterMap(kind: MapKind, { config, args, enter }: ConfigContext): void {
  const name = args.word("name");
  checkName(name);
  if (isReservedName(name)) refuse(`${name} is a reserved name`);
  getOrCreate(storeOf(config, kind).maps, name, () => [...kind.defaults]);
  enter(mapMode(kind, name));
}

function deleteMap(kind: MapKind, { config, args, discardModes }: ConfigContext): void {
  const name = args.word("name");
  const { maps, bindings } = storeOf(config, kind);
  requireUserMap(config, kind, name);
  const scope = [...bindings].find(([, bound]) => bound === name)?.[0];
  if (scope !== undefined) refuse(`map ${name} is in use ${scope === GLOBAL ? "globally" : `on port ${scope}`}`);
  discardModes(mapMode(kind, name));
  maps.delete(name);
}

function setDecodeEntry(kind: MapKind, { config, args, mode }: ConfigContext): void {
  const table = requireUserMap(config, kind, mode.subject);
  const dropPrecedence = args.optionalNumber("level");
  for (const value of args.numbers("value")) {
    const standard = kind.defaults[value] ?? 0;
    if (!args.has("no")) table[value] = classOf(args.number("internal"), dropPrecedence ?? dropPrecedenceOf(standard));
    else if (dropPrecedence === undefined) table[value] = standard;
    // `no` before a whole entry resets only the drop precedence, and keeps the priority (pp.89, 93).
    else table[value] = classOf(priorityOf(table[value] ?? 0), dropPrecedenceOf(standard));
  }
}

function setEncodeEntry(kind: MapKind, { config, args, mode }: ConfigContext): void {
  const table = requireUserMap(config, kind, mode.subject);
  for (const dropPrecedence of args.has("level") ? args.numbers("level") : DROP_PRECEDENCES) {
    const trafficClass = classOf(args.number("internal"), dropPrecedence);
    table[trafficClass] = args.has("no") ? (kind.defaults[trafficClass] ?? 0) : args.number("value");
  }
}

function printBody(config: Configuration): string[] {
  const maps = mapKinds.flatMap((kind) =>
    sortedEntries(storeOf(config, kind).maps).flatMap(([name, table]) => [
      ` ${kind.field} ${kind.direction}-map ${name}`,
      ...printEntries(kind, table).map((entry) => `  ${entry}`),
      ...config.keptIn(mapMode(kind, name)),
    ]),
  );
  return [...config.keptIn(mappingMode), ...maps];
}

function printMapping(config: Configuration): string[] {
  const body = printBody(config);
  return body.length > 0 || config.bareHeaders.has(HEADER) ? [HEADER, ...body, "!"] : [];
}

function commandsOf(kind: MapKind): Feature["commands"] {
  const { field, direction, maxValue } = kind;
  const map = `${field} ${direction}-map <name:word>`;
  const value = `${field}-value <value:0-${maxValue}>`;
  return [
    { modes: [HEADER], syntax: map, configure: (context) => enterMap(kind, context) },
    { modes: [HEADER], syntax: `no ${map}`, configure: (context) => deleteMap(kind, context) },
    direction === "decode"
      ? {
          modes: [modeName(kind)],
          syntax: `[no] ${value} ... to priority <internal:0-7> [drop-precedence <level:0-3>]`,
          configure: (context) => setDecodeEntry(kind, context),
        }
      : {
          modes: [modeName(kind)],
          syntax: `[no] priority <internal:0-7> [drop-precedence <level:0-3> ...] to ${value}`,
          configure: (context) => setEncodeEntry(kind, context),
        },
    {
      availableIn: anyMode,
      syntax: `show qos-map ${map}`,
      run: ({ config, args }) => {
        const name = args.word("name");
        const table = requireMap(config, kind, name);
        return { lines: [`${field.toUpperCase()} ${direction} map ${name}`, ...listTable(kind, table)] };
      },
    },
  ];
}

export const qosMaps: Feature = {
  help: {
    "decode-map": "Header values to priority and drop precedence",
    "drop-precedence": "How soon a packet is dropped",
    dscp: "The IP DSCP field",
    "encode-map": "Priority and drop precedence to header values",
    exp: "The MPLS EXP field",
    pcp: "The 802.1p field",
    priority: "Internal priority",
    "qos-map": "Decode and encode maps",
    "qos-mapping": "Define decode and encode maps",
  },
  claims: /^(qos-mapping$|(dscp|pcp|exp)( (de|en)code-map|-value)\b|priority .*\bto )/,
  commands: [{ modes: ["global"], syntax: HEADER, configure: enterMapping }, ...mapKinds.flatMap(commandsOf)],
  sections: { "qos-mapping": printMapping },
};
