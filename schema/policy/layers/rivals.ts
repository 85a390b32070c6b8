// Keys that exclude each other. An override that sets one takes the inherited others away.
import { isRecord } from "../../resources/declaration.js";

type Rivalry = readonly [one: readonly string[], other: readonly string[]];

const OF_A_SERVICE = ["vlan", "innerVlan", "isid", "queues", "omitQueues"];
const OF_A_TEMPLATE = [
  "policy",
  "rate",
  "burst",
  "scheduler",
  "level",
  "children",
  "queues",
  "omitQueues",
  "plainType",
];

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
  [["children"], OF_A_SERVICE],
  [["use"], OF_A_TEMPLATE],
];

function rivalsOf(key: string): readonly string[] {
  return rivalries.flatMap(([one, other]) => (one.includes(key) ? other : other.includes(key) ? one : []));
}

/** Whether a map of the schema's own keys leaves no room for an inherited `key`. */
export function displaces(override: unknown, key: string): boolean {
  if (!isRecord(override)) return false;
  // Each scheduler takes the weights of other queues.
  if (key === "weights" && (override.scheduler === "strict" || (override.scheduler && override.weights))) return true;
  return rivalsOf(key).some((rival) => override[rival] !== undefined && override[rival] !== null);
}
