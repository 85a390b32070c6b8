import { held } from "../../../schema/values/collections.js";
import { treeBindingKey, findPolicy, OTHER_FLOW, treeBindingKind } from "../../features/hqos/index.js";
import { portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Assumptions } from "../packet.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { HqosNodes } from "./hqos-nodes.js";
import type { EgressNode, EgressShaper, EgressTree } from "./model.js";
import { type PortContext, portQueues, portShaper } from "./port-queues.js";

export { routeOf } from "./route.js";

/** HQoS runs on 10G ports only (p.172). */
const USUAL_SPEED_BPS = 10e9;

/** A port that no scheduler line covers starts from this. */
export const BARE_ROOT: EgressNode = { path: "", role: "port", rank: 0, weight: 1, cause: {}, children: [] };

function speedOf({ router: { hardware }, port, assumed }: PortContext, given: number | undefined): number {
  if (hardware.lags.some(({ primary, ports }) => primary === port && ports.length > 1))
    assumed.add(`Port ${port} is in a LAG. The rates are those of one member.`);
  const known = given ?? portGroupOf(hardware, port)?.speedBps;
  if (known === undefined)
    assumed.add(
      `The module of port ${port} is not known, so its speed is taken as ${roundedRate(USUAL_SPEED_BPS)}. State it with --port-speed.`,
    );
  else if (given !== undefined) assumed.add(`Port ${port} is taken to run at ${roundedRate(given)}.`);
  return known ?? USUAL_SPEED_BPS;
}

const hasOtherBranch = ({ role, children }: EgressNode): boolean => role === "other" || children.some(hasOtherBranch);

/** A port keeps its ordinary queues beside an HQoS tree (p.212). It is not known which of the two is served first. */
function defaultOtherBranch(context: PortContext, { weights }: Assumptions): EgressNode {
  context.assumed.add(
    `The HQoS tree on ${context.port} has no other-traffic branch, so unmatched traffic is taken to be served last.`,
  );
  // The name that the router's statistics have for it (p.198).
  const path = `default-${OTHER_FLOW}`;
  const children = portQueues(context, weights).map((queue) => ({
    ...queue,
    path: `${path}.q${String(queue.queueType)}`,
  }));
  const cause = { unverified: "Where the default other-traffic branch ranks is not known." };
  return { path, role: "other", rank: -1, weight: 1, cause, children };
}

function tighterOf(ofPort: EgressShaper | undefined, ofTree: EgressShaper | undefined): EgressShaper | undefined {
  return (ofPort?.rateBps ?? Infinity) < (ofTree?.rateBps ?? Infinity) ? ofPort : ofTree;
}

function buildTree(router: RouterState, port: Port, assumptions: Assumptions): EgressTree {
  const context = { router, port, assumed: new Set<string>() };
  const speedBps = speedOf(context, assumptions.portSpeedBps);
  const shaper = portShaper(context);
  const binding = router.qos.get(treeBindingKind, treeBindingKey(port));
  const policy = binding && findPolicy(router.qos, binding.root);
  if (!binding || !policy) {
    if (binding)
      context.assumed.add(`The HQoS policy ${binding.root} is not defined, so ${port} is taken to have none.`);
    const root = { ...BARE_ROOT, shaper, children: portQueues(context, assumptions.weights) };
    return { port, speedBps, root, assumptions: [...context.assumed] };
  }

  const nodes = new HqosNodes(context);
  const children = nodes.branches(policy, "");
  if (!children.some(hasOtherBranch)) children.push(defaultOtherBranch(context, assumptions));
  if (shaper) context.assumed.add(`The port shaper on ${port} is taken to limit its HQoS tree too.`);
  const root = { ...BARE_ROOT, shaper: tighterOf(shaper, nodes.shaper(policy, "")), children };
  return { port, speedBps, hqos: binding.root, root, holders: nodes.holders, assumptions: [...context.assumed] };
}

const built = new WeakMap<RouterState, Map<string, EgressTree>>();

/** A tree has up to 2,600 nodes, and each of its customers may ask for it, so it is built once. */
export function egressTree(router: RouterState, port: Port, assumptions: Assumptions = {}): EgressTree {
  const trees = held(built, router, () => new Map<string, EgressTree>());
  const key = [port, assumptions.portSpeedBps, assumptions.weights].join(" ");
  return held(trees, key, () => buildTree(router, port, assumptions));
}
