// A router knows no customers, but the state does. So a service can be followed to wherever it goes.
import type { Diagnostic, Severity } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import { describeDeclaration } from "../../../schema/resources/declaration.js";
import { groupBy } from "../../../schema/values/collections.js";
import { holdsFor } from "../../../schema/values/name-matcher.js";
import { type RateCut, rateChangesOf } from "../../analysis/rates/index.js";
import { cutBetween, type Sold } from "../../analysis/rates/own-rates.js";
import { describeCut, rateCutLimit } from "../../analysis/rates/rate-cut-warnings.js";
import { circuitOf } from "../../features/services/index.js";
import type { Hardware } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { GuardOptions } from "../api/options.js";
import { asRateCutGuard } from "../guards.js";
import { isPending, type PlannedRouter } from "../planned-router.js";
import type { Memory } from "../state/memory.js";
import { qosFrom } from "../state/stored-applied.js";
import { endedObjects, harmlessCutTest } from "./harmless-cuts.js";
import { entriesAfter, serviceIdAt, serviceIdIn } from "./owners.js";

/** A router as it was before the run. */
interface Home {
  readonly name: string;
  /** By id. */
  readonly services: ReadonlyMap<string, readonly (readonly [key: string, entry: string])[]>;
  /** One that was not read is parsed from the state, for the hardware of the router that asks. */
  readonly router: (hardware: Hardware) => RouterState;
}

const byService = (entries: Iterable<readonly [string, string]>): Home["services"] =>
  groupBy(entries, ([, entry]) => serviceIdIn(entry));

/** By the id of each service. Half way through a move it has two, and one that was read counts. */
function homesOf(plans: readonly PlannedRouter[], memory: Memory): Map<string, Home> {
  const read = plans.map(({ device, start, lastApplied }) => ({
    name: device.name,
    services: byService(lastApplied?.entries ?? []),
    router: () => start.running,
  }));
  const others = memory.recordsBeside(new Set(read.map(({ name }) => name))).map(({ name, applied }): Home => {
    let parsed: RouterState | undefined;
    return {
      name,
      services: byService(Object.entries(applied.entries)),
      router: (hardware) => (parsed ??= { hardware, qos: qosFrom(applied.lines, hardware, memory.store) }),
    };
  });
  return new Map([...others, ...read].flatMap((home) => [...home.services.keys()].map((id) => [id, home] as const)));
}

function soldOn(name: string, router: RouterState, keys: readonly string[]): Sold | undefined {
  const objects = router.qos.pick(keys);
  return objects[0] && { router, objects, place: `${String(circuitOf(objects[0]))} of ${name}` };
}

/** The services that get an object which was not theirs. It has no step if it suits them as it is. */
function arrivalsOn({ device, review, lastApplied }: PlannedRouter): ServiceDeclaration[] {
  const ids = new Set<string>();
  for (const { key, origin } of review.declared)
    if (origin?.service && origin.subject !== lastApplied?.entries.get(key)) ids.add(origin.service.id);
  return ids.size > 0 ? servicesOf(device).filter(({ name }) => ids.has(name)) : [];
}

/** The services for which the router's own guard has found a cut. */
function toldOn(planned: PlannedRouter, limit: number): Set<string | undefined> {
  const isHarmless = harmlessCutTest(planned);
  const { cuts } = rateChangesOf(planned.start.running, planned.review.desired);
  const told = cuts.filter((cut) => cut.certainPercent > limit && !isHarmless(cut));
  return new Set(told.map(({ keys }) => serviceIdAt(keys, entriesAfter(planned))));
}

function cutsOn(planned: PlannedRouter, homes: () => ReadonlyMap<string, Home>): Diagnostic[] {
  const { device, start, review } = planned;
  const { hardware } = start.running;
  const arrivals = arrivalsOn(planned).filter(({ name }) => homes().has(name));
  if (arrivals.length === 0) return [];
  const limit = rateCutLimit(device.guards);
  const isDeep = (cut: RateCut | undefined): cut is RateCut => cut !== undefined && cut.certainPercent > limit;
  const [after, told] = [{ ...start.running, qos: review.desired }, toldOn(planned, limit)];
  const owned = groupBy(entriesAfter(planned), ([, entry]) => serviceIdIn(entry));

  return arrivals.flatMap((service): Diagnostic[] => {
    const keysIn = (all: ReadonlyMap<string, readonly (readonly [string, unknown])[]>): string[] =>
      all.get(service.name)?.map(([key]) => key) ?? [];
    const home = homes().get(service.name);
    const from = home && soldOn(home.name, home.router(hardware), keysIn(home.services));
    const to = soldOn(device.name, after, keysIn(owned));
    if (!from || !to || from.place === to.place || told.has(service.name)) return [];
    const cut = cutBetween(from, to);
    const ended = { ...to, objects: endedObjects(service, hardware) };
    const isExpiry = service.spec.ended !== undefined && !cutBetween(from, ended) && !cutBetween(ended, from);
    if (!isDeep(cut) || isExpiry) return [];
    const [message, position] = [describeCut(cut, limit, 0, "moves to"), service.locate?.(["tariff"])];
    return [{ severity: "warning", code: "RATE_CUT", message, position, subject: describeDeclaration(service) }];
  });
}

/** Finds the services that lose rate as they move, which the guard of one router cannot always see. */
export function cutsInMoves(
  plans: readonly PlannedRouter[],
  memory: Memory,
  options: GuardOptions,
  severity: Severity,
): Diagnostic[] {
  if (!plans.some(isPending)) return [];
  let known: Map<string, Home> | undefined;
  const homes = (): Map<string, Home> => (known ??= homesOf(plans, memory));
  return plans
    .filter(({ device }) => !holdsFor(options.allowRateCut, device.name))
    .flatMap((planned) =>
      asRateCutGuard(cutsOn(planned, homes), planned, severity).map((cut) => ({ ...cut, device: planned.device.name })),
    );
}

/** Warns of the services that leave a router of this run for one that is not in it. */
export function halfMoves({ devices }: Policy, plans: readonly PlannedRouter[], memory: Memory): Diagnostic[] {
  const names = new Set(plans.map(({ device }) => device.name));
  const leftOut = devices.filter(({ name }) => !names.has(name));
  const leaving = new Map<string | undefined, string>();
  for (const planned of leftOut.length > 0 ? plans.filter(isPending) : [])
    for (const [key, entry] of planned.lastApplied?.entries ?? [])
      if (entry !== entriesAfter(planned).get(key)) leaving.set(serviceIdIn(entry), planned.device.name);
  const records = new Map(memory.recordsBeside(names).map(({ name, applied }) => [name, applied]));
  return (leaving.size > 0 ? leftOut : []).flatMap((target) => {
    const awaited = servicesOf(target).filter(({ name }) => leaving.has(name));
    const arrived = new Set(Object.values((awaited[0] && records.get(target.name)?.entries) ?? {}).map(serviceIdIn));
    return awaited
      .filter(({ name }) => !arrived.has(name))
      .map((service): Diagnostic => ({
        severity: "warning",
        code: "MOVE_AT_RISK",
        message: `The service moves to ${target.name}, which is not in this run. Until that is applied too, it is policed on neither router.`,
        hint: `Apply to ${target.name} first, or to both.`,
        device: leaving.get(service.name),
        subject: describeDeclaration(service),
        position: service.locate?.(["device"]),
      }));
  });
}
