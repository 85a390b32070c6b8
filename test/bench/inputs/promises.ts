import { stringify } from "yaml";
import { CARD } from "./configs.js";
import { treeOf } from "./hqos-tree.js";
import { listOf } from "./text.js";

export type Promises = "keeps" | "everything";

/** A tree holds 512 services. */
const A_PORT = 500;
/** The ports from this one on take the customers' traffic in. */
const FIRST_INGRESS = 5;

/** HQoS customers with their expectations. The first customer's rate is lower by `lessMegabits`. */
export function promisingPolicy(
  customers: number,
  promises: Promises,
  lessMegabits = 0,
): { policy: string; expectations: number } {
  const all = listOf(customers, (index) => {
    const tree = Math.floor(index / A_PORT);
    const kilobits = 8000 + (index % A_PORT) - (index === 0 ? lessMegabits * 1000 : 0);
    const traffic = { in: `1/${FIRST_INGRESS + tree}`, out: `1/${1 + tree}`, vlan: 100 + index };
    return { name: `c${index}`, kilobits, traffic };
  });
  const trees = listOf(Math.ceil(customers / A_PORT), (tree): [string, object] => {
    const leaves = all
      .slice(tree * A_PORT, (tree + 1) * A_PORT)
      .map(({ name, kilobits, traffic: { vlan } }): [string, object] => [
        name,
        { weight: 1, vlan, rate: `${kilobits}kbps` },
      ]);
    return [`tree${tree}`, { ports: [`1/${1 + tree}`], children: treeOf(leaves) }];
  });
  const meter = { rate: "7Mbps", burst: "64KB" };
  const policers = all.flatMap(({ name, traffic: { vlan, ...ports } }): [string, object][] => [
    [`${name}-in`, { port: ports.in, direction: "input", vlan, ...meter }],
    [`${name}-out`, { port: ports.out, direction: "output", vlan, ...meter }],
  ]);
  const expectations = all.flatMap(({ name, traffic }): [string, object][] => {
    if (promises === "keeps") return [[name, { traffic, keeps: "5Mbps" }]];
    return [
      [name, { traffic, keeps: "5Mbps", atMost: "7Mbps" }],
      [`${name} beside a flood`, { traffic, keeps: "5Mbps", against: [{ vlan: traffic.vlan ^ 1, rate: "10Gbps" }] }],
    ];
  });
  const pe1 = {
    simulator: {},
    platform: "mlx",
    modules: { 1: CARD },
    hqosPolicies: Object.fromEntries(trees),
    rateLimits: promises === "keeps" ? undefined : Object.fromEntries(policers),
    expectations: Object.fromEntries(expectations),
  };
  const policy = stringify({ version: 1, devices: { pe1 } }, { aliasDuplicateObjects: false });
  return { policy, expectations: expectations.length };
}
