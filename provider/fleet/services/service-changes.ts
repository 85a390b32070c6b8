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

/** An object's key, and the subject of the service that has it. */
type Holding = readonly [key: string, subject: string];

const byId = (holdings: Iterable<Holding>): Map<string, Holding[]> =>
  groupBy(holdings, ([, subject]) => parseSubject(subject)?.name);

const declaredSubjects = ({ review }: PlannedRouter): Map<string, string | undefined> =>
  new Map(review.declared.filter(({ origin }) => origin?.service).map(({ key, origin }) => [key, origin?.subject]));

function actionOf(from: string | undefined, to: string | undefined, isDeclared: boolean): ServiceChange["action"] {
  if (from === undefined) return "add";
  if (to === undefined) return isDeclared ? "change" : "cease";
  return from === to ? "change" : "move";
}

/** Whose the objects are that a plan touches, itself or through a policy map. */
export class ServiceChanges {
  /** The two differ where one customer takes over another's VLAN. */
  private readonly before = new Map<string, string>();
  private readonly after = new Map<string, string>();
  private declared: ReadonlyMap<string, string | undefined> | undefined;

  constructor(private readonly planned: PlannedRouter) {
    const { review, steps, lastApplied, isRollback } = planned;
    const { desired } = review;
    const touched = closure(keysOf(steps), (key) => desired.referrers(key).map((referrer) => referrer.key));
    for (const { key, origin } of touched.size > 0 ? review.declared : [])
      if (touched.has(key) && origin?.service) this.after.set(key, origin.subject ?? "");
    for (const key of touched) {
      const entry = lastApplied?.entries.get(key);
      const subject = parseSubject(entry)?.type === "Service" ? entry : this.after.get(key);
      if (subject === undefined) continue;
      this.before.set(key, subject);
      if (isRollback && !this.after.has(key)) this.after.set(key, subject);
    }
  }

  /** `Service "C1101" of "Acme"`, if no other service has any of the objects, and that one has the first. */
  subjectOf(keys: readonly string[]): string | undefined {
    const [subject, ...others] = keys.map((key) => this.after.get(key) ?? this.before.get(key));
    return others.every((other) => (other ?? subject) === subject) ? subject : undefined;
  }

  /** Also of an object that the plan leaves alone, such as that of a neighbour whose share moves. */
  readonly ownerOf = (key: string): string | undefined =>
    this.subjectOf([key]) ?? (this.declared ??= declaredSubjects(this.planned)).get(key);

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
    const [action, limits] = [actionOf(from, to, spec !== undefined), describeLimits(before, old, after, next)];
    if (action === "change" && limits === "") return undefined;
    return plainData({
      id,
      customer: parseSubject((has[0] ?? had[0])?.[1])?.customer,
      action,
      place: to ?? from ?? "",
      movedFrom: action === "move" ? from : undefined,
      tariff: spec?.tariff,
      until: spec?.temporary?.until,
      limits,
    });
  }
}
