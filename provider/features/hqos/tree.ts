import { closure } from "../../../schema/values/collections.js";
import type { QosConfig } from "../../model/qos-config.js";
import { flowsOf, type NodePolicy, hqosPolicyKey } from "./model.js";

/** Looks up by key, without the kind: the kind imports its rules, and they need this. */
export function findPolicy(qos: QosConfig, name: string): NodePolicy | undefined {
  return qos.objects.get(hqosPolicyKey(name))?.value as NodePolicy | undefined;
}

/** The policy of the node at a dotted path below `root`. */
export function policyAt(qos: QosConfig, root: string, path: string): NodePolicy | undefined {
  return path.split(".").reduce(
    (parent, flowName) => {
      const flow = flowsOf(parent).find(({ name }) => name === flowName);
      return flow && findPolicy(qos, flow.child);
    },
    findPolicy(qos, root),
  );
}

/** The names of `roots` and of every policy below them. */
export function reachableFrom(qos: QosConfig, roots: readonly string[]): Set<string> {
  return closure(roots, (name) => flowsOf(findPolicy(qos, name)).map(({ child }) => child));
}
