// A program in plain JavaScript has no type checker, and `{ device: "pe1" }` for `devices` would choose every router.
import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import { platforms } from "../../../schema/hardware/catalogue.js";
import { isRecord } from "../../../schema/resources/declaration.js";
import { intervalLimits, runLimits } from "../../../schema/values/run-limits.js";

interface Kind {
  /** Completes "must be". */
  readonly what: string;
  readonly takes: (value: unknown) => boolean;
}

const ofType = (type: string, what: string): Kind => ({ what, takes: (value) => typeof value === type });
const [text, flag, callback] = [
  ofType("string", "text"),
  ofType("boolean", "true or false"),
  ofType("function", "a function"),
];
const texts: Kind = { what: "a list of texts", takes: (value) => Array.isArray(value) && value.every(text.takes) };
const override: Kind = {
  what: "true, false or a list of device names",
  takes: (value) => flag.takes(value) || texts.takes(value),
};
const signal: Kind = { what: "an AbortSignal", takes: (value) => value instanceof AbortSignal };
const checkedBySchema: Kind = { what: "", takes: () => true };

function wholeNumber({ min, max }: { min: number; max: number }): Kind {
  return {
    what: `a whole number from ${min} to ${max}`,
    takes: (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
  };
}

const shard: Kind = {
  what: `{ index, count }, with index from 1 to count and count at most ${runLimits.shards.max}`,
  takes: (value) =>
    isRecord(value) &&
    wholeNumber(runLimits.shards).takes(value.count) &&
    wholeNumber({ min: 1, max: Number(value.count) }).takes(value.index),
};

const kinds = {
  onEvent: callback,
  onShardResult: callback,
  confirm: callback,
  signal,
  abandon: signal,
  device: text,
  devices: texts,
  labels: texts,
  shard,
  policy: texts,
  platform: { what: `one of ${platforms.join(", ")}`, takes: (value) => platforms.some((each) => each === value) },
  dialect: text,
  running: text,
  target: text,
  jumpHost: text,
  log: text,
  acceptNewHostKey: flag,
  legacyAlgorithms: flag,
  prune: flag,
  save: flag,
  allowMassRemoval: override,
  allowInterruption: override,
  allowRateCut: override,
  overwriteHandChanges: override,
  outsideWindow: override,
  unmanaged: flag,
  dryRun: flag,
  skipUnreadable: flag,
  skipUnreachable: flag,
  concurrency: wholeNumber(runLimits.concurrency),
  maxRemovals: wholeNumber(runLimits.maxRemovals),
  maxRemovalPercent: wholeNumber(runLimits.maxRemovalPercent),
  waveSize: wholeNumber(runLimits.waveSize),
  pause: wholeNumber(runLimits.pause),
  canary: {
    what: "a number of routers, or a name",
    takes: (value) => text.takes(value) || (Number.isInteger(value) && Number(value) >= 0),
  },
  message: text,
  // An unset variable in a pipeline must not pass for a healthy network.
  check: { what: "a command, and not empty", takes: (value) => typeof value === "string" && value.trim() !== "" },
  checkTimeout: wholeNumber(runLimits.checkTimeout),
  onFailure: { what: "stop or rollback", takes: (value) => value === "stop" || value === "rollback" },
  run: text,
  to: text,
  object: text,
  limit: wholeNumber(runLimits.limit),
  in: text,
  out: text,
  traffic: texts,
  packets: flag,
  seed: wholeNumber(runLimits.seed),
  duration: { what: "a number of seconds above 0", takes: (value) => Number.isFinite(value) && Number(value) > 0 },
  live: flag,
  withPolicy: flag,
  search: text,
  services: texts,
  customers: texts,
  vlans: {
    what: `a list of numbers from ${runLimits.vlan.min} to ${runLimits.vlan.max}`,
    takes: (value) => Array.isArray(value) && value.every(wholeNumber(runLimits.vlan).takes),
  },
  interval: {
    what: `a number of seconds from ${intervalLimits.min} to ${intervalLimits.max}`,
    takes: (value) => typeof value === "number" && value >= intervalLimits.min && value <= intervalLimits.max,
  },
  kinds: texts,
  ports: texts,
  from: texts,
  clear: flag,
  portSpeed: checkedBySchema,
  weights: checkedBySchema,
} satisfies Record<string, Kind>;

export type OptionName = keyof typeof kinds;

export const selectionOptions = ["devices", "labels"] as const;
export const shardOptions = ["shard", "onShardResult"] as const;
export const connectionOptions = ["acceptNewHostKey", "legacyAlgorithms", "jumpHost", "log", "dialect"] as const;
export const readingOptions = [...selectionOptions, ...connectionOptions, "target", "concurrency"] as const;
export const fleetOptions = [...readingOptions, "prune", "signal"] as const;
export const filterOptions = ["services", "customers", "vlans"] as const;
export const guardOptions = [
  "maxRemovals",
  "maxRemovalPercent",
  "allowMassRemoval",
  "allowInterruption",
  "allowRateCut",
  "overwriteHandChanges",
  "outsideWindow",
  "skipUnreadable",
  "skipUnreachable",
] as const;
export const applyOptions = [
  ...fleetOptions,
  ...guardOptions,
  ...([
    "canary",
    "waveSize",
    "pause",
    "save",
    "confirm",
    "abandon",
    "message",
    "check",
    "checkTimeout",
    "onFailure",
  ] as const),
];
export const analysisOptions = [...readingOptions, "platform", "running", "live", "withPolicy"] as const;
export const assumptionOptions = ["portSpeed", "weights"] as const;

/** Every call also takes `onEvent`. */
export function checkOptions(options: object, known: readonly OptionName[]): void {
  const names = ["onEvent", ...known] as const;
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const name = names.find((each) => each === key);
    if (name === undefined) {
      const hint = didYouMean(key, names) ?? "docs/tasks/engine.md lists the options of each function.";
      throw new NetironError("UNKNOWN_KEY", `This function has no option ${quote(key)}.`, hint);
    }
    // The value is not repeated, since an address may hold a password.
    if (!kinds[name].takes(value))
      throw new NetironError("INVALID_VALUE", `The option ${name} must be ${kinds[name].what}.`);
  }
}
