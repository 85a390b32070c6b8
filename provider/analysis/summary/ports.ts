import { groupBy } from "../../../schema/values/collections.js";
import { spareServiceKind, treeBindingKind } from "../../features/hqos/index.js";
import type { QosObject } from "../../model/object-kind.js";
import { schedulerKind, shaperKind } from "../../features/queueing/index.js";
import { portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import { comparePorts, type Port } from "../../../schema/values/ports.js";
import type { EgressTree } from "../egress/model.js";
import { mergeAlike, type OnPorts } from "./alike.js";
import { countRole } from "./egress.js";
import { type PolicerSummary, summarisePolicer } from "./policers.js";

export type PortEgress =
  | { readonly hqos: string; readonly services: number; readonly shapedBps?: number }
  | {
      /** Left out for the router's default. */
      readonly scheme?: string;
      readonly shapedQueues: number;
      readonly shapedBps?: number;
    };

export interface PortSummary {
  /** The LAG whose primary it is. */
  readonly lag?: { readonly name: string; readonly ports: readonly Port[] };
  /** Left out where its module is not known. */
  readonly speedBps?: number;
  /** In the router's order. */
  readonly policers: readonly PolicerSummary[];
  readonly egress: PortEgress;
  /** Its other lines, as the router holds them. */
  readonly settings: readonly string[];
}

const egressKinds: readonly unknown[] = [treeBindingKind, spareServiceKind, schedulerKind, shaperKind];

/** The ports that have QoS of their own, in order. */
export function objectsByPort({ qos }: RouterState): Map<Port, QosObject[]> {
  const groups = groupBy(qos.objects.values(), ({ kind, value }) => kind.port?.(value));
  return new Map([...groups].sort(([a], [b]) => comparePorts(a, b)));
}

export const decidesEgress = ({ kind }: QosObject): boolean => egressKinds.includes(kind);

function egressOf({ qos }: RouterState, port: Port, tree: EgressTree | undefined): PortEgress {
  const shapedBps = tree?.root.shaper?.rateBps;
  if (tree?.hqos !== undefined) return { hqos: tree.hqos, services: countRole(tree.root, "service"), shapedBps };
  const key = schedulerKind.key({ scope: onPort(port), scheme: "strict", weights: [] });
  const shapedQueues = tree?.root.children.filter(({ shaper }) => shaper).length ?? 0;
  return { scheme: qos.get(schedulerKind, key)?.scheme, shapedQueues, shapedBps };
}

export function summarisePorts(router: RouterState, trees: readonly EgressTree[]): (readonly [Port, PortSummary])[] {
  const { hardware, qos } = router;
  return [...objectsByPort(router)].map(([port, objects]) => {
    const tree = trees.find((each) => each.port === port);
    const lag = hardware.lags.find(({ primary }) => primary === port);
    const others = objects.filter((object) => !decidesEgress(object) && !summarisePolicer(object, qos));
    const commands = others.flatMap(({ kind, value }) => kind.commands(undefined, value));
    const summary = {
      lag: lag && { name: lag.name, ports: lag.ports },
      speedBps: tree?.speedBps ?? portGroupOf(hardware, port)?.speedBps,
      policers: objects.flatMap((object) => summarisePolicer(object, qos) ?? []),
      egress: egressOf(router, port, tree),
      settings: commands.flatMap(({ text }) => text ?? []),
    };
    return [port, summary];
  });
}

export function policersByPorts(
  ports: readonly (readonly [Port, PortSummary])[],
): OnPorts<Pick<PortSummary, "policers">>[] {
  const policed = ports.filter(([, { policers }]) => policers.length > 0);
  return mergeAlike(policed.map(([port, { policers }]) => [port, { policers }]));
}
