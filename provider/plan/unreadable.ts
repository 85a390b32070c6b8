import { type Diagnostic, NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { Dialect } from "../config/dialect/dialect.js";
import { typeOf } from "../config/dialect/operands.js";
import { readLines } from "../config/dialect/read-lines.js";
import { blockOf, type Fit, fit, isShared, shapesIn } from "../config/dialect/shapes.js";
import { groupBy } from "../../schema/values/collections.js";
import { type QosObject, sequenceOf } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import { unreadLineOf } from "../model/router.js";
import type { Step } from "../model/step.js";
import { blockId, type PlacedLine, placeLines, withHeaders } from "../config/config-diff.js";
import { plan } from "./plan.js";
import { hasKeywordsOfOurs, isKnownOther, subjectId, Suspect, wordsWithin } from "../config/resemblance.js";
import type { RunningConfig } from "../config/running-config.js";
import { type TypedLine, typedLines } from "../config/typed-lines.js";

export const UNREADABLE_OBJECT = "UNREADABLE_OBJECT";

export const LEARN_DIALECT =
  'Run "netiron selftest --learn FILE" on a lab router of this release, and name that file as the device\'s dialect.';

/** A line that cannot be read, and the objects that it may be about. */
export interface Conflict {
  readonly line: PlacedLine;
  readonly keys: readonly string[];
  /** What may overwrite the line, duplicate it or move past it. Without one, the objects only seem to be as declared. */
  readonly step?: Step;
}

interface Unreadable {
  readonly line: PlacedLine;
  readonly suspect: Suspect;
  /** The object in whose block it stands. */
  readonly owner: string | undefined;
}

/** The key of the object that a line was read into, or in whose block it stands. */
export function ownerOf(
  line: PlacedLine | undefined,
  { keysByLine }: Pick<RunningConfig, "keysByLine">,
): string | undefined {
  return withHeaders(line)
    .map(({ number }) => keysByLine.get(number))
    .find(Boolean);
}

/** Whether a word of the line starts like `access-group` or `acl`, however the router shortens or spells the rest. */
export const mayNameAcl = (text: string): boolean => /\sacc|\sacl/.test(text);

const BY_WORDS = new Dialect([], true);

interface Unreadables {
  readonly byBlock: ReadonlyMap<string, readonly Unreadable[]>;
  readonly byOwner: ReadonlyMap<string, readonly Unreadable[]>;
}

/** Under Pulumi, each resource asks about the same text. */
const byText = new WeakMap<RunningConfig["lines"], Unreadables>();

/** The lines that look like QoS and were not read, and others that have some of our keywords or follow a line of QoS. */
function unreadablesOf({ lines, qosLines, keysByLine, surroundings }: RunningConfig): Unreadables {
  const known = byText.get(lines);
  if (known) return known;
  const mayBeInBlock = (text: string, index: number): boolean =>
    qosLines.has(lines[index - 1]?.number ?? 0) && !text.startsWith("!") && !isKnownOther(text);
  const others = lines.filter(
    ({ number, text }, index) => !qosLines.has(number) && (hasKeywordsOfOurs(text) || mayBeInBlock(text, index)),
  );
  const numbers = new Set([...(surroundings?.unread ?? []), ...others].map(({ number }) => number));
  // Indentation may be just what kept a line from being read.
  const placed = numbers.size > 0 ? placeLines({ keysByLine, lines: readLines(lines, BY_WORDS) }) : [];
  const all = placed
    .filter(({ number }) => numbers.has(number))
    .map((line): Unreadable => ({ line, suspect: new Suspect(line), owner: ownerOf(line.parent, { keysByLine }) }));
  const found = {
    byBlock: groupBy(all, ({ line }) => blockId(line.mode)),
    byOwner: groupBy(all, ({ owner }) => owner),
  };
  byText.set(lines, found);
  return found;
}

class ConflictFinder {
  constructor(
    private readonly running: RunningConfig,
    private readonly desired: QosConfig,
    private readonly byBlock: Unreadables["byBlock"],
    private readonly byOwner: Unreadables["byOwner"],
  ) {}

  lineAtRiskFrom(step: Step): PlacedLine | undefined {
    const typed = typedLines(step.commands);
    // Whether to remove a block that is known to have such a line was settled in the review.
    const isAtStake = (key: string): boolean => this.desired.objects.has(key) || !unreadLineOf(this.running, key);
    const inBlocks = step.keys.filter(isAtStake).flatMap((key) => this.byOwner.get(key) ?? []);
    const found =
      inBlocks.find((unreadable) => this.losesBlock(typed, unreadable)) ??
      typed.flatMap((line) => this.byBlock.get(line.blockId)?.find((other) => this.mayHit(step, line, other)) ?? [])[0];
    return found?.line;
  }

  /** An unreadable line that may set what we take to be at its default, since we found no line for it. */
  lineAgainst({ kind, key, value }: QosObject): PlacedLine | undefined {
    const inBlock = this.byOwner.get(key)?.find(({ line, suspect }) => {
      const shapes = shapesIn(blockOf(line.mode));
      const held = new Set(line.parent?.inner.map(({ text }) => fit(shapes[0]?.block, text)?.shape.line));
      return shapes.length === 0 || shapes.some((shape) => !held.has(shape.line) && suspect.resemblesShape(shape));
    });
    const spelledOut = kind.isDefault?.(value) ? kind.lineFor?.(value) : undefined;
    const typed = spelledOut && typedLines([spelledOut]).at(-1);
    const beside = this.byBlock
      .get(typed?.blockId ?? "")
      ?.find(({ suspect }) => typed?.fit && suspect.startsAs(typed.fit));
    return (inBlock ?? beside)?.line;
  }

  /** The object is one line to us and a block to the router, or its block is removed. */
  private losesBlock(typed: readonly TypedLine[], { line }: Unreadable): boolean {
    return blockOf(line.mode) === undefined || typed.some(({ isRemoval, fit }) => isRemoval && fit?.shape.line.opens);
  }

  private mayHit(step: Step, { isRemoval, fit: ours }: TypedLine, { line, suspect, owner }: Unreadable): boolean {
    if (isRemoval || !ours) return false;
    if (suspect.resembles(ours)) return true;
    if (this.passesInList(step, ours, line)) return true;
    // In the object's own block, any words may stand for a line that we find missing.
    const needsNumbers = ours.shape.template.slots.some(({ name }) => typeOf(name) === "number");
    const isOwnBlock = owner !== undefined && !isShared(ours.shape.block);
    return (
      isOwnBlock && (suspect.hasNumbers || !needsNumbers) && suspect.mayBeAbout(ours) && !this.hasReadable(line, ours)
    );
  }

  /** An ACL policer that is entered again goes to the end of its list, behind those that we cannot see. */
  private passesInList({ keys, commands }: Step, ours: Fit, { text }: PlacedLine): boolean {
    const direction = ours.shape.variant.chosen.direction ?? "input";
    if (!("acl" in ours.operands) || !mayNameAcl(text) || !text.includes(direction)) return false;
    const isListed = this.running.qos.pick(keys).some((object) => sequenceOf(object) !== undefined);
    return isListed && commands.some((command) => command.text?.startsWith("no "));
  }

  private hasReadable({ parent }: PlacedLine, ours: Fit): boolean {
    const held = parent?.inner.flatMap(({ text }) => fit(ours.shape.block, text) ?? []) ?? [];
    return held.some((line) => subjectId(line) === subjectId(ours));
  }
}

/** `declared` are looked at even where no step is about them. */
export function findConflicts(
  running: RunningConfig,
  desired: QosConfig,
  declared: readonly QosObject[] = [],
): Conflict[] {
  const { byBlock, byOwner } = unreadablesOf(running);
  if (byBlock.size === 0) return [];
  const finder = new ConflictFinder(running, desired, byBlock, byOwner);
  const ofSteps = plan(running.qos, desired).flatMap((step): Conflict[] => {
    const line = finder.lineAtRiskFrom(step);
    return line ? [{ line, keys: step.keys, step }] : [];
  });
  const known = new Set(ofSteps.flatMap(({ keys }) => keys));
  const ofObjects = declared.flatMap((object): Conflict[] => {
    const line = known.has(object.key) ? undefined : finder.lineAgainst(object);
    return line ? [{ line, keys: [object.key] }] : [];
  });
  return [...ofSteps, ...ofObjects];
}

/** `otherWays` completes the hint, since the command and Pulumi have different ones. */
export function describeConflict(
  { line, keys, step }: Conflict,
  otherWays = "Or remove the line by hand.",
): Diagnostic {
  const place = line.mode.length > 0 ? ` under ${quote(line.mode.join(" > "))}` : "";
  const risk = step
    ? `The step "${step.summary}" may overwrite or duplicate it.`
    : `So the ${keys.join()} may not be as declared.`;
  return {
    severity: "error",
    code: UNREADABLE_OBJECT,
    message: `The router has "${wordsWithin(line).join("; ")}"${place}, which cannot be read. ${risk}`,
    hint: `${LEARN_DIALECT} ${otherWays}`,
  };
}

export function refuseConflicts(running: RunningConfig, desired: QosConfig): void {
  const [first, ...others] = findConflicts(running, desired).map((conflict) => describeConflict(conflict));
  if (first) throw new NetironError(first.code, first.message, first.hint, undefined, others);
}
