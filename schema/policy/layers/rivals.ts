// Keys that exclude each other. An override that sets one takes the inherited others away.
import { isRecord } from "../../resources/declaration.js";
import { TEMPLATE_KEYS } from "../../resources/hqos.js";
import { valueAt } from "../yaml-file.js";

type Rivalry = readonly [one: readonly string[], other: readonly string[]];

const OF_A_SERVICE = ["vlan", "innerVlan", "isid", "queues", "omitQueues"];

/** No two kinds of entry give these pairs of keys different meanings, so one list serves all. */
const rivalries: readonly Rivalry[] = [
  [["host"], ["simulator"]],
  [["policyMap"], ["rate", "burst"]],
  [["vlan"], ["vlanGroup", "acl", "ipv6Acl", "vrf"]],
  [["vlanGroup"], ["acl", "ipv6Acl", "vrf"]],
  [["acl"], ["ipv6Acl"]],
  [["builtIn"], ["name", "entries"]],
  [["profile"], ["scheduler", "weights"]],
  [["innerVlan"], ["isid"]],
  [["children", "spares"], OF_A_SERVICE],
  [["use"], TEMPLATE_KEYS],
];

function rivalsOf(key: string): readonly string[] {
  return rivalries.flatMap(([one, other]) => (one.includes(key) ? other : other.includes(key) ? one : []));
}

/** The queues that take no weight under each scheduler. */
const unweighted = new Map<unknown, RegExp>([
  ["strict", /^[0-7]$/],
  ["mixed", /^[5-7]$/],
]);

function weightsUnder(override: Record<string, unknown>, weights: unknown): unknown {
  const idle = unweighted.get(override.scheduler);
  if (!idle || !isRecord(weights)) return weights;
  const isKept = (queue: string): boolean => !idle.test(queue) || valueAt(override, ["weights", queue]) !== undefined;
  const kept = Object.entries(weights).filter(([queue]) => isKept(queue));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** An inherited map of the schema's own keys, without those that `override` leaves no room for. */
export function withoutDisplaced(inherited: unknown, override: unknown): unknown {
  if (!isRecord(inherited) || !isRecord(override)) return inherited;
  const isDisplaced = (key: string): boolean =>
    !Object.hasOwn(override, key) && rivalsOf(key).some((rival) => (override[rival] ?? null) !== null);
  const entries = Object.entries({ ...inherited, weights: weightsUnder(override, inherited.weights) });
  return Object.fromEntries(entries.filter(([key, value]) => value !== undefined && !isDisplaced(key)));
}
