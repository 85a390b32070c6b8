import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigCommand, ConfigContext, ExecContext, Feature, Reply } from "../../shell/feature.js";
import { anyMode } from "../../shell/modes.js";
import { checkRepeated } from "../checks.js";
import { requirePort } from "../surroundings/ports.js";
import { GLOBAL, requireMap, storeOf } from "./store.js";
import { DEFAULT_MAP, mapKinds, type MapKind } from "./tables.js";

const DEFAULT_ENCODING = { pcp: "on", exp: "on", dscp: "off" };
const encodeKinds = mapKinds.filter(({ direction }) => direction === "encode");

/** The ports whose encoding is not switched as by default. An entry is a field and a port, such as "dscp 1/1". */
const nonDefaultEncodings = (): Set<string> => new Set();

function commandOf({ field, direction }: MapKind): string {
  return `qos ${field} ${direction}-policy`;
}

function bind(kind: MapKind, { config, args, mode }: ConfigContext): void {
  // Refuse these explicitly. Otherwise the line would fall through to global mode, and bind the map there.
  if (mode.name === "virtual-interface") refuse(`${commandOf(kind)} needs a physical port`);
  if (mode.name === "port" && kind.direction === "decode" && config.inventory.family === "fixed") {
    refuse("a decode map can only be bound globally on this platform");
  }

  const { bindings } = storeOf(config, kind);
  const scope = mode.name === "port" ? mode.subject : GLOBAL;
  const name = args.word("name");
  if (args.has("no")) checkRepeated(commandOf(kind), name, bindings.get(scope) ?? DEFAULT_MAP);
  else requireMap(config, kind, name);

  // On a port the default map is a real setting: it overrides the global binding (p.94).
  if (args.has("no") || (scope === GLOBAL && name === DEFAULT_MAP)) bindings.delete(scope);
  else bindings.set(scope, name);
}

function switchEncoding({ field }: MapKind, { config, args, mode }: ConfigContext): void {
  const nonDefault = config.state(nonDefaultEncodings);
  if (args.word("state") === DEFAULT_ENCODING[field]) nonDefault.delete(`${field} ${mode.subject}`);
  else nonDefault.add(`${field} ${mode.subject}`);
}

function bindingLines(config: Configuration, scope: string): string[] {
  return mapKinds.flatMap((kind) => {
    const name = storeOf(config, kind).bindings.get(scope);
    return name === undefined ? [] : [`${commandOf(kind)} ${name}`];
  });
}

function switchLines(config: Configuration, port: string): string[] {
  return encodeKinds
    .filter(({ field }) => config.state(nonDefaultEncodings).has(`${field} ${port}`))
    .map((kind) => `${commandOf(kind)} ${DEFAULT_ENCODING[kind.field] === "on" ? "off" : "on"}`);
}

function showBindings({ config, args }: ExecContext): Reply {
  const port = args.optionalWord("port");
  if (port !== undefined) requirePort(config, port);
  return { lines: bindingLines(config, port ?? GLOBAL) };
}

export const qosMapBindings: Feature = {
  help: {
    binding: "The maps in use",
    "decode-policy": "Bind a decode map",
    "encode-policy": "Bind an encode map, or switch encoding on or off",
    qos: "Quality of service",
  },
  claims: /^qos (dscp|pcp|exp) (de|en)code(-policy)?( |$)/,
  commands: [
    ...mapKinds.map((kind): ConfigCommand => ({
      modes: ["global", "port", "virtual-interface"],
      syntax: `[no] ${commandOf(kind)} <name:word>`,
      configure: (context) => bind(kind, context),
    })),
    ...encodeKinds.map((kind): ConfigCommand => ({
      modes: ["port"],
      syntax: `${commandOf(kind)} <state:on|off>`,
      configure: (context) => switchEncoding(kind, context),
    })),
    { availableIn: anyMode, syntax: "show qos-map binding (global | <port:port>)", run: showBindings },
  ],
  sections: {
    "global-qos": (config) => {
      const lines = bindingLines(config, GLOBAL);
      return lines.length > 0 ? [...lines, "!"] : [];
    },
  },
  portLines: (config, port) => [...bindingLines(config, port), ...switchLines(config, port)].map((line) => ` ${line}`),
};
