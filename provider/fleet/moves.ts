// A customer who moves must be policed on the new router before the old one lets go, or a failure leaves it on neither.
import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import { closure, firstFew } from "../../schema/values/collections.js";
import type { RunningConfig } from "../config/running-config.js";
import { cleanStart } from "../device/transaction/recovery.js";
import { spareServiceKind } from "../features/hqos/index.js";
import { type Policer, policerKind, vlanGroupKey, vlanGroupKind } from "../features/policing/index.js";
import { type QosObject, referencesOf } from "../model/object-kind.js";
import { QosConfig } from "../model/qos-config.js";
import { impactsOf, plan } from "../plan/plan.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { checkChange } from "../review/rules.js";
import type { PlannedRouter } from "./planned-router.js";

const MOST_NAMED = 5;
const ONE_CUSTOMER = /^(?:RateLimit|Service|HqosService) "/;

/** One transaction of a rollout. */
export interface Turn {
  readonly whole: PlannedRouter;
  /** `whole` itself, or one of two parts of it. */
  readonly planned: PlannedRouter;
  readonly part?: "first" | "second";
  /** It begins to police what may come from another router. */
  readonly receives?: boolean;
  /** It stops policing what may go to another. */
  readonly releases?: boolean;
}

/** A policer, one VLAN of a group's policer, or an HQoS service in a spare. */
interface Policed {
  readonly key: string;
  readonly policer?: Policer;
  readonly vlan: number | undefined;
  readonly entry: string | undefined;
}

function policedIn(qos: QosConfig, entryOf: (key: string) => string | undefined): Map<string, Policed> {
  const all = qos.objectsOf(policerKind).flatMap(({ key, value: policer }): [string, Policed][] => {
    const { port, direction, priority, acl, vlan, vlanGroup } = policer;
    const members = vlanGroup === undefined ? [vlan] : (qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans ?? []);
    return members.map((each) => [
      each === undefined || acl ? key : [port, direction, priority, each].join(" "),
      { key, policer, vlan: each, entry: entryOf(key) },
    ]);
  });
  const queued = qos
    .objectsOf(spareServiceKind)
    .flatMap(({ key, value: { match } }): [string, Policed][] =>
      match ? [[key, { key, vlan: match.vlan, entry: entryOf(key) }]] : [],
    );
  return new Map([...all, ...queued]);
}

/** The signs that two policers are one customer's. With `state`, any two may be. */
function signsOf({ policer, vlan }: Policed, { lastApplied }: PlannedRouter): string[] {
  if (lastApplied) return ["any"];
  const meter = policer?.meter;
  return [
    ...(meter ? [meter.kind === "direct" ? `rate ${meter.rate.bps.toPrecision(2)}` : `map ${meter.policyMap}`] : []),
    ...(vlan === undefined ? [] : [`VLAN ${vlan}`]),
  ];
}

interface Traffic {
  readonly whole: PlannedRouter;
  readonly arriving: readonly Policed[];
  readonly leaving: readonly Policed[];
}

function trafficOf(whole: PlannedRouter): Traffic {
  const { start, review, lastApplied } = whole;
  const subjects = new Map(review.declared.map(({ key, origin }) => [key, origin?.subject]));
  const heldIn = ({ qos }: RunningConfig): Map<string, Policed> =>
    policedIn(qos, (key) => lastApplied?.entries.get(key));
  // After an interrupted run the two differ. What it has half made may still leave, or be taken back by a failure.
  const now = heldIn(start.running);
  const before = start.recovery ? heldIn(start.base) : now;
  const safe = new Map([...now].filter(([traffic]) => before.has(traffic)));
  const after = policedIn(review.desired, (key) => subjects.get(key));
  const lacking = (one: Map<string, Policed>, other: Map<string, Policed>): Policed[] =>
    [...one].filter(([traffic]) => !other.has(traffic)).map(([, policed]) => policed);
  const [arriving, leaving] = [lacking(after, safe), lacking(new Map([...before, ...now]), after)];

  // What only moves within the router is the planner's care. A table's name does not tell its rows apart.
  const marksOf = (each: Policed): string[] =>
    lastApplied
      ? [each.entry ?? ""].filter((entry) => ONE_CUSTOMER.test(entry) && each.policer?.vlanGroup === undefined)
      : signsOf(each, whole);
  const beyond = (one: Policed[], other: Policed[]): Policed[] => {
    const marks = new Set(other.flatMap(marksOf));
    return one.filter((each) => !marksOf(each).some((mark) => marks.has(mark)));
  };
  return { whole, arriving: beyond(arriving, leaving), leaving: beyond(leaving, arriving) };
}

/** Each router's traffic, as far as another router has a counterpart for it. */
function movingTraffic(plans: readonly PlannedRouter[]): Traffic[] {
  const all = plans.map(trafficOf);
  const routersBySign = (side: "arriving" | "leaving"): Map<string, Set<PlannedRouter>> => {
    const routers = new Map<string, Set<PlannedRouter>>();
    for (const { whole, [side]: policed } of all)
      for (const sign of policed.flatMap((each) => signsOf(each, whole)))
        routers.set(sign, (routers.get(sign) ?? new Set()).add(whole));
    return routers;
  };
  const [arrivals, departures] = [routersBySign("arriving"), routersBySign("leaving")];
  return all.map(({ whole, arriving, leaving }) => {
    const isMatchedIn = (routers: Map<string, Set<PlannedRouter>>) => (each: Policed) =>
      signsOf(each, whole).some((sign) => (routers.get(sign)?.size ?? 0) > Number(routers.get(sign)?.has(whole) ?? 0));
    return {
      whole,
      arriving: arriving.filter(isMatchedIn(departures)),
      leaving: leaving.filter(isMatchedIn(arrivals)),
    };
  });
}

