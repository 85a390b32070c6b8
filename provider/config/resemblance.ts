import { typeOf } from "./dialect/operands.js";
import { ourLines } from "./dialect/our-lines.js";
import { type Fit, type Shape, shapesIn } from "./dialect/shapes.js";
import { Template } from "./dialect/template.js";
import { resolve } from "./dialect/variants.js";
import type { PlacedLine } from "./config-diff.js";
import { looksLikeQos } from "./unread-line.js";

// Guesses what a line that we cannot read is about, from the keywords that it shares with ours.

/** Lines of ports, VLANs and the router as a whole that are known to be something else than QoS. */
const NOT_QOS =
  /^(no )?(port-name|description|enable|disable|ip|ipv6|mac|access-list|permit|deny|remark|sequence|neighbor|interface|vlan \d+|(un)?tagged|router-interface|router|spanning-tree|rstp|mstp|loop-detection|route-only|sflow|speed-duplex|gig-default|(priority-)?flow-control|link-\S+|lacp-\S+|lldp|fdp|cdp|isis|mpls|bfd|vrf|rd|route-target|address-family|exit-\S+|snmp-server|hostname|username|logging|ver|end|dot1x\S*|port|module|lag|load-interval|optical-monitor|mon(itor)?)( |$)/i;

export const isKnownOther = (text: string): boolean =>
  NOT_QOS.test(text) && !looksLikeQos(text) && !/^(enable|snmp-server) .*\bqos\b/.test(text);

/** A line that has one of these words while ours does not is about other traffic, however similar the rest is. */
const OTHER_TRAFFIC = /^(broadcast|unknown-unicast|multicast|inner-vlan\S*|rcv-\S+|\S+-to-cpu)$/;

const STEM_LETTERS = 4;
/** The score of a keyword, by how closely a word of the line matches it. */
const WEIGHTS = { same: 1, shortened: 0.75, related: 0.5, none: 0 };

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replaceAll("_", "-")
    .split(/[\s=,"]+/);
const consonantsOf = (part: string): string => part.replace(/(?!^)[aeiou]/g, "");

/** As `in` is to `input`, `schdlr` to `scheduler`, and `mcast` to `multicast`. */
function isShortPart(short: string, part: string): boolean {
  if (short.length < 2 || short[0] !== part[0]) return short === part;
  const isEnding = short.length > STEM_LETTERS && part.endsWith(short.slice(1));
  return part.startsWith(short) || short === consonantsOf(part) || isEnding;
}

/** Whether `word` shortens each part of the keyword, or is its initials, as `dp` is for `drop-precedence`. */
function isShortFor(word: string, keyword: string): boolean {
  if (word[0] !== keyword[0]) return false;
  const [shorts, parts] = [word.split("-"), keyword.split("-")];
  if (shorts.length === parts.length) return shorts.every((short, index) => isShortPart(short, parts[index] ?? ""));
  return word === parts.map(([initial]) => initial).join("") || word === parts.join("");
}

/** Equal for `shaping` and `shaper`, and for `vlan` and `vlan-id`. */
const stemOf = (word: string): string => word.slice(0, STEM_LETTERS);

function weightOf(keyword: string, words: readonly string[]): number {
  if (words.includes(keyword)) return WEIGHTS.same;
  const isSplit = ` ${words.join(" ")} `.includes(` ${keyword.replaceAll("-", " ")} `);
  if (isSplit || words.some((word) => isShortFor(word, keyword))) return WEIGHTS.shortened;
  const isJoined = `-${words.join("-")}-`.includes(`-${keyword}-`);
  return isJoined || words.some((word) => stemOf(word) === stemOf(keyword)) ? WEIGHTS.related : WEIGHTS.none;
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

/** A quick filter, so that few lines need the slow comparison of a `Suspect`. */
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

/** A line that we cannot read, and that may be one of ours in another spelling. */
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
    return (
      (isConvincing(score) || (hasName && score.found > 0 && score.found >= score.missing)) && this.mayBeAbout(ours)
    );
  }

  /** Like `resembles`, but for any line of this shape, whatever its values. */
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

  /** Whether it names the VLAN, queue or map that our line does. */
  hasOperandsOf({ shape, operands }: Fit): boolean {
    return subjectOf(shape).slots.every(({ name }) => this.hasAnyOf(operands[name] ?? ""));
  }

  private hasAnyOf(values: string): boolean {
    return /^\d+$/.test(values) ? this.atoms.has(values) : wordsOf(values).some((word) => this.has(word));
  }

  /** Whether it has every value of our line as we sent it. */
  carries({ operands }: Fit): boolean {
    return Object.values(operands).every((values) => this.hasAnyOf(values));
  }

  /** Whether it has every keyword of our line's subject, letter for letter. */
  startsAs(ours: Fit): boolean {
    return this.score(ours.shape).found === subjectOf(ours.shape).keywords.length && this.mayBeAbout(ours);
  }

  private isMoreLikeAnother(shape: Shape): boolean {
    const own = this.score(shape);
    const isBetter = ({ found, missing }: Score): boolean =>
      found > own.found && (missing === 0 || missing < own.missing);
    const isForeign = (word: string): boolean => OTHER_TRAFFIC.test(word) && !shape.template.text.includes(word);
    const known =
      this.outdone.get(shape) ??
      (this.words.some(isForeign) || shapesIn(shape.block).some((other) => isBetter(this.score(other))));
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
