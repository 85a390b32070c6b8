import { findPolicy, mappedNodes, spareGroupsOf } from "../../features/hqos/index.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { EgressTree } from "../egress/model.js";

export interface Spares {
  readonly all: number;
  /** The paths of those that no service has taken. */
  readonly free: readonly string[];
}

export function sparesOf(qos: QosConfig, { port, hqos }: EgressTree): Spares {
  const root = hqos === undefined ? undefined : findPolicy(qos, hqos);
  const paths = root ? spareGroupsOf(root, qos).flatMap(({ spares }) => spares) : [];
  const mapped = paths.length > 0 ? mappedNodes(qos, port) : undefined;
  return { all: paths.length, free: paths.filter((path) => !mapped?.get(path)?.match) };
}
