import { type Diagnostic, NetironError, quote } from "../../schema/diagnostics.js";
import { Dialect } from "../dialect/dialect.js";
import { typeOf } from "../dialect/operands.js";
import { readLines } from "../dialect/read-lines.js";
import { blockOf, type Fit, fit, isShared } from "../dialect/shapes.js";
import { closure, groupBy } from "../features/collections.js";
import { type QosObject, referencesOf } from "../features/object-kind.js";
import type { QosConfig } from "../features/qos-config.js";
import type { Step } from "../features/step.js";
import { blockId, type PlacedLine, placeLines, withHeaders } from "./config-diff.js";
import { applyPatch, patchTowards } from "./patch.js";
import { keysOf, type Plan, plan } from "./plan.js";
import { hasKeywordsOfOurs, subjectId, Suspect } from "./resemblance.js";
import type { RunningConfig } from "./running-config.js";
import { type TypedLine, typedLines } from "./typed-lines.js";

export const UNREADABLE_OBJECT = "UNREADABLE_OBJECT";

export const LEARN_DIALECT =
  'Run "netiron selftest --learn FILE" on a lab router of this release, and name that file as the device\'s dialect.';

/** A line that cannot be read, and a step that may overwrite it, duplicate it or move past it. */
export interface Conflict {
  readonly step: Step;
  readonly line: PlacedLine;
}

interface Unreadable {
  readonly line: PlacedLine;
  readonly suspect: Suspect;
  /** The object in whose block it stands. */
  readonly owner: string | undefined;
}

const BY_WORDS = new Dialect([], true);

class ConflictFinder {
  private readonly lines: readonly PlacedLine[];
  private readonly byBlock: ReadonlyMap<string, readonly Unreadable[]>;
  private readonly byOwner: ReadonlyMap<string, readonly Unreadable[]>;

  constructor(
    private readonly running: RunningConfig,
    private readonly desired: QosConfig,
    numbers: ReadonlySet<number>,
  ) {
    // Indentation may be just what kept a line from being read.
    this.lines = placeLines({ lines: readLines(running.lines, BY_WORDS) });
    const all = this.lines
      .filter(({ number }) => numbers.has(number))
      .map((line): Unreadable => {
        const owners = withHeaders(line.parent).map(({ number }) => running.keysByLine.get(number));
        return { line, suspect: new Suspect(line.text), owner: owners.find(Boolean) };
      });
    this.byBlock = groupBy(all, ({ line }) => blockId(line.mode));
    this.byOwner = groupBy(all, ({ owner }) => owner);
  }

  lineAtRiskFrom(step: Step): PlacedLine | undefined {
    const typed = typedLines(step.commands);
    const inBlocks = step.keys
      .filter((key) => this.desired.objects.has(key))
      .flatMap((key) => this.byOwner.get(key) ?? []);
    const found =
      inBlocks.find((unreadable) => this.losesBlock(typed, unreadable)) ??
      typed.flatMap((line) => this.byBlock.get(line.blockId)?.find((other) => this.mayHit(step, line, other)) ?? [])[0];
    return found?.line;
  }

  /** The object is one line to us and a block to the router, or its block is removed and made again. */
  private losesBlock(typed: readonly TypedLine[], { line }: Unreadable): boolean {
    return blockOf(line.mode) === undefined || typed.some(({ isRemoval, fit }) => isRemoval && fit?.shape.line.opens);
  }

  private mayHit(step: Step, { isRemoval, fit: ours }: TypedLine, { line, suspect, owner }: Unreadable): boolean {
    if (isRemoval || !ours) return false;
    if (suspect.resembles(ours)) return true;
    if (
      this.entersAgain(step) &&
      /\bacc\w*/.test(line.text) &&
      line.text.includes(ours.shape.variant.chosen.direction ?? "")
    )
      return true;
    // In the object's own block, any words may stand for a line that we find missing.
    const numbers = ours.shape.template.slots.filter(({ name }) => typeOf(name) === "number").length;
    const isOwnBlock = owner !== undefined && !isShared(ours.shape.block);
    return isOwnBlock && suspect.numberCount >= numbers && suspect.mayBeAbout(ours) && !this.hasReadable(line, ours);
  }

