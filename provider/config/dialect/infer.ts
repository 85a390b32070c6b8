import { figures } from "../../../schema/resources/limits.js";
import { typeOf } from "./operands.js";
import type { Shape } from "./shapes.js";
import { formatSlot, type Operands, type Slot, Template, tidy } from "./template.js";

/** What a router printed for a line that it was sent. */
export interface Sample {
  readonly operands: Operands;
  /** One line, or several. Those of a block are indented. */
  readonly printed: string;
}

/** The ratios between likely units: bits, bytes, their thousands and their powers of two. */
const FACTORS = [8, 125, 1000, 1024, 8000, 8192, 1e6, 2 ** 20, 8e6, 2 ** 23, 1e9, 64, 100, 128, 256, 512, 1e4, 1e5];
/**
 * A single value that is off by one of these factors proves no unit: it may have been capped, or changed by someone.
 */
const SMALL_FACTORS = [2, 4, 5, 10, 16, 32];

const scalesOf = (factors: readonly number[]): Pick<Slot, "times" | "per">[] => [
  { times: 1, per: 1 },
  ...factors.map((per) => ({ times: 1, per })),
  ...factors.map((times) => ({ times, per: 1 })),
];

/** How far a router may round a value. A larger tolerance would confuse 1000 with 1024. */
const ROUNDING = 0.01;
/** A tiny cost for dropped digits, so that an exact match wins: 20 is read as 20000/1000 rather than 20000/1024. */
const DROPPED_DIGITS = 1e-9;
/** Wider tolerances by factor, for a rough reading. Rounding can move a low rate far, but never a thousandfold. */
const COARSE_ROUNDING: Partial<Record<number, number>> = { 1: 0.6, 8: 0.1, 1000: 0.6, 1e6: 0.6 };
const LOWEST_RATE = 1000;
const NUMBER = "\0";

/** A printed text with its names and lists as operands, and its numbers taken out. */
interface Skeleton {
  readonly text: string;
  readonly numbers: readonly number[];
}

/** One reading of a printed number. */
interface Explanation {
  readonly place: number;
  readonly slot: Omit<Slot, "separator">;
  /** The reading with the lowest cost is the likeliest. */
  readonly cost: number;
  /** The number followed the operand through several values, so it is not a default that happens to be equal. */
  readonly isCertain: boolean;
}

function withOperand(text: string, name: string, value: string, mayRepeat: boolean): string | undefined {
  for (const separator of typeOf(name) === "list" ? [",", " "] : [" "]) {
    const written = value.replaceAll(" ", separator).replace(/[.+]/g, "\\$&");
    const pieces = text.split(new RegExp(`(?<![^\\s"=:(])${written}(?![^\\s",;)])`));
    if (pieces.length === 2 || (pieces.length > 2 && mayRepeat))
      return pieces.join(formatSlot({ name, separator: value.includes(" ") ? separator : " " }));
  }
  return undefined;
}

function skeletonOf({ template }: Shape, { operands, printed }: Sample): Skeleton | undefined {
  let text: string | undefined = /[{}[\]]/.test(printed) ? undefined : tidy(printed);
  for (const { name } of template.slots) {
    const value = operands[name] ?? "";
    // A name may be printed twice. A number or a keyword that appears twice means two different things.
    const mayRepeat = /[a-z]/i.test(value) && !template.keywords.includes(value);
    if (text !== undefined && typeOf(name) !== "number") text = withOperand(text, name, value, mayRepeat);
  }
  const numbers: number[] = [];
  const takeOut = (digits: string): string => (numbers.push(Number(digits)), NUMBER);
  // The 6 of `ipv6` is no operand.
  const bare = text?.replace(/\S+/g, (word) => (/^ipv[46]$/.test(word) ? word : word.replace(/\d+/g, takeOut)));
  return bare === undefined ? undefined : { text: bare, numbers };
}

/** How far the printed numbers are from the sent ones at this scale. Dropped digits do not count. */
function errorOf(sent: readonly number[], printed: readonly number[], times: number, per: number): number {
  const errors = sent.map((value, index) => {
    const [expected, found = 0] = [(value * times) / per, printed[index]];
    if (found === expected) return found === 0 && times !== per ? Infinity : 0;
    // Below 10, a difference of one is too large to be dropped digits.
    return Math.abs(found - expected) < 1 && found >= 10 ? DROPPED_DIGITS : Math.abs(found - expected) / expected;
  });
  return Math.max(...errors);
}

