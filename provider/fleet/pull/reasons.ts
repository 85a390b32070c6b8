// Why something was not pulled, and what to do about it.
import type { Code } from "../../../schema/diagnostics/codes/index.js";
import { type Diagnostic, quote } from "../../../schema/diagnostics/diagnostics.js";
import { gapsBetween } from "../../../schema/policy/alignment.js";
import type { Level } from "../../../schema/policy/layers/layer.js";
import { printKey, printPair, USUAL_LAYOUT } from "../../../schema/policy/yaml-print.js";
import { firstFew, groupBy } from "../../../schema/values/collections.js";
import type { QosObject } from "../../model/object-kind.js";
import { describeObject } from "../../plan/plan.js";
import type { PlannedRouter } from "../planned-router.js";
import type { Verdict } from "./differences.js";
import type { Flaw, PlacedEdit, Proposal } from "./proposal.js";

export interface Left {
  readonly keys: readonly string[];
  readonly diagnostic: Diagnostic;
  /** The YAML that says what the router has. */
  readonly write?: string;
}

export type About = Pick<Diagnostic, "device" | "subject" | "position">;

/** Of a longer entry, a hint shows only the lines that change. */
const MOST_LINES = 20;
const TAKE_IT_IN = "Pass --unmanaged to take that in too.";
export const OR_OVERWRITE = "or take the change back with apply --overwrite-hand-changes";

export const listed = (keys: readonly string[]): string =>
  firstFew(
    keys.map((key) => `the ${key}`),
    3,
  );

export function left(keys: readonly string[], code: Code, about: About, message: string, hint: string): Left {
  const { device, subject, position } = about;
  return { keys, diagnostic: { severity: "warning", code, message, hint, device, subject, position } };
}

function aboutObject({ device }: PlannedRouter, object?: QosObject): About {
  const origin = object?.origin;
  return { device: device.name, subject: origin?.subject, position: origin?.locate() ?? device.locate([]) };
}

export function leftByVerdict(verdicts: ReadonlyMap<string, Verdict>, planned: PlannedRouter): Left[] {
  const { review, start, lastApplied } = planned;
  const declared = new Map(review.declared.map((object) => [object.key, object]));
  const about = (key = ""): About => aboutObject(planned, declared.get(key));
  const keysBy = groupBy(verdicts.keys(), (key) => verdicts.get(key));
  const forEachEntry = (verdict: Verdict, code: Code, message: (objects: string) => string, hint: string): Left[] =>
    [...groupBy(keysBy.get(verdict) ?? [], (key) => about(key).subject ?? "").values()].map((keys) =>
      left(keys, code, about(keys[0]), message(listed(keys)), hint),
    );
  const conflicts = (keysBy.get("conflict") ?? []).map((key) => {
    const [applied, wanted, found] = [lastApplied?.qos.objects, declared, start.base.qos.objects].map((objects) =>
      describeObject(objects?.get(key)),
    );
    const message = `The ${key} was changed both by hand and in the policy. Last applied: ${String(applied)}. The policy has ${String(wanted)}. The router has ${String(found)}.`;
    return left(
      [key],
      "PULL_CONFLICT",
      about(key),
      message,
      `Write the router's version in the policy, ${OR_OVERWRITE}.`,
    );
  });
  return [
    ...conflicts,
    ...forEachEntry(
      "missing",
      "PULL_NOT_APPLIED",
      (objects) =>
        `The router lacks ${objects}, wholly or in part. It may not have been applied yet, so it stays in the policy.`,
      "Apply it, or delete it if it was removed on purpose. With state in the policy, pull can tell the two apart.",
    ),
    ...forEachEntry(
      "interrupted",
      "NOT_PULLED",
      (objects) => `An interrupted run was changing ${objects}.`,
      "Finish that run with apply, and pull again.",
    ),
    ...forEachEntry(
      "unreadable",
      "NOT_PULLED",
      (objects) => `The router has a line that cannot be read, and that may belong to ${objects}.`,
      "netiron plan shows the line. Pull again with a dialect that reads it.",
    ),
  ];
}

export function whileBusy(planned: PlannedRouter): Left {
  const message = "Another run is changing the router, so nothing is pulled from it.";
  return left([], "NOT_PULLED", aboutObject(planned), message, "Wait for that run to end, and pull again.");
}

export function needsUnmanaged(key: string, target: string, planned: PlannedRouter): Left {
  const about = aboutObject(
    planned,
    planned.review.declared.find((object) => object.key === key),
  );
  return left(
    [key],
    "NOT_PULLED",
    about,
    `The ${key} now names the ${target}, which is not in the policy.`,
    TAKE_IT_IN,
  );
}