  /** An ACL policer that is entered again goes to the end of its list, behind those that we cannot see. */
  private entersAgain({ keys, commands }: Step): boolean {
    const isListed = this.running.qos.pick(keys).some(({ kind, value }) => kind.sequence?.(value) !== undefined);
    return isListed && commands.some(({ text }) => text?.startsWith("no "));
  }

  private hasReadable({ parent }: PlacedLine, ours: Fit): boolean {
    return this.lines.some((line) => {
      const held = line.parent === parent ? fit(ours.shape.block, line.text) : undefined;
      return held !== undefined && subjectId(held) === subjectId(ours);
    });
  }
}

/** The lines that look like QoS and were not read, and others that have some of our keywords. */
function unreadableNumbers({ lines, qosLines, surroundings }: RunningConfig): Set<number> {
  const others = lines.filter(({ number, text }) => !qosLines.has(number) && hasKeywordsOfOurs(text));
  return new Set([...(surroundings?.unread ?? []), ...others].map(({ number }) => number));
}

export function findConflicts(running: RunningConfig, desired: QosConfig): Conflict[] {
  const steps: Plan = plan(running.qos, desired);
  const numbers = steps.length > 0 ? unreadableNumbers(running) : new Set<number>();
  if (numbers.size === 0) return [];
  const finder = new ConflictFinder(running, desired, numbers);
  return steps.flatMap((step) => {
    const line = finder.lineAtRiskFrom(step);
    return line ? { step, line } : [];
  });
}

/** `otherWays` completes the hint, since the command and Pulumi have different ones. */
export function describeConflict({ step, line }: Conflict, otherWays = "Or remove the line by hand."): Diagnostic {
  const place = line.mode.length > 0 ? ` under ${quote(line.mode.join(" > "))}` : "";
  return {
    severity: "error",
    code: UNREADABLE_OBJECT,
    message: `The router has "${line.printed.join("; ")}"${place}, which cannot be read. The step "${step.summary}" may overwrite or duplicate it.`,
    hint: `${LEARN_DIALECT} ${otherWays}`,
  };
}

export function refuseConflicts(running: RunningConfig, desired: QosConfig): void {
  const [first, ...others] = findConflicts(running, desired).map((conflict) => describeConflict(conflict));
  if (first) throw new NetironError(first.code, first.message, first.hint, undefined, others);
}

/** What has to stay as it is along with an object: what it needs, what needs it, and what it was to replace. */
function heldWith(key: string, running: QosConfig, desired: QosConfig): string[] {
  const [held, wanted] = [running.objects.get(key), desired.objects.get(key)];
  const isRemoved = (other: string): boolean => !desired.objects.has(other);
  if (held) return referencesOf(held).filter(isRemoved);
  if (!wanted) return [];
  const portOf = ({ kind, value }: QosObject): string | undefined => kind.port?.(value);
  const neighbours = running.objectsOf(wanted.kind).filter((other) => portOf(other) === portOf(wanted));
  return [...desired.referrers(key), ...neighbours.filter((other) => isRemoved(other.key))].map((other) => other.key);
}

/** `desired`, with the objects that are in conflict left as the router has them. */
export function skipConflicts(
  running: RunningConfig,
  wanted: QosConfig,
): { desired: QosConfig; conflicts: Conflict[]; skipped: string[] } {
  const conflicts: Conflict[] = [];
  let desired = wanted;
  for (let found; (found = findConflicts(running, desired)).length > 0;) {
    conflicts.push(...found);
    const keys = closure(keysOf(conflicts.map(({ step }) => step)), (key) => heldWith(key, running.qos, wanted));
    const next = applyPatch({ ...running, qos: wanted }, { ...patchTowards(running.qos, [...keys]), exactly: true });
    // The transaction refuses what holding back does not settle.
    if (desired !== wanted && plan(desired, next).length === 0) break;
    desired = next;
  }
  return { desired, conflicts, skipped: conflicts.length > 0 ? keysOf(plan(desired, wanted)) : [] };
}
