import type { Sample } from "../../config/dialect/infer.js";
import type { IndentedLine } from "../../config/dialect/read-lines.js";
import { blockOf, type Fit, fitsAlong, isShared, sharedBlockOpenedBy } from "../../config/dialect/shapes.js";
import type { Mode } from "../../model/command.js";
import type { Effect, Observation } from "./observe.js";
import { isBlank, parentOf, textChange } from "./text-change.js";

/**
 * The text that may stand for one typed line. Which lines belong to it is not always plain, so there are several
 * cuts, the likeliest first. Samples of one `cut` are inferred from together.
 */
export interface LineSample extends Sample, Pick<Fit, "shape" | "isNegated"> {
  readonly cut: string;
}

type Cut = readonly [name: string, lines: readonly IndentedLine[]];

/** The most lines of defaults that a router is likely to print along with one typed line. */
const MOST_EXTRA_LINES = 3;

const linesAt = (lines: readonly IndentedLine[], indexes: readonly (number | undefined)[]): IndentedLine[] =>
  indexes.flatMap((index) => (index === undefined ? [] : (lines[index] ?? [])));

function samplesOf({ shape, operands, isNegated }: Fit, cuts: readonly Cut[]): LineSample[] {
  return cuts
    .filter(([, lines]) => lines.length > 0)
    .map(([cut, lines]) => {
      const printed = lines.map(({ indent, text }) => " ".repeat(indent) + text).join("\n");
      // One entry covers a line and its `no`, where the router prints that word too.
      const isPlainNo = isNegated && /^ *no /.test(printed);
      return {
        shape,
        operands,
        cut,
        isNegated: isNegated && !isPlainNo,
        printed: isPlainNo ? printed.replace("no ", "") : printed,
      };
    });
}

/** A header comes with the defaults of its block, which may be lines of ours or part of its own spelling. */
function headerCuts(lines: readonly IndentedLine[]): Cut[] {
  return lines.map((_, index) => [`first ${index + 1}`, lines.slice(0, index + 1)]);
}

/**
 * The cuts for a line that changes only part of a block, since it joins the block or precedes a default that was there.
 */
function lineCuts(after: readonly IndentedLine[], own: readonly number[], mayGoOn: boolean): Cut[] {
  const [first = 0, last = 0] = [own[0], own.at(-1)];
  const lines = linesAt(after, own);
  const header = linesAt(after, [parentOf(after, first)]);
  const next = after.slice(last + 1, last + 1 + (mayGoOn ? MOST_EXTRA_LINES : 0));
  const following = next.filter((_, index) => !next.slice(0, index + 1).some(isBlank));
  return [
    ["new", lines],
    ["with header", [...header, ...lines]],
    ...following.map((_, index): Cut => [`and ${index + 1} more`, [...lines, ...following.slice(0, index + 1)]]),
  ];
}

/** A port has no block until it has a line, and a VRF may put ours into an address family. */
function isSharedHeader({ text }: IndentedLine, mode: Mode): boolean {
  const block = blockOf(mode);
  if (!isShared(block)) return false;
  return mode.includes(text) || text.startsWith("exit-") || sharedBlockOpenedBy(block, text) !== undefined;
}

/** `unseen` are the headers that were entered without being printed: they come with the first line under them. */
function samplesIn({ command, before, after }: Effect, found: Fit, unseen: readonly Fit[]): LineSample[] {
  const { inserted, removed } = textChange(before, after);
  const fresh = inserted.filter((index) => !linesAt(after, [index]).some((line) => isSharedHeader(line, command.mode)));
  const mayGoOn = removed.length > 0 || (found.shape.block !== "top" && !isShared(found.shape.block));
  const ofOwn = (own: readonly number[], prefix = ""): LineSample[] => {
    const cuts = found.shape.line.opens ? headerCuts(linesAt(after, own)) : lineCuts(after, own, mayGoOn);
    return own.length > 0
      ? samplesOf(
          found,
          cuts.map(([name, lines]) => [prefix + name, lines]),
        )
      : [];
  };
  const header = unseen.at(-1);
  if (!header) return ofOwn(fresh);

  const splits = fresh.slice(1).map((_, index) => index + 1);
  const headerSamples = samplesOf(header, [
    ...headerCuts(linesAt(after, fresh.slice(0, -1))),
    ["above", linesAt(after, [parentOf(after, fresh[0] ?? 0)])],
  ]);
  const ownSamples = splits.flatMap((split) => ofOwn(fresh.slice(split), split === 1 ? "" : `after ${split}, `));
  return [...headerSamples, ...ownSamples, ...ofOwn(fresh, splits.length === 0 ? "" : "all, ")];
}

/** A setting of a whole traffic manager is printed on each of its ports. */
function onOwnPort(effect: Effect): Effect {
  const [header = ""] = effect.command.mode;
  if (!header.startsWith("interface ethernet ")) return effect;
  const blockIn = (lines: Effect["after"]): Effect["after"] => {
    const from = lines.findIndex(({ text }) => text === header);
    const to = lines.findIndex((line, index) => index > from && (isBlank(line) || line.text.startsWith("interface ")));
    return from === -1 ? [] : lines.slice(from, to === -1 ? undefined : to);
  };
  const own = { ...effect, before: blockIn(effect.before), after: blockIn(effect.after) };
  return textChange(own.before, own.after).inserted.some((index) => index > 0) ? own : effect;
}

export interface Evidence {
  readonly samples: readonly LineSample[];
  /** Lines that were taken and changed nothing: the router hides them, or had shown them as a default. */
  readonly silent: readonly Fit[];
  /** The text that a line replaced, cut in the same ways. It shows how the router prints such a default. */
  readonly replaced: readonly LineSample[];
}

export function evidenceIn({ effects }: Observation): Evidence {
  const [samples, silent, replaced]: [LineSample[], Fit[], LineSample[]] = [[], [], []];
  let unseen: Fit[] = [];
  for (const effect of effects.map(onOwnPort)) {
    const { command, before, after } = effect;
    const found = fitsAlong(command).at(-1);
    if (!found) continue;
    const gone = textChange(after, before).inserted;
    if (gone.length > 0) replaced.push(...samplesOf(found, lineCuts(before, gone, true)));
    const { inserted, removed } = textChange(before, after);
    // A router may print a header in one way while its block is empty, and in another once it has a line.
    const header = command.text === undefined ? undefined : fitsAlong(command).at(-2);
    if (header && removed.some(({ text }) => text === command.mode.at(-1))) unseen = [header];
    if (inserted.length > 0) {
      samples.push(...samplesIn(effect, found, unseen));
      unseen = [];
    } else if (command.text !== undefined) silent.push(found);
    else if (!after.some(({ text }) => text === command.mode.at(-1))) unseen.push(found);
  }
  return { samples, silent, replaced };
}
