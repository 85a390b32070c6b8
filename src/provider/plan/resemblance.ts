import { typeOf } from "../dialect/operands.js";
import { ourLines } from "../dialect/our-lines.js";
import { type Fit, type Shape, shapesIn } from "../dialect/shapes.js";
import { Template } from "../dialect/template.js";
import { resolve } from "../dialect/variants.js";
import type { PlacedLine } from "./config-diff.js";
import { looksLikeQos } from "./unread-line.js";

// Guesses what a line that we cannot read is about, from the keywords that it shares with ours.

/** Lines of ports, VLANs and the router as a whole that are known to be something else than QoS. */
const NOT_QOS =
  /^(no )?(port-name|description|enable|disable|ip|ipv6|mac|access-list|permit|deny|remark|sequence|neighbor|interface|vlan|(un)?tagged|router-interface|router|spanning-tree|rstp|mstp|loop-detection|route-only|sflow|speed-duplex|gig-default|(priority-)?flow-control|link-\S+|lacp-\S+|lldp|fdp|cdp|isis|mpls|bfd|vrf|rd|route-target|address-family|exit-\S+|snmp-server|hostname|username|logging|ver|module|lag|load-interval|optical-monitor|mon(itor)?)( |$)/i;

export const isKnownOther = (text: string): boolean => NOT_QOS.test(text) && !looksLikeQos(text);

const STEM_LETTERS = 4;
/** What a keyword counts for, by what the line has of it. */
const WEIGHTS = { same: 1, shortened: 0.75, related: 0.5, none: 0 };

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replaceAll("_", "-")
    .split(/[\s=,"]+/);
const stemsOf = (word: string): string[] =>
  word.split("-").flatMap((part) => (part.length >= STEM_LETTERS ? part.slice(0, STEM_LETTERS) : []));

/** As `in` is to `input`, `dp` to `drop-precedence`, and `mcast` to `multicast`. */
function isShortFor(word: string, keyword: string): boolean {
  if (word.length < 2 || word[0] !== keyword[0]) return false;
  if (word.length === 2) return keyword.startsWith(word) || word === keyword.replace(/([^-])[^-]*-?/g, "$1");
  let place = 0;
  return word.split("").every((letter) => (place = keyword.indexOf(letter, place) + 1) > 0);
}

function weightOf(keyword: string, words: readonly string[]): number {
  if (words.includes(keyword)) return WEIGHTS.same;
  if (words.some((word) => isShortFor(word, keyword) || word.startsWith(`${keyword}-`))) return WEIGHTS.shortened;
  const stems = stemsOf(keyword);
  return words.some((word) => stemsOf(word).some((stem) => stems.includes(stem))) ? WEIGHTS.related : WEIGHTS.none;
}

const subjects = new WeakMap<Shape, Template>();

function subjectOf(shape: Shape): Template {
  const subject = subjects.get(shape) ?? new Template(resolve(shape.line.subject, shape.variant));
  subjects.set(shape, subject);
  return subject;
}

/** Equal for two of our lines in one block that set the same thing. */
export const subjectId = ({ shape, operands }: Fit): string => subjectOf(shape).fill(operands);

interface Score {
  readonly found: number;
  readonly missing: number;
}

const isConvincing = ({ found, missing }: Score): boolean => found > Math.max(missing, WEIGHTS.related);

let ourKeywords: { readonly all: ReadonlySet<string>; readonly first: readonly string[] } | undefined;

/** A quick test that spares most of a configuration the closer look. */
export function hasKeywordsOfOurs(text: string): boolean {
  if (isKnownOther(text)) return false;
  const { all, first } = (ourKeywords ??= {
    all: new Set([...ourLines.flatMap(({ template }) => template.split(/[\s[\]]+/)), "input", "output"]),
    first: [...new Set(ourLines.flatMap(({ subject }) => /^[a-z-]+/.exec(subject) ?? []))],
  });
  const [start = "", ...rest] = wordsOf(text);
  const startsAlike = first.some((keyword) => start === keyword || isShortFor(start, keyword));
  return startsAlike || rest.filter((word) => all.has(word)).length >= 2;
}

export function wordsWithin({ printed, inner }: PlacedLine): string[] {
  return [...printed, ...inner.flatMap(wordsWithin)];
}

export class Suspect {
  private readonly words: readonly string[];
  private readonly atoms: ReadonlySet<string>;
  readonly hasNumbers: boolean;
  private readonly scores = new Map<Shape, Score>();
  private readonly outdone = new Map<Shape, boolean>();

  /** The router may print one line of ours as a block, so the lines under this one count too. */
  constructor(line: PlacedLine) {
    const text = [line.text, ...line.inner.flatMap(wordsWithin)].join(" ");
    this.words = wordsOf(text);
    const numbers = text.match(/\d+/g) ?? [];
    this.atoms = new Set([...this.words, ...numbers]);
    this.hasNumbers = numbers.length > 0;
  }

  /** Whether it has most keywords of our line's subject, and nothing shows that it is about another. */
  resembles(ours: Fit): boolean {
    const score = this.score(ours.shape);
    const hasName = subjectOf(ours.shape).slots.some(({ name }) => typeOf(name) === "word");
    return (isConvincing(score) || (hasName && score.found === score.missing)) && this.mayBeAbout(ours);
  }

  /** The same for any line of that shape. */
  resemblesShape(shape: Shape): boolean {
    return isConvincing(this.score(shape)) && !this.isMoreLikeAnother(shape);
  }

  /** Whether it names the same VLAN, queue or map as our line, and is not more like another of ours. */
  mayBeAbout(ours: Fit): boolean {
    return this.hasOperandsOf(ours) && !this.isMoreLikeAnother(ours.shape);
  }

  /** A name may also have been joined to a keyword. */
  private has(operand: string): boolean {
    return this.atoms.has(operand) || (/\D/.test(operand) && this.words[0]?.endsWith(`-${operand}`) === true);
  }

  private hasOperandsOf({ shape, operands }: Fit): boolean {
    return subjectOf(shape).slots.every(({ name }) => wordsOf(operands[name] ?? "").some((word) => this.has(word)));
  }

  private isMoreLikeAnother(shape: Shape): boolean {
    const own = this.score(shape);
    const isBetter = ({ found, missing }: Score): boolean =>
      found > own.found && (missing === 0 || missing < own.missing);
    const known = this.outdone.get(shape) ?? shapesIn(shape.block).some((other) => isBetter(this.score(other)));
    this.outdone.set(shape, known);
    return known;
  }

  private score(shape: Shape): Score {
    const known = this.scores.get(shape);
    if (known) return known;
    const weights = subjectOf(shape).keywords.map((keyword) => weightOf(keyword, this.words));
    const found = weights.reduce((sum, weight) => sum + weight, 0);
    const score = { found, missing: weights.filter((weight) => weight === 0).length };
    this.scores.set(shape, score);
    return score;
  }
}