const wordBefore = (text: string, index: number): string | undefined => /(\S+) \S*$/.exec(text.slice(0, index))?.[1];

function explanationsOf(
  name: string,
  shape: Shape,
  samples: readonly Sample[],
  all: readonly Skeleton[],
  isRough: boolean,
): Explanation[] {
  const sent = samples.map(({ operands }) => Number(operands[name]));
  const keyword = wordBefore(shape.template.text, shape.template.text.indexOf(`{${name}}`));
  const text = all[0]?.text ?? "";
  const policerStep = figures.policerStep.value;
  return [...text.matchAll(new RegExp(NUMBER, "g"))].flatMap(({ index }, place) => {
    const printed = all.map(({ numbers }) => numbers[place] ?? 0);
    const hasMoved = wordBefore(text, index) !== keyword;
    return scalesOf(new Set(printed).size > 1 ? [...FACTORS, ...SMALL_FACTORS] : FACTORS).flatMap(({ times, per }) => {
      const error = errorOf(sent, printed, times, per);
      const mayBeCoarse = isRough && sent.every((value) => value >= LOWEST_RATE);
      if (!(error <= ((mayBeCoarse && COARSE_ROUNDING[times * per]) || ROUNDING))) return [];
      const isOnStep = per > 1 && 2 * per < policerStep && sent.every((value) => value % policerStep === 0);
      const step = isOnStep && policerStep % per !== 0 ? policerStep : undefined;
      const cost = error + (times === per ? 0 : 2) + (hasMoved ? 1 : 0);
      return { place, slot: { name, times, per, step }, cost, isCertain: error === 0 && new Set(sent).size > 1 };
    });
  });
}

/** The reading of each printed number, by its place. Undefined if an operand is not printed, or two readings tie. */
function assign(names: readonly string[], explanations: readonly Explanation[]): Map<number, Explanation> | undefined {
  const assigned = new Map<number, Explanation>();
  let open = explanations.toSorted((left, right) => left.cost - right.cost);
  for (let best; (best = open[0]);) {
    const { place, slot, cost, isCertain } = best;
    const repeats = (other: Explanation): boolean =>
      isCertain && other.isCertain && other.slot.times === other.slot.per;
    const clashes = (other: Explanation): boolean =>
      other.place === place || (other.slot.name === slot.name && !repeats(other));
    if (open.some((other) => other !== open[0] && clashes(other) && other.cost === cost)) return undefined;
    assigned.set(place, best);
    open = open.filter((other) => !clashes(other));
  }
  return new Set([...assigned.values()].map(({ slot }) => slot.name)).size === names.length ? assigned : undefined;
}

/** Equal for samples that differ in their operands alone. Undefined if a name or a list is not printed. */
export function outlineOf(shape: Shape, sample: Sample): string | undefined {
  return skeletonOf(shape, sample)?.text.replace(",}", "}");
}

/** The one template that gives every sample, if there is just one. */
export function inferTemplate(shape: Shape, samples: readonly Sample[], isRough = false): Template | undefined {
  const skeletons = samples.flatMap((sample) => skeletonOf(shape, sample) ?? []);
  // Prefer a sample with a list of several values, since only that shows the separator.
  const first = skeletons.find(({ text }) => text.includes(",}")) ?? skeletons[0];
  const isAlike = ({ text }: Skeleton): boolean => text.replace(",}", "}") === first?.text.replace(",}", "}");
  if (!first || skeletons.length < samples.length || !skeletons.every(isAlike)) return undefined;

  const names = shape.template.slots.map(({ name }) => name).filter((name) => typeOf(name) === "number");
  const assigned = assign(
    names,
    names.flatMap((name) => explanationsOf(name, shape, samples, skeletons, isRough)),
  );
  const isSettled = (value: number, place: number): boolean =>
    assigned?.has(place) === true || skeletons.every(({ numbers }) => numbers[place] === value);
  if (!assigned || !first.numbers.every(isSettled)) return undefined;

  const written = first.numbers.map((value, place) => {
    const slot = assigned.get(place)?.slot;
    return slot ? formatSlot(slot) : String(value);
  });
  let place = 0;
  return new Template(first.text.replaceAll(NUMBER, () => written[place++] ?? ""));
}
