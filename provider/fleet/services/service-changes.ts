import { servicesOf } from "../../../schema/policy/services/device-services.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import type { ServiceSpec } from "../../../schema/resources/services.js";
import { closure, groupBy } from "../../../schema/values/collections.js";
import { describeLimits } from "../../analysis/effects/limits.js";
import { circuitOf } from "../../features/services/index.js";
import { keysOf } from "../../plan/plan.js";
import { plainData } from "../api/plain-data.js";
import type { ServiceChange } from "../api/results.js";
import type { PlannedRouter } from "../planned-router.js";
import { expiredKeys } from "./harmless-cuts.js";
import { entriesAfter, serviceIdIn } from "./owners.js";

/** An object's key, and the subject of the service that has it. */
type Holding = readonly [key: string, subject: string];

const serviceEntry = (entry: string | undefined): string | undefined =>
  serviceIdIn(entry) === undefined ? undefined : entry;

const byId = (holdings: Iterable<Holding>): Map<string, Holding[]> =>
  groupBy(holdings, ([, subject]) => parseSubject(subject)?.name);

/** `stays` is set for a service that has been there and will be, whatever the plan touches of it. */
function actionOf(from: string | undefined, to: string | undefined, stays: boolean): ServiceChange["action"] {
  if (from !== undefined && to !== undefined) return from === to ? "change" : "move";
  if (stays) return "change";
  return from === undefined ? "add" : "cease";
}

const partsOf = ({ terms: { input, output, hqos } }: ServiceSpec): number =>
  [input, output, hqos].filter(Boolean).length;

/** Whose the objects are that a plan touches, itself or through a policy map. */
export class ServiceChanges {
  /** The two differ where one customer takes over another's VLAN. */
  private readonly before = new Map<string, string>();
  private readonly after = new Map<string, string>();
  private expired: ReadonlySet<string> | undefined;
  private restored: ReadonlyMap<string, readonly unknown[]> | undefined;

  constructor(private readonly planned: PlannedRouter) {
    const { review, steps, lastApplied, isRollback } = planned;
    const { desired } = review;
    const touched = closure(keysOf(steps), (key) => desired.referrers(key).map((referrer) => referrer.key));
    for (const { key, origin } of touched.size > 0 && !isRollback ? review.declared : [])
      if (touched.has(key) && origin?.service) this.after.set(key, origin.subject ?? "");
    for (const key of touched) {
      const restored = isRollback ? serviceEntry(entriesAfter(planned).get(key)) : undefined;
      if (restored !== undefined) this.after.set(key, restored);
      const subject = serviceEntry(lastApplied?.entries.get(key)) ?? this.after.get(key);
      if (subject !== undefined) this.before.set(key, subject);
    }
  }

  /** `Service "C1101" of "Acme"`, if no other service has any of the objects, and that one has the first. */
  subjectOf(keys: readonly string[]): string | undefined {
    const [subject, ...others] = keys.map((key) => this.after.get(key) ?? this.before.get(key));
    return others.every((other) => (other ?? subject) === subject) ? subject : undefined;
  }

  /** Also of an object that the plan leaves alone, such as that of a neighbour whose share moves. */
  readonly ownerOf = (key: string): string | undefined =>
    this.subjectOf([key]) ?? serviceEntry(entriesAfter(this.planned).get(key));

  list(): ServiceChange[] {
    const { device, isRollback } = this.planned;
    const [before, after] = [byId(this.before), byId(this.after)];
    const ids = new Set([...after.keys(), ...before.keys()]);
    const declared = ids.size > 0 && !isRollback ? servicesOf(device).filter(({ name }) => ids.has(name)) : [];
    const specs = new Map(declared.map(({ name, spec }) => [name, spec]));
    return [...ids].flatMap((id) => this.changeOf(id, before.get(id) ?? [], after.get(id) ?? [], specs.get(id)) ?? []);
  }

  private changeOf(
    id: string,
    had: Holding[],
    has: Holding[],
    spec: ServiceSpec | undefined,
  ): ServiceChange | undefined {
    const { start, review } = this.planned;
    const [before, after] = [start.running, { ...start.running, qos: review.desired }];
    const [old, next] = [before.qos.pick(had.map(([key]) => key)), after.qos.pick(has.map(([key]) => key))];
    const [from, to] = [old[0] && circuitOf(old[0]), next[0] && circuitOf(next[0])];
    // With parts that the plan leaves alone, it is not new and not ceased.
    const parts = spec ? partsOf(spec) : this.partsAfterRollback(id);
    const action = actionOf(from, to, parts > has.length || (spec !== undefined && to === undefined));
    const limits = describeLimits(before, old, after, next, action === "change");
    if (action === "change" && limits === "") return undefined;
    return plainData({
      id,
      customer: parseSubject((has[0] ?? had[0])?.[1])?.customer,
      action,
      place: to ?? from ?? "",
      movedFrom: action === "move" ? from : undefined,
      tariff: spec?.tariff,
      until: spec?.temporary?.until,
      endedTariff: spec?.ended && this.isExpiry([...had, ...has]) ? spec.ended.tariff : undefined,
      limits,
    });
  }

  private isExpiry(holdings: readonly Holding[]): boolean {
    return holdings.some(([key]) => (this.expired ??= expiredKeys(this.planned)).has(key));
  }

  private partsAfterRollback(id: string): number {
    if (!this.planned.isRollback) return 0;
    this.restored ??= groupBy(entriesAfter(this.planned).values(), serviceIdIn);
    return this.restored.get(id)?.length ?? 0;
  }
}
