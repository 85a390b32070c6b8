import { getOrCreate, sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, ExecContext, Feature, Reply } from "../../shell/feature.js";
import { anyMode, subMode, type Mode } from "../../shell/modes.js";
import { checkName } from "../checks.js";
import { MAX_RATE_BPS, roundRate } from "./metering.js";

interface Bucket {
  readonly bps: number;
  readonly bytes: number;
}

interface Meter {
  readonly committed: Bucket;
  readonly excess: Bucket | undefined;
  /** Such as "excess-dscp 10". */
  readonly remarks: readonly string[];
}

export interface PolicyMap {
  meter?: Meter | undefined;
  /** The number of policers that use this map. */
  users: number;
}

const REMARK_LIMITS = { dp: 3, priority: 7, dscp: 63, pcp: 7, exp: 7 };
const RATE = `0-${MAX_RATE_BPS}`;
const SIZE = "1250-1250000000";
const REMARK = Object.entries(REMARK_LIMITS)
  .map(([field, max]) => `excess-${field} <${field}:0-${max}>`)
  .join(" | ");
const METER = `cir <cir-bps:${RATE}> cbs <cbs-bytes:${SIZE}> [eir <eir-bps:${RATE}> ebs <ebs-bytes:${SIZE}>] [${REMARK}] ...`;

const maps = (): Map<string, PolicyMap> => new Map();

export function requirePolicyMap(config: Configuration, name: string): PolicyMap {
  return config.state(maps).get(name) ?? refuse(`policy-map ${name} does not exist`);
}

function mapMode(name: string): Mode {
  return subMode("policy-map", name, `policymap ${name}`);
}

function enterMap({ config, args, enter }: ConfigContext): void {
  const name = args.word("name");
  checkName(name);
  getOrCreate(config.state(maps), name, () => ({ users: 0 }));
  enter(mapMode(name));
}

function deleteMap({ config, args, discardModes }: ConfigContext): void {
  const name = args.word("name");
  if (requirePolicyMap(config, name).users > 0) refuse(`policy-map ${name} is in use`);
  discardModes(mapMode(name));
  config.state(maps).delete(name);
}

function typedRemarks({ config, args }: ConfigContext): string[] {
  const fields = Object.keys(REMARK_LIMITS).filter((field) => args.has(field));
  const repeated = fields.find((field) => args.numbers(field).length > 1);
  if (repeated !== undefined) refuse(`excess-${repeated} is given twice`);
  if (config.inventory.family === "chassis") {
    if (args.has("pcp") || args.has("exp")) refuse("excess-pcp and excess-exp are not supported on this platform");
  }
  if (args.has("dp") && args.has("dscp") && ((args.number("dscp") >> 1) & 3) !== args.number("dp")) {
    refuse("bits 2:1 of excess-dscp must equal excess-dp");
  }
  return fields.map((field) => `excess-${field} ${args.number(field)}`);
}

function typedBucket({ config, args, print }: ConfigContext, rate: string, size: string): Bucket {
  const typed = args.number(`${rate}-bps`);
  const bps = roundRate(config.inventory.family, typed);
  if (bps !== typed) print(`${rate.toUpperCase()} is adjusted to ${bps} bits per second`);
  return { bps, bytes: args.number(`${size}-bytes`) };
}

function setMeter(context: ConfigContext): void {
  const { config, args, mode } = context;
  requirePolicyMap(config, mode.subject).meter = args.has("no")
    ? undefined
    : {
        remarks: typedRemarks(context),
        committed: typedBucket(context, "cir", "cbs"),
        excess: args.has("eir") ? typedBucket(context, "eir", "ebs") : undefined,
      };
}

function meterLine({ committed, excess, remarks }: Meter): string {
  const second = excess ? [`eir ${excess.bps} ebs ${excess.bytes}`] : [];
  return [`  cir ${committed.bps} cbs ${committed.bytes}`, ...second, ...remarks].join(" ");
}

function printMaps(config: Configuration): string[] {
  return sortedEntries(config.state(maps)).flatMap(([name, { meter }]) => [
    `policy-map ${name}`,
    ...(meter ? [meterLine(meter)] : []),
    ...config.keptIn(mapMode(name)),
    "!",
  ]);
}

function describeMeter({ committed, excess = { bps: 0, bytes: 0 }, remarks }: Meter): string[] {
  return [
    `  cir ${`${committed.bps} bps`.padEnd(12)} cbs ${committed.bytes} bytes`,
    `  eir ${`${excess.bps} bps`.padEnd(12)} ebs ${excess.bytes} bytes`,
    ...(remarks.length > 0 ? [`  ${remarks.join(" ")}`] : []),
  ];
}

function showMaps({ config, args }: ExecContext): Reply {
  const names = args.has("name") ? [args.word("name")] : [...config.state(maps).keys()].sort();
  return {
    lines: names.flatMap((name) => {
      const { meter } = requirePolicyMap(config, name);
      return [`policy-map ${name}`, ...(meter ? describeMeter(meter) : [])];
    }),
  };
}

export const policyMaps: Feature = {
  help: {
    cbs: "Committed burst size",
    cir: "Committed information rate",
    ebs: "Excess burst size",
    eir: "Excess information rate",
    "policy-map": "A named two-rate meter",
  },
  claims: /^(policy-map (?!multicast )|cir )/,
  commands: [
    { modes: ["global"], syntax: "policy-map <name:word>", configure: enterMap },
    { modes: ["global"], syntax: "no policy-map <name:word>", configure: deleteMap },
    { modes: ["policy-map"], syntax: `[no] ${METER}`, configure: setMeter },
    { availableIn: anyMode, syntax: "show policy-map [<name:word>]", run: showMaps },
  ],
  onKeptLine: (config, line) => {
    const name = /^rate-limit .* policy-map (\S+)/.exec(line)?.[1];
    const map = name === undefined ? undefined : config.state(maps).get(name);
    if (map) map.users += 1;
  },
  sections: { "policy-maps": printMaps },
};
