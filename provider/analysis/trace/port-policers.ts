import { addToGroup, held } from "../../../schema/values/collections.js";
import type { Direction } from "../../../schema/resources/policing.js";
import type { Port } from "../../../schema/values/ports.js";
import { isPriorityBased, type Policer, policerKind, vlansOf } from "../../features/policing/index.js";
import type { QosConfig } from "../../model/qos-config.js";

/** The policers of one port and direction by what they match, each list in the router's order. */
interface PortPolicers {
  readonly forAcls: Policer[];
  readonly forPort: Policer[];
  /** For a VLAN or a VLAN group. */
  readonly forVlans: Policer[];
  readonly byVlan: Map<number, Policer[]>;
}

const noPolicers = (): PortPolicers => ({ forAcls: [], forPort: [], forVlans: [], byVlan: new Map() });
const NONE = noPolicers();

export const isForVlans = ({ vlan, vlanGroup }: Policer): boolean => (vlan ?? vlanGroup) !== undefined;

function byDirectionAndPort(qos: QosConfig): Record<Direction, Map<Port, PortPolicers>> {
  const index = { input: new Map<Port, PortPolicers>(), output: new Map<Port, PortPolicers>() };
  for (const policer of qos.all(policerKind)) {
    const { forAcls, forPort, forVlans, byVlan } = held(index[policer.direction], policer.port, noPolicers);
    (policer.acl ? forAcls : isForVlans(policer) ? forVlans : forPort).push(policer);
    if (!policer.acl) for (const vlan of vlansOf(policer, qos)) addToGroup(byVlan, vlan, policer);
  }
  return index;
}

export function policersOn(qos: QosConfig, port: Port, direction: Direction): PortPolicers {
  return qos.derive(byDirectionAndPort)[direction].get(port) ?? NONE;
}

/** False for a policer that matches another queue. */
export function takesPriority(qos: QosConfig, policer: Policer, priority: number): boolean {
  return policer.priority === undefined || (isPriorityBased(qos) && policer.priority === `q${priority >> 1}`);
}
