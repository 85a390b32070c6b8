import type { Direction } from "../../../schema/resources/policing.js";
import { closure, firstFew, groupBy } from "../../../schema/values/collections.js";
import { comparePorts, type Port } from "../../../schema/values/ports.js";
import { policerKind } from "../../features/policing/index.js";
import { tmQueuesKind } from "../../features/queueing/index.js";
import type { QosObject } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { portOfObject } from "../effects/effect.js";
import { isLimited, type Passage, type Service, sumOf } from "./limit.js";
import { portRatesAcross } from "./port-rates.js";

const MOST_NAMED = 3;

/** The objects that change, and those that use them. One that is only equal costs time, and no more. */
function touchedObjects(before: QosConfig, after: QosConfig): QosObject[] {
  const changed = after
    .differencesFrom(before)
    .flatMap(({ from, to }) => [from, to])
    .filter((each) => each !== undefined);
  const usersOf = ({ key }: QosObject): QosObject[] => [...before.referrers(key), ...after.referrers(key)];
  if (!changed.some(({ kind }) => kind === tmQueuesKind)) return [...closure(changed, usersOf)];
  return [...before.objects.values(), ...after.objects.values()];
}

const limiterOf = (service: Service | undefined): string | undefined => service?.[0]?.peak?.sources[0]?.key;

/** Customers who give up their own policers for one that they share: each may keep its peak, and yet they lose. */
function pooled(customers: readonly Passage[], after: QosConfig): Passage[] {
  return [...groupBy(customers, (each) => limiterOf(each.after))].flatMap(([shared, members]) => {
    const [first] = members;
    if (!first || members.length === 1 || !after.get(policerKind, shared)) return [];
    const folded = groupBy(members, ({ before }) => {
      const key = limiterOf(before);
      return key === shared || !after.objects.has(key ?? "") ? key : undefined;
    });
    const peaks = [...folded.values()].flatMap(([member]) => member?.before?.[0]?.peak ?? []);
    if (peaks.length < 2) return [];
    const names = members.map(({ traffic }) => traffic.slice(traffic.indexOf(" of ") + " of ".length));
    return {
      traffic: `pooled ${String(first.movesAmong)} traffic of ${firstFew(names, MOST_NAMED)}`,
      port: first.port,
      before: [{ peak: { ...sumOf(peaks), sources: [] } }],
      after: first.after?.slice(0, 1),
    };
  });
}

function passagesThrough(
  [before, after]: readonly [RouterState, RouterState],
  port: Port,
  direction: Direction,
  touched: ReadonlySet<unknown>,
): Passage[] {
  const [old, next] = portRatesAcross(before, after, port, direction, touched);
  const limited = (service: Service): Service | undefined => (isLimited(service) ? service : undefined);
  const rest = { before: limited(old.serviceOf({})), after: limited(next.serviceOf({})) };
  // A port's limit is the one that its traffic had, until the port has customers. Then it is only their total, and
  // a customer who comes has not lost it. One who goes has not gained it, unless it is new and takes their place.
  const isShared = old.customers.size > 0 || old.awaitsCustomers;
  const customers = [...new Map([...old.customers, ...next.customers])].map(([name, customer]): Passage => ({
    traffic: `${direction} traffic of ${name}`,
    port,
    circuit: customer.acl ? undefined : { port, match: customer },
    movesAmong: direction,
    before: old.serves(customer) || !isShared ? limited(old.serviceOf(customer)) : undefined,
    after: next.serves(customer) || !rest.before ? limited(next.serviceOf(customer)) : undefined,
  }));
  const whole = { traffic: `${direction} traffic`, port, circuit: { port, match: {} }, ...rest };
  return [whole, ...customers, ...pooled(customers, after.qos)];
}

/** The traffic of each port that a change reaches, as its policers, shapers and schedulers divide it. */
export function* portPassages(before: RouterState, after: RouterState): Iterable<Passage> {
  const objects = touchedObjects(before.qos, after.qos);
  const ports = [...new Set(objects.map(portOfObject))].filter((port) => port !== undefined).sort(comparePorts);
  const touched = new Set(objects.map(({ value }) => value));
  for (const port of ports)
    for (const direction of ["input", "output"] as const)
      yield* passagesThrough([before, after], port, direction, touched);
}
