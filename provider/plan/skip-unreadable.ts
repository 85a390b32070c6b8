import { closure, groupBy } from "../../schema/values/collections.js";
import { type QosObject, referencesOf } from "../model/object-kind.js";
import { vlanGroupKind } from "../features/policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { keysOf, plan } from "./plan.js";
import type { Review } from "../review/review.js";
import type { RunningConfig } from "../config/running-config.js";
import { type Conflict, findConflicts } from "./unreadable.js";

const portOf = ({ kind, value }: QosObject): string | undefined => kind.port?.(value);

/** Policers, shapers and HQoS can each take another's place. */
const limitsTraffic = ({ kind, value }: QosObject): boolean =>
  kind.commands(undefined, value).some(({ text = "" }) => /^(rate-limit|qos shaper|hqos)/.test(text));

/** Finds what has to stay as it is along with an object that is skipped. */
class Companions {
  private readonly byPort: ReadonlyMap<string, readonly QosObject[]>;
  private readonly ports = new Set<string | undefined>([undefined]);

  constructor(
    private readonly running: QosConfig,
    private readonly desired: QosConfig,
  ) {
    this.byPort = groupBy(running.objects.values(), portOf);
  }

  of(key: string): string[] {
    const { running, desired } = this;
    const [held, wanted] = [running.objects.get(key), desired.objects.get(key)];
    const needed = held ? referencesOf(held).filter((target) => !desired.objects.has(target)) : [];
    // What would come to use it would get its old values, or nothing.
    const newUsers = desired
      .referrers(key)
      .filter((user) => !running.referrers(key).some((old) => old.key === user.key));
    const affected = [
      ...(wanted && limitsTraffic(wanted) ? [wanted] : []),
      ...(wanted?.kind === vlanGroupKind ? desired.referrers(key) : []),
    ];
    return [
      ...needed,
      ...newUsers.map((user) => user.key),
      ...affected.flatMap((object) => this.replacedOn(portOf(object))),
    ];
  }

  /** What a skipped object may have been meant to replace on its port, so that no customer is left with neither. */
  private replacedOn(port: string | undefined): string[] {
    if (this.ports.has(port)) return [];
    this.ports.add(port);
    const limits = this.byPort.get(port ?? "")?.filter(limitsTraffic) ?? [];
    const groups = this.running.pick(limits.flatMap(referencesOf)).filter(({ kind }) => kind === vlanGroupKind);
    return [...limits.filter(({ key }) => !this.desired.objects.has(key)), ...groups].map(({ key }) => key);
  }
}

/** What the review wants, with the objects that are in conflict left as the router has them. */
export function skipConflicts(
  running: RunningConfig,
  { desired: wanted, declared }: Review,
): { desired: QosConfig; conflicts: Conflict[]; skipped: string[] } {
  const conflicts = findConflicts(running, wanted, declared);
  const skipped = new Set<string>();
  const companions = new Companions(running.qos, wanted);
  let desired = wanted;
  // Holding one object back can bring up another step, as in a list of ACL policers.
  for (let found = [...conflicts]; found.length > 0;) {
    const keys = found.flatMap((conflict) => conflict.keys);
    for (const key of closure(keys, (each) => companions.of(each))) skipped.add(key);
    desired = applyPatch({ ...running, qos: wanted }, { ...patchTowards(running.qos, [...skipped]), exactly: true });
    found = findConflicts(running, desired).filter((conflict) => conflict.keys.some((key) => !skipped.has(key)));
    conflicts.push(...found);
  }
  const differing = conflicts.length > 0 ? keysOf(plan(desired, wanted)) : [];
  const doubted = conflicts.flatMap(({ step, keys }) => (step ? [] : keys));
  return { desired, conflicts, skipped: [...new Set([...differing, ...doubted])] };
}

/** Those of `known` that seem gone, each with a line that cannot be read and may be it, as after an upgrade of the router. */
export function hiddenObjects(running: RunningConfig, known: QosConfig): Map<string, string> {
  const unseen = known.keys.filter((key) => !running.qos.objects.has(key));
  if (unseen.length === 0) return new Map();
  const conflicts = findConflicts(running, applyPatch(running, patchTowards(known, unseen)));
  return new Map(conflicts.flatMap(({ keys, line }) => keys.map((key) => [key, line.text] as const)));
}
