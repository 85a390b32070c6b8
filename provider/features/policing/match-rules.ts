import { limits } from "../../../schema/resources/limits.js";
import { firstFew, groupBy } from "../../../schema/values/collections.js";
import { collapseVlans } from "../../../schema/values/vlans.js";
import {
  hasVlan,
  isOffPort,
  isSupported,
  missingVlan,
  MOST_LISTED,
  outsideLimit,
  unsupportedForm,
  vlanOffPort,
} from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import type { QosConfig } from "../../model/qos-config.js";
import { familyIn } from "../../model/hardware.js";
import { isPriorityBased, capacityPoolOf } from "./mode.js";
import { type Policer, policerForm, policerKind, policerLine, policersOn } from "./policer.js";
import { vlanGroupKey, vlanGroupKind } from "./vlan-group.js";

const formIsNotOnPlatform: Rule<Policer> = {
  code: "UNSUPPORTED_PLATFORM",
  concerns: (policer, { hardware }) => !isSupported(policerForm(policer), hardware),
  check: (policer, { hardware }) => unsupportedForm(policerForm(policer), policerLine(policer), hardware),
};

const matchIsInboundOnly: Rule<Policer> = {
  code: "UNSUPPORTED_PLATFORM",
  concerns: ({ direction, vlanGroup, vrf, acl }) => direction === "output" && (vlanGroup ?? vrf ?? acl) !== undefined,
  *check({ vlanGroup, vrf, acl }) {
    const layer2 = acl?.family === "layer2" ? "Layer 2 ACL (QoS guide p.35)" : undefined;
    const match =
      vlanGroup !== undefined ? "VLAN group (QoS guide p.23)" : vrf !== undefined ? "VRF (QoS guide p.32)" : layer2;
    if (!match) return;
    const message = `A policer for a ${match} is known only for arriving traffic.`;
    yield { severity: "warning", message, hint: "Use direction: input; the router may refuse it.", field: "direction" };
  },
};

const priorityPolicingIsOff: Rule<Policer> = {
  code: "PRIORITY_POLICING_OFF",
  concerns: ({ priority }) => priority !== undefined,
  *check({ priority }, { qos }) {
    if (!priority || isPriorityBased(qos)) return;
    const message = `The policer is for queue ${priority}, but priority-based policing is off.`;
    yield {
      severity: "warning",
      message,
      hint: "Remove the policer's priority, or turn priority-based policing on. The router may refuse the line.",
      field: "priority",
    };
  },
};

const vlanIsMissing: Rule<Policer> = {
  code: "UNKNOWN_VLAN",
  concerns: ({ vlan }, { surroundings }) => vlan !== undefined && surroundings?.vlans.has(vlan) === false,
  check: ({ vlan }, router) => missingVlan(vlan, router, "vlan"),
};

const laneOf = ({ port, direction, priority }: Policer, vlan: number): string =>
  `${port} ${direction} ${priority ?? ""} ${vlan}`;

/** Empty for a policer that is for neither a VLAN nor a VLAN group. */
export function vlansOf({ vlan, vlanGroup }: Policer, qos: QosConfig): readonly number[] {
  if (vlanGroup === undefined) return vlan === undefined ? [] : [vlan];
  return qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans ?? [];
}

const vlanIsNotOnPort: Rule<Policer> = {
  code: "VLAN_NOT_ON_PORT",
  concerns: ({ vlan, port }, router) => isOffPort(vlan, port, router),
  check: ({ vlan, port }, router) => vlanOffPort(vlan, port, router, "vlan"),
};

const policersByGroup = (qos: QosConfig): Map<number, Policer[]> =>
  groupBy(qos.all(policerKind), ({ vlanGroup }) => vlanGroup);

