import { addToGroup, nodesOf } from "../../../schema/values/collections.js";
import { spareServiceKind, treeBindingKind } from "../../features/hqos/index.js";
import { tmSettingKind } from "../../features/multicast/index.js";
import type { QosObject } from "../../model/object-kind.js";
import { schedulerKind, shaperKind } from "../../features/queueing/index.js";
import { lagWithSecondary, portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import { comparePorts, type Port } from "../../../schema/values/ports.js";
import type { EgressTree } from "../egress/model.js";
import type { Assumptions } from "../packet.js";
import type { ServiceDirectory } from "../sold/service-directory.js";
import { mergeAlike, type OnPorts } from "./alike.js";
import { type PolicerSummary, summarisePolicer } from "./policers.js";
import { sparesOf } from "./spares.js";

export type PortEgress =
  | { readonly hqos: string; readonly services: number; readonly freeSpares: number; readonly shapedBps?: number }
  | {
      /** Left out for the router's default. */
      readonly scheme?: string;
      readonly shapedQueues: number;
      readonly shapedBps?: number;
    };

export interface PortSetting {
  readonly line: string;
  /** Set for a setting of the traffic manager: all the ports that share it. */
  readonly sharedBy?: readonly Port[];
}

export interface PortSummary {
  /** The LAG whose primary it is. */
  readonly lag?: { readonly name: string; readonly ports: readonly Port[] };
  /** Left out where its module is not known. */
  readonly speedBps?: number;
  /** In the router's order. */
  readonly policers: readonly PolicerSummary[];
  readonly egress: PortEgress;
  /** Its other lines, as the router holds them. */
  readonly settings: readonly PortSetting[];
}

const egressKinds: readonly unknown[] = [treeBindingKind, spareServiceKind, schedulerKind, shaperKind];

/** A traffic manager's setting acts on all its ports. A LAG's primary stands for the members that share one with it. */
function portsUnder({ key, kind, value }: QosObject, { qos, hardware }: RouterState): readonly Port[] {
  const members = qos.get(tmSettingKind, key)?.members;
  if (!members) return [kind.port?.(value) ?? []].flat();
  return members.filter((port) => !members.includes(lagWithSecondary(hardware, port)?.primary ?? ""));
}

/** The ports that have QoS of their own, in order. */
export function objectsByPort(router: RouterState): Map<Port, QosObject[]> {
  const groups = new Map<Port, QosObject[]>();
  for (const object of router.qos.objects.values())
    for (const port of portsUnder(object, router)) addToGroup(groups, port, object);
  return new Map([...groups].sort(([a], [b]) => comparePorts(a, b)));
}

export const decidesEgress = ({ kind }: QosObject): boolean => egressKinds.includes(kind);

function egressOf({ qos }: RouterState, port: Port, tree: EgressTree | undefined): PortEgress {
  const shapedBps = tree?.root.shaper?.rateBps;
  if (tree?.hqos !== undefined) {
    const services = nodesOf(tree.root).filter(({ match }) => match).length;
    return { hqos: tree.hqos, services, freeSpares: sparesOf(qos, tree).free.length, shapedBps };
  }
  const key = schedulerKind.key({ scope: onPort(port), scheme: "strict", weights: [] });
  const shapedQueues = tree?.root.children.filter(({ shaper }) => shaper).length ?? 0;
  return { scheme: qos.get(schedulerKind, key)?.scheme, shapedQueues, shapedBps };
}

function settingsOf({ key, kind, value }: QosObject, { qos }: RouterState): PortSetting[] {
  const members = qos.get(tmSettingKind, key)?.members ?? [];
  const sharedBy = members.length > 1 ? members : undefined;
  return kind.commands(undefined, value).flatMap(({ text }) => (text === undefined ? [] : { line: text, sharedBy }));
}

export function summarisePorts(
  router: RouterState,
  trees: readonly EgressTree[],
  services: ServiceDirectory,
  { portSpeedBps }: Assumptions,
): (readonly [Port, PortSummary])[] {
  const { hardware, qos } = router;
  return [...objectsByPort(router)].map(([port, objects]) => {
    const tree = trees.find((each) => each.port === port);
    const lag = hardware.lags.find(({ primary }) => primary === port);
    const others = objects.filter((object) => !decidesEgress(object) && !summarisePolicer(object, qos, services));
    const summary = {
      lag: lag && { name: lag.name, ports: lag.ports },
      speedBps: portSpeedBps ?? portGroupOf(hardware, port)?.speedBps,
      policers: objects.flatMap((object) => summarisePolicer(object, qos, services) ?? []),
      egress: egressOf(router, port, tree),
      settings: others.flatMap((object) => settingsOf(object, router)),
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
