import { layoutOf } from "../../../schema/hardware/catalogue.js";
import { upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import type { Count, CounterReadings } from "../../counters/readings.js";
import { groups, QUEUES } from "../../counters/groups.js";
import { refuse } from "../../errors.js";
import { splitPort } from "../../inventory.js";
import type { ExecCommand, ExecContext, Feature } from "../../shell/feature.js";
import { POOL_MEMORY_MB, poolPercent, POOLS } from "./buffer-pools.js";
import { clearCommand, columns, fieldLines, selectedPorts, showCommand, SLOT } from "../counter-commands.js";
import { portsSharingManager, trafficManagerOf } from "./traffic-managers.js";

const NOTHING: Count = { packets: 0n, bytes: 0n };
/** The vendor's MIB says that these cards have no byte counters. */
const PACKETS_ONLY = new Set(["8x10", "24x10", "4x40", "20x10"]);

type Printer = (config: Configuration, manager: string, counters: CounterReadings) => string[];

function selectedManagers(context: ExecContext): string[] {
  return [...new Set(selectedPorts(context).map((port) => trafficManagerOf(context.config, port).subject))];
}

function cardLayout({ inventory }: Configuration, port: string): string {
  const card = inventory.cards.get(splitPort(port)[0]);
  return card ? layoutOf(card) : "";
}

const printTotals: Printer = (config, manager, counters) => {
  const count = (...names: string[]): Count => counters.count(groups.tm(manager), ...names);
  const hasBytes = !PACKETS_ONLY.has(cardLayout(config, manager));
  const pair = (label: string, { packets, bytes }: Count): string[] => [
    ...fieldLines("   ", 31, [[`${label} Pkt Count:`, packets]]),
    ...(hasBytes ? fieldLines("   ", 31, [[`${label} Byte Count:`, bytes]]) : []),
  ];
  return [
    "Ingress Counters:",
    ...pair("Total Ingress", count("passed", "discarded")).slice(0, 1),
    ...pair("EnQue", count("passed")),
    ...pair("DeQue", count("passed")),
    ...pair("TotalQue Discard", count("discarded")),
    ...pair("Oldest Discard", NOTHING),
    "Egress Counters:",
    ...pair("EnQue", count("sent")),
    ...pair("Discard", NOTHING),
  ];
};

const printDepths: Printer = (_, manager, counters) => {
  const peaks = [...counters.peaks(groups.depth(manager))].sort(([, a], [, b]) => b - a);
  const rows = upTo(QUEUES).map((type) => {
    const deepest = peaks.find(([name]) => name.startsWith(`${type} `));
    // A queue is either empty or full.
    return deepest ? [type, deepest[1], "100%", deepest[0].slice(2)] : [type, 0, "0%", "NA"];
  });
  return [["QType", "Max Depth", "Max Util", "Destination Port"], ...rows].map((row) => columns([7, 11, 10], row));
};

const printPools: Printer = (config, manager, counters) => {
  const memoryMb = POOL_MEMORY_MB.get(cardLayout(config, manager)) ?? refuse("this module has no buffer pools");
  return POOLS.flatMap((pool) => {
    const size = Math.floor((memoryMb * 2 ** 20 * poolPercent(config, pool)) / 100);
    const used = Math.min(size, counters.peaks(groups.pools(manager)).get(pool) ?? 0);
    const percent = used === 0 ? 0 : Math.floor((100 * used) / size);
    return [pool === "gold" ? "Gold Pool" : "Bronze Pool", `   Maximum Buffer Size: ${used} (${percent}%)`];
  });
};

function showAndClear(syntax: string, print: Printer, groupOf: (manager: string) => string): ExecCommand[] {
  return [
    showCommand(syntax, (context, counters) =>
      selectedManagers(context).flatMap((manager) => [
        `--------- Ports ${manager} - ${portsSharingManager(context.config, manager).at(-1) ?? manager} ---------`,
        ...print(context.config, manager, counters),
      ]),
    ),
    clearCommand(syntax, (context) => selectedManagers(context).map(groupOf)),
  ];
}

export const tmCounters: Feature = {
  family: "chassis",
  help: {
    "buffer-pool-stats": "The greatest use of the buffer pools",
    "max-queue-depth": "The deepest queue of each type",
    slot: "One module",
    tm: "The traffic managers",
  },
  commands: [
    ...showAndClear(`tm statistics [ethernet <port:port> | ${SLOT}]`, printTotals, groups.tm),
    ...showAndClear(`(tm-voq-stat | tm-voq-stats) max-queue-depth ${SLOT}`, printDepths, groups.depth),
    ...showAndClear(`tm buffer-pool-stats ${SLOT}`, printPools, groups.pools),
  ],
};