/** What the plan wants, with the leaving traffic still policed. */
function keeping({ start: { running }, review: { desired } }: PlannedRouter, leaving: readonly Policed[]): QosConfig {
  const needed = closure(running.qos.pick(leaving.map(({ key }) => key)), (object) =>
    running.qos.pick(referencesOf(object)),
  );
  const gone = [...needed].map(({ key }) => key).filter((key) => !desired.objects.has(key));
  const objects = new Map(
    applyPatch({ ...running, qos: desired }, { ...patchTowards(running.qos, gone), exactly: true }).objects,
  );
  for (const { policer, vlan } of leaving) {
    const group = policer?.vlanGroup === undefined ? undefined : objects.get(vlanGroupKey(policer.vlanGroup));
    const value = group && new QosConfig(objects).get(vlanGroupKind, group.key);
    if (value && vlan !== undefined && !value.vlans.includes(vlan))
      objects.set(group.key, { ...group, value: { ...value, vlans: [...value.vlans, vlan].sort((a, b) => a - b) } });
  }
  return new QosConfig(objects);
}

/** A service that comes may have been given the spare of one that goes. */
function sharesASpare(qos: QosConfig): boolean {
  const places = qos.all(spareServiceKind).map(({ port, path }) => `${port} ${path}`);
  return new Set(places).size < places.length;
}

/** Undefined if the router cannot police the old and the new traffic at once. */
function inTwoParts({ whole, leaving }: Traffic): [Turn, Turn] | undefined {
  const { start, review } = whole;
  const between = { ...start.running, qos: keeping(whole, leaving) };
  const isSound = (object: QosObject): boolean => !checkChange(object, start.running, between).some(isError);
  if (![...between.qos.objects.values()].every(isSound) || sharesASpare(between.qos)) return undefined;
  const first = { ...whole, review: { ...review, desired: between.qos }, steps: plan(start.running.qos, between.qos) };
  const second = { ...whole, start: cleanStart(between), steps: plan(between.qos, review.desired) };
  if (!isDeepStrictEqual(impactsOf([...first.steps, ...second.steps]).sort(), impactsOf(whole.steps).sort()))
    return undefined;
  return [
    { whole, planned: first, part: "first", receives: true },
    { whole, planned: second, part: "second", releases: true },
  ];
}

export interface Stages {
  /** Each is done before the next begins. Within one, the order is the policy's. */
  readonly stages: readonly (readonly Turn[])[];
  readonly diagnostics: readonly Diagnostic[];
}

export const inOneStage = (plans: readonly PlannedRouter[]): Stages => ({
  stages: [plans.map((whole) => ({ whole, planned: whole }))],
  diagnostics: [],
});

const namesOf = (turns: readonly Turn[]): string =>
  firstFew(
    turns.map(({ whole }) => whole.device.name),
    MOST_NAMED,
  );

/** First the routers that release nobody, then those that also receive, and last those that only release. */
export function stagesOf(plans: readonly PlannedRouter[]): Stages {
  if (plans.length < 2) return inOneStage(plans);
  const moving = movingTraffic(plans);
  const isMixed = ({ arriving, leaving }: Traffic): boolean => arriving.length > 0 && leaving.length > 0;
  // No order is safe for two routers that both receive and release, so each receives first, and releases later.
  const needsParts = moving.filter(isMixed).length > 1;
  const turns = moving.flatMap((traffic): Turn[] => {
    const { whole, arriving, leaving } = traffic;
    const parts = needsParts && isMixed(traffic) ? inTwoParts(traffic) : undefined;
    return parts ?? [{ whole, planned: whole, receives: arriving.length > 0, releases: leaving.length > 0 }];
  });
  const first = turns.filter(({ releases }) => !releases);
  const middle = turns.filter(({ releases, receives }) => releases && receives);
  const last = turns.filter(({ releases, receives }) => releases && !receives);
  if (first.length === turns.length) return inOneStage(plans);

  const split = first.filter(({ part }) => part);
  const ofParts = split.length > 0 ? ` ${namesOf(split)} will be changed in two steps, the removals last.` : "";
  const message = `A customer may be moving between routers, so ${namesOf([...middle, ...last])} will remove policers only after the others have added theirs.${ofParts}`;
  const diagnostics: Diagnostic[] = [{ severity: "info", code: "MOVE_ORDER", message }];
  if (middle.length > 1)
    diagnostics.push({
      severity: "warning",
      code: "MOVE_AT_RISK",
      message: `${namesOf(middle)} cannot hold their old and their new policers at once. If one fails, a customer who moves between them may be policed on neither.`,
      hint: "Apply with --on-failure rollback, or move the customers by way of a free port.",
    });
  return { stages: [first, middle, last].filter(({ length }) => length > 0), diagnostics };
}

/** The policers that the plan takes from its router. */
export const leavingKeys = (whole: PlannedRouter): string[] => [
  ...new Set(trafficOf(whole).leaving.map(({ key }) => key)),
];
