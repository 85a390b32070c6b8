import type { Direction } from "../../../schema/resources/policing.js";
import { groupBy } from "../../../schema/values/collections.js";
import { collapsePorts, comparePorts, type Port } from "../../../schema/values/ports.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { treeBindingKind } from "../../features/hqos/index.js";
import { policerKind } from "../../features/policing/index.js";
import { shaperKind } from "../../features/queueing/index.js";
import { type Hardware, type Lag, portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { portOf } from "../../model/scope.js";
import { egressTree } from "../egress/tree.js";
import { countedIn, type Sale, type SoldMeasure, type SoldRates, totalOf } from "./sale.js";
import { saleOfPort } from "./sales.js";

/** One direction of a port or LAG on which something is sold. */
export interface SoldPort {
  /** Of a LAG, its primary. */
  readonly port: Port;
  readonly lag?: Lag;
  readonly direction: Direction;
  /** Of all members together. Missing if that of one is not known. */
  readonly speedBps?: number;
  readonly rates: SoldRates;
  /** The sales that add up to each of `rates`. */
  readonly counted: Readonly<Record<SoldMeasure, readonly Sale[]>>;
  /** What a policer or shaper of the whole port lets through. */
  readonly capBps?: number;
  /** Whether it has policers both by ACL and by VLAN, whose traffic may overlap. */
  readonly mayOverlap: boolean;
}

function speedOf(ports: readonly Port[], hardware: Hardware, givenBps: number | undefined): number | undefined {
  const speeds = ports.flatMap((port) => givenBps ?? portGroupOf(hardware, port)?.speedBps ?? []);
  return speeds.length === ports.length ? speeds.reduce((sum, speed) => sum + speed, 0) : undefined;
}

/** In the order of the ports, input first. `portSpeedBps` stands for the speed of every port. */
export function soldPorts(router: RouterState, portSpeedBps?: number): SoldPort[] {
  const { qos, hardware } = router;
  const policers = groupBy(qos.all(policerKind), ({ port }) => port);
  const shaped = new Set([
    ...qos.all(treeBindingKind).map(({ port }) => port),
    ...qos.all(shaperKind).flatMap(({ scope }) => portOf(scope) ?? []),
  ]);
  const soldOn = (port: Port, direction: Direction): SoldPort | [] => {
    const own = policers.get(port)?.filter((policer) => policer.direction === direction) ?? [];
    const tree = direction === "output" && shaped.has(port) ? egressTree(router, port) : undefined;
    const sale = saleOfPort(router, own, tree);
    if (!sale.rates && sale.inside.length === 0) return [];
    const counted = { committed: countedIn(sale, "committed"), peak: countedIn(sale, "peak") };
    const lag = hardware.lags.find(({ primary }) => primary === port);
    const caps = [sale.rates?.peak ?? [], tree?.root.shaper?.rateBps ?? []].flat();
    return {
      ...{ port, lag, direction, counted },
      speedBps: speedOf(lag?.ports ?? [port], hardware, portSpeedBps),
      rates: { committed: totalOf(counted.committed, "committed"), peak: totalOf(counted.peak, "peak") },
      capBps: caps.length > 0 ? Math.min(...caps) : undefined,
      mayOverlap: own.some(({ acl }) => acl) && sale.inside.some(({ traffic }) => traffic.startsWith("VLAN")),
    };
  };
  return [...new Set([...policers.keys(), ...shaped])]
    .sort(comparePorts)
    .flatMap((port) => [soldOn(port, "input"), soldOn(port, "output")].flat());
}

export const describePort = ({ port, lag }: SoldPort): string => (lag ? `LAG ${lag.name}` : `port ${port}`);

export function listPorts(ports: readonly SoldPort[]): string {
  const lags = new Set(ports.filter(({ lag }) => lag).map(describePort));
  const single = new Set(ports.flatMap(({ port, lag }) => (lag ? [] : port)));
  return [...collapsePorts([...single]), ...lags].join(", ");
}

/** What a reader of the figures has to know, as sentences. */
export function remarksOn(ports: readonly SoldPort[]): string[] {
  const about = (holds: (port: SoldPort) => boolean, sentence: (list: string) => string): string[] =>
    ports.some(holds) ? [sentence(listPorts(ports.filter(holds)))] : [];
  const bottlenecks = ports.flatMap((sold) => {
    const { capBps = Infinity, speedBps = Infinity, rates, direction } = sold;
    if (capBps >= Math.min(speedBps, rates.peak)) return [];
    return `The ${direction} of ${describePort(sold)} is limited to ${roundedRate(capBps)} as a whole, which is less than is sold on it.`;
  });
  return [
    ...about(
      ({ speedBps }) => speedBps === undefined,
      (list) => `The speed of ${list} is not known, so there is no ratio. State the device's modules.`,
    ),
    ...about(
      ({ lag }) => lag !== undefined && lag.ports.length > 1,
      (list) =>
        `On ${list}, each rate counts once, against all members together. It is not known whether the members share a policer or each has its own.`,
    ),
    ...about(
      ({ mayOverlap }) => mayOverlap,
      (list) => `On ${list}, ACL policers count beside the VLANs, although they may match the same traffic.`,
    ),
    ...bottlenecks,
  ];
}
