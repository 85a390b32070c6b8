import type { Port } from "../../schema/values/ports.js";
import { describeAcl } from "../model/acl.js";
import { addToGroup, groupBy } from "../../schema/values/collections.js";
import { clause } from "../model/command.js";
import type { ObjectKind } from "../model/object-kind.js";
import { type Policer, policerKind, policyMapKind, vlanGroupKind } from "../features/policing/index.js";
import type { History } from "./history.js";

/** A VLAN, an ACL's traffic or all traffic, on one port and in one direction. */
export interface PolicedTraffic {
  readonly name: string;
  readonly port: Port;
  readonly vlan?: number;
  /** The keys of the policers that name it at some time, also through a group. */
  readonly own: readonly string[];
  /** Those of the whole port and of its queues. */
  readonly wide: readonly string[];
}

/** Every value that objects of a kind have at some time, with their keys. */
export function versionsOf<Value>(history: History, kind: ObjectKind<Value>): { key: string; value: Value }[] {
  const written = history.changes.filter((change) => change.kind === kind && change.to !== undefined);
  return [...history.running.objectsOf(kind), ...written.map(({ key, to }) => ({ key, value: to as Value }))];
}

function namesOf({ vlan, vlanGroup, acl, vrf }: Policer, members: ReadonlyMap<number, number[]>): (string | number)[] {
  if (vlanGroup !== undefined) return members.get(vlanGroup) ?? [];
  return [vlan ?? (acl ? describeAcl(acl) + clause("in VRF", vrf) : "traffic")];
}

/** By key. It leaves out the other VLANs of a port on which only policers of single VLANs change. */
function policersAround(history: History, isShared: boolean): Map<string, Policer> {
  const changed = history.changes
    .filter(({ kind }) => kind === policerKind)
    .map(({ from, to }) => (from ?? to) as Policer);
  const vlansByPort = new Map(
    [...groupBy(changed, ({ port }) => port)].map(([port, own]) => [port, new Set(own.map(({ vlan }) => vlan))]),
  );
  const isReached = ({ port, vlan }: Policer): boolean => {
    const vlans = vlansByPort.get(port);
    return vlans !== undefined && (vlan === undefined || vlans.has(vlan) || vlans.has(undefined));
  };
  const reached = versionsOf(history, policerKind).filter(({ value }) => isShared || isReached(value));
  return new Map(reached.map(({ key, value }) => [key, value]));
}

/** The traffic whose policers the plan may touch. A map or a group can be anyone's. */
export function policedTraffic(history: History): PolicedTraffic[] {
  const isShared = history.changes.some(({ kind }) => kind === policyMapKind || kind === vlanGroupKind);
  const policers = policersAround(history, isShared);
  const groups = groupBy(versionsOf(history, vlanGroupKind), ({ value }) => value.group);
  const members = new Map(
    [...groups].map(([group, versions]) => [group, [...new Set(versions.flatMap(({ value }) => value.vlans))]]),
  );

  const isChanged = (key: string): boolean => history.linesOf(key).length > 0;
  const lanes = groupBy(policers, ([, { port, direction }]) => `${port} ${direction}`);
  return [...lanes.values()].flatMap((lane) => {
    const byName = new Map<string | number, string[]>();
    for (const [key, policer] of lane) for (const name of namesOf(policer, members)) addToGroup(byName, name, key);
    const [{ port = "", direction = "" } = {}, wide] = [lane[0]?.[1], byName.get("traffic") ?? []];
    return [...byName]
      .filter(([, own]) => isShared || own.some(isChanged) || wide.some(isChanged))
      .map(([name, own]) =>
        typeof name === "number"
          ? { name: `${direction} VLAN ${name}`, port, vlan: name, own, wide }
          : { name: `${direction} ${name}`, port, own, wide: own === wide ? [] : wide },
      );
  });
}
