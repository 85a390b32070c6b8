import { limits } from "../../../../schema/resources/limits.js";
import { groupBy } from "../../../../schema/values/collections.js";
import type { QosObject } from "../../../model/object-kind.js";
import { QosConfig } from "../../../model/qos-config.js";
import { type Policer, policerKind } from "../policer.js";
import { vlanGroupKind } from "../vlan-group.js";
import { poolKeyOf } from "./find-edits.js";

const MOST = limits.policersOfAKind.max;

const hasQueues = (qos: QosConfig): boolean => qos.all(policerKind).some(({ priority }) => priority);

const customerOf = ({ port, direction, vlan, vlanGroup }: Policer): string => [port, direction, vlan, vlanGroup].join();

/** As many as priority-based policing has room for, and first those whose traffic `other` polices too. */
function trimmed(policers: readonly QosObject<Policer>[], other: QosConfig): QosObject<Policer>[] {
  const customers = new Set(other.all(policerKind).map(customerOf));
  const rankOf = ({ key, value }: QosObject<Policer>): number =>
    other.objects.has(key) ? 0 : customers.has(customerOf(value)) ? 1 : 2;
  const pools = groupBy(policers, ({ value }) => poolKeyOf(value)).values();
  const surplus = new Set([...pools].flatMap((pool) => pool.sort((a, b) => rankOf(a) - rankOf(b)).slice(MOST)));
  return policers.filter((policer) => !surplus.has(policer));
}

/**
 * The state in which priority-based policing is switched. Both modes must take it: no policer for a queue, and no
 * more than the lower capacity.
 */
export function stateAtSwitch(running: QosConfig, desired: QosConfig): QosConfig {
  const pools = groupBy(running.all(policerKind), poolKeyOf).values();
  if (!hasQueues(running) && [...pools].every(({ length }) => length <= MOST)) return running;
  const [model, other] = hasQueues(desired) ? [running, desired] : [desired, running];
  const plain = model
    .objectsOf(policerKind)
    .filter(({ key, value }) => !value.acl && (!value.priority || other.objects.has(key)));
  const objects: QosObject[] = [
    ...[...running.objects.values()].filter(({ kind }) => kind !== policerKind && kind !== vlanGroupKind),
    ...model.objectsOf(vlanGroupKind),
    // ACL policers only leave, since a list that is changed twice is entered again twice.
    ...running.objectsOf(policerKind).filter(({ key, value }) => value.acl && desired.objects.has(key)),
    ...trimmed(plain, other),
  ];
  return new QosConfig(new Map(objects.map((object) => [object.key, object])));
}