export function inexpressible(keys: readonly string[], planned: PlannedRouter, about?: About): Left {
  const found = keys.map((key) => describeObject(planned.start.base.qos.objects.get(key)));
  const message = `No edit was found that expresses ${listed(keys)} as the router has it: ${firstFew(found, 3)}.`;
  const hint = "Edit the policy yourself. netiron import shows how the router's QoS can be written.";
  return left(keys, "NOT_PULLED", { ...aboutObject(planned), ...about }, message, hint);
}

export function orderConflict(
  sequence: string,
  wanted: readonly string[],
  found: readonly string[],
  planned: PlannedRouter,
): Left {
  const message = `The order of the ${sequence} was changed both by hand and in the policy. The policy has: ${wanted.join("; ")}. The router has: ${found.join("; ")}.`;
  const hint = `Put the entries in the router's order, ${OR_OVERWRITE}.`;
  return left([`order of the ${sequence}`], "PULL_CONFLICT", aboutObject(planned), message, hint);
}

export function orderInexpressible(sequence: string, names: readonly string[], planned: PlannedRouter): Left {
  const message = `The router has the ${sequence} in an order that moving their entries cannot give.`;
  const hint = `Give that port entries of its own, all in the device, in this order: ${names.join(", ")}.`;
  return left([`order of the ${sequence}`], "NOT_PULLED", aboutObject(planned), message, hint);
}

const print = (name: string, value: unknown): string[] =>
  value === undefined ? [] : printPair(name, value, USUAL_LAYOUT);

function linesAfter({ edit: { order, set = [] } }: PlacedEdit): string[] {
  if (order) return [`# the entries in this order: ${order.map(printKey).join(", ")}`];
  return set.flatMap(([name, value]) =>
    value === undefined ? `# delete the entry ${printKey(name)}` : print(name, value),
  );
}

const linesBefore = ({ source, edit: { path, set = [] } }: PlacedEdit): string[] =>
  set.flatMap(([name]) => print(name, source.valueAt([...path, name])));

/** `lead` ends where the YAML begins. */
function withWhatToWrite(proposal: Proposal, code: Code, message: string, lead: string): Left {
  const { keys, edits } = proposal;
  const placed = (linesOf: (edit: PlacedEdit) => string[]): string[] =>
    edits.flatMap((each) => [...(edits.length > 1 ? [`# in ${each.edit.path.join(".")}`] : []), ...linesOf(each)]);
  const [old, lines] = [placed(linesBefore), placed(linesAfter)];
  const changes = gapsBetween(old, lines).flatMap(({ from, fromEnd, to, toEnd }) => [
    ...old.slice(from, fromEnd).map((line) => `- ${line}`),
    ...lines.slice(to, toEnd).map((line) => `+ ${line}`),
  ]);
  const shown = lines.length > MOST_LINES && changes.length < lines.length ? changes : lines;
  const hint = [lead, ...shown].join("\n    ");
  return { ...left(keys, code, proposal, message, hint), write: lines.join("\n") };
}

export function inSharedProfile(proposal: Proposal, level: Level, others: readonly string[]): Left {
  const shared = level.group === "defaults" ? "the defaults" : `the profile ${quote(level.name)}`;
  const message = `To pull ${listed(proposal.keys)} would change ${shared}, and with it ${firstFew(others, 5)}. No override on the device can say it.`;
  const lead = `To change all of them, write this there. For ${proposal.device} alone, set the entry to null in ${proposal.device}, and write it there under another name:`;
  return withWhatToWrite(proposal, "PULL_SHARED", message, lead);
}

export function failedProof(proposal: Proposal, flaw: Flaw): Left {
  const start = `To pull ${listed(proposal.keys)}`;
  if ("alsoChanges" in flaw && proposal.edits.some(({ source }) => source.tree?.repeated.size)) {
    const message = `${start} would change an anchor, and with it ${flaw.alsoChanges}.`;
    const lead =
      "Move the anchor to an entry that stays as it is, or write its values out where it is used. Then write:";
    return withWhatToWrite(proposal, "PULL_SHARED", message, lead);
  }
  if (!("error" in flaw)) {
    const effect =
      "misses" in flaw ? `not give the ${flaw.misses} as the router has it` : `also change ${flaw.alsoChanges}`;
    const message = `The edit for ${listed(proposal.keys)} would ${effect}.`;
    return withWhatToWrite(proposal, "NOT_PULLED", message, "Edit the policy yourself, starting from this:");
  }
  const { code, message } = flaw.error;
  const lead = `${code === "UNDEFINED_REFERENCE" ? `${TAKE_IT_IN} ` : ""}The router's version is:`;
  return withWhatToWrite(proposal, "NOT_PULLED", `${start} would give the policy the error ${code}: ${message}`, lead);
}
