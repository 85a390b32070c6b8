import { upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import type { ExecContext, Feature, Reply } from "../../shell/feature.js";
import { enabledModes, globalMode } from "../../shell/modes.js";
import { columns } from "../counter-commands.js";
import { setting } from "../settings.js";

export const POOLS = ["gold", "bronze"] as const;
type Pool = (typeof POOLS)[number];

/** The buffer memory of a card, by its port layout (p.163). */
export const POOL_MEMORY_MB: ReadonlyMap<string, number> = new Map([
  ["8x10", 1392],
  ["2x100", 1472],
]);

const DEFAULT_PERCENT = { gold: 100, bronze: 95 };
const defaultPool = (type: number): Pool => (type === 7 ? "gold" : "bronze");

export function poolOf({ settings }: Configuration, type: number): Pool {
  const line = settings.get(globalMode, `qos queue-type ${type} buffer-pool`);
  return POOLS.find((pool) => line?.endsWith(pool)) ?? defaultPool(type);
}

export function poolPercent({ settings }: Configuration, pool: Pool): number {
  return Number(settings.get(globalMode, `qos buffer-pool ${pool}`)?.split(" ").at(-1) ?? DEFAULT_PERCENT[pool]);
}

/** Each pool is guaranteed the memory that the other may not take. The misspelling is the router's (p.193). */
export function poolTables({ gold, bronze }: Record<Pool, number>, layouts: readonly string[]): string[] {
  const shares = [
    ["Buffer Type", "Memory(%)", "Min. Gurantee(%)"],
    ["BRONZE", bronze, 100 - gold],
    ["GOLD", gold, 100 - bronze],
  ];
  const sizes = [...POOL_MEMORY_MB]
    .filter(([layout]) => layouts.includes(layout))
    .map(([layout, mb]) => [
      layout,
      ...[100, gold, 100 - bronze, bronze, 100 - gold].map((percent) => `${Math.floor((mb * percent) / 100)} MB`),
    ]);
  const headings = ["Module Type", "Total Memory", "Max. Gold", "Min. Gold", "Max. Bronze", "Min. Bronze"];
  return [...shares, [], headings, ...sizes].map((row) => columns([14], row));
}

function showPools({ config }: ExecContext): Reply {
  const queues = [["Queue Type", "Buffer Type"], ...upTo(8).map((type) => [type, poolOf(config, type).toUpperCase()])];
  const percents = { gold: poolPercent(config, "gold"), bronze: poolPercent(config, "bronze") };
  return {
    lines: [...queues.map((row) => columns([14], row)), "", ...poolTables(percents, [...POOL_MEMORY_MB.keys()])],
  };
}

export const bufferPools: Feature = {
  family: "chassis",
  help: {
    bronze: "The pool for low priorities",
    "buffer-pool": "Packet memory",
    gold: "The pool for high priorities",
  },
  claims: /^qos buffer-pool( |$)/,
  commands: [
    setting({
      modes: ["global"],
      syntax: "qos buffer-pool (gold <percent:0-100> | bronze <percent:0-95>)",
      nameLength: 3,
      defaults: POOLS.map((pool) => `qos buffer-pool ${pool} ${DEFAULT_PERCENT[pool]}`),
    }),
    setting({
      modes: ["global"],
      syntax: "qos queue-type <type:0-7> buffer-pool (gold | bronze)",
      nameLength: 4,
      defaults: upTo(8).map((type) => `qos queue-type ${type} buffer-pool ${defaultPool(type)}`),
    }),
    { availableIn: enabledModes, syntax: "show qos buffer-pool", run: showPools },
  ],
};