/** A group may serve several ports that each have a part of it, and may reserve VLANs that do not exist yet. */
const groupIsNotOnPort: Rule<Policer> = {
  code: "VLAN_NOT_ON_PORT",
  concerns: ({ vlanGroup }) => vlanGroup !== undefined,
  *check(policer, router) {
    const { port, vlanGroup = 0 } = policer;
    const { qos, surroundings } = router;
    const present = vlansOf(policer, qos).filter((vlan) => surroundings && hasVlan(surroundings, vlan));
    const absent = present.filter((vlan) => isOffPort(vlan, port, router));
    const users = qos.derive(policersByGroup).get(vlanGroup) ?? [];
    const isIdle = absent.length > 0 && absent.length === present.length;
    const stray = absent.filter((vlan) => users.every((user) => isOffPort(vlan, user.port, router)));
    if (!isIdle && stray.length === 0) return;
    const message = isIdle
      ? `No VLAN of group ${vlanGroup} is on port ${port}.`
      : `Group ${vlanGroup} has VLANs that are not on port ${port}: ${firstFew(collapseVlans(stray).map(String), MOST_LISTED)}.`;
    const hint = "Check the port and the group. A VLAN is policed only once the port is added to it on the router.";
    yield { severity: "warning", message, hint, field: "reference" };
  },
};

function policersByLane(qos: QosConfig): Map<string, { policer: Policer }[]> {
  const lanes = qos
    .all(policerKind)
    .flatMap((policer) => vlansOf(policer, qos).map((vlan) => ({ policer, lane: laneOf(policer, vlan) })));
  return groupBy(lanes, ({ lane }) => lane);
}

const vlanHasTwoPolicers: Rule<Policer> = {
  code: "VLANS_OVERLAP",
  concerns: (_, { qos }) => qos.objectsOf(vlanGroupKind).length > 0,
  *check(policer, { qos }) {
    for (const vlan of vlansOf(policer, qos)) {
      const sharing = qos.derive(policersByLane).get(laneOf(policer, vlan));
      const other = sharing?.find((each) => each.policer.vlanGroup !== policer.vlanGroup)?.policer;
      if (!other) continue;
      const message = `VLAN ${vlan} is also policed by the ${policerKind.key(other)}.`;
      yield { severity: "warning", message, hint: "Give the VLAN one policer; the router may refuse the second." };
      return;
    }
  },
};

export function countPolicers(qos: QosConfig): Map<string, number> {
  const counts = new Map<string, number>();
  for (const policer of qos.all(policerKind)) {
    const pool = capacityPoolOf(policer);
    for (const counter of [policer.direction, ...(pool ? [pool, `${policer.direction} ${pool}`] : [])]) {
      counts.set(counter, (counts.get(counter) ?? 0) + 1);
    }
  }
  return counts;
}

const capacityIsExceeded: Rule<Policer> = {
  code: "CAPACITY_EXCEEDED",
  concerns: ({ port }, { qos, hardware }) =>
    familyIn(hardware) === "fixed" || policersOn(qos, port).length > limits.policersOfAKind.max,
  *check(policer, { qos, hardware }) {
    const count = (counter: string): number => qos.derive(countPolicers).get(counter) ?? 0;
    if (familyIn(hardware) === "fixed") yield* outsideLimit(count(policer.direction), limits.fixedMeters, "port");

    const pool = capacityPoolOf(policer);
    if (!pool || count(pool) <= limits.policersOfAKind.max) return;
    const isRaised = !isPriorityBased(qos);
    const { max } = isRaised ? limits.policersWithoutPriority : limits.policersOfAKind;
    const [directed, hint] = [
      `${policer.direction} ${pool}`,
      `Move customers to another port${isRaised ? "" : ", or turn priority-based policing off"}.`,
    ];
    if (count(directed) > max) {
      yield { message: `There are ${count(directed)} ${directed}, and a port holds ${max} (QoS guide p.15).`, hint };
    } else if (count(pool) > max) {
      const message = `There are ${count(pool)} ${pool}. Whether the limit of ${max} is for each direction is not known.`;
      yield { severity: "warning", message, hint };
    }
  },
};

export const matchRules: readonly Rule<Policer>[] = [
  formIsNotOnPlatform,
  matchIsInboundOnly,
  priorityPolicingIsOff,
  vlanIsMissing,
  vlanIsNotOnPort,
  groupIsNotOnPort,
  vlanHasTwoPolicers,
  capacityIsExceeded,
];
