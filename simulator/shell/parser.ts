import { incompleteCommand, invalidInput, Refusal } from "../errors.js";
import { Arguments, type Capture } from "./arguments.js";
import type { Position, Token } from "./syntax.js";

export interface Match<Owner> {
  readonly owner: Owner;
  readonly args: Arguments;
}

export interface Mismatch {
  /** How many words were understood. If a line fails in several modes, the error that got furthest is shown. */
  readonly progress: number;
  /** Built on demand, since after most mismatches the line is just tried in the next mode. */
  readonly refusal: () => Refusal;
}

/** One way of reading the words so far. */
interface Reading<Owner> {
  readonly at: Position<Owner> | undefined;
  readonly next: readonly Position<Owner>[];
  /** The latest word, with a link to the reading before it. An array would have to be copied for each word. */
  readonly capture?: Capture;
  readonly earlier?: Reading<Owner>;
}

function capturesOf<Owner>(last: Reading<Owner> | undefined): Capture[] {
  const captures: Capture[] = [];
  for (let reading = last; reading?.capture; reading = reading.earlier) captures.push(reading.capture);
  return captures.reverse();
}

export function parse<Owner>(starts: readonly Position<Owner>[], line: string): Match<Owner> | Mismatch {
  const readings = read(starts, line);
  if ("refusal" in readings) return readings;
  const complete = readings.find(({ at }) => at?.endsCommand);
  if (complete?.at) return { owner: complete.at.owner, args: new Arguments(capturesOf(complete)) };
  return { progress: capturesOf(readings[0]).length, refusal: incompleteCommand };
}

/** What may follow a partly typed line, if it makes sense so far. */
export function continuations<Owner>(
  starts: readonly Position<Owner>[],
  line: string,
): { tokens: Token[]; complete: boolean } {
  const readings = read(starts, line);
  if ("refusal" in readings) return { tokens: [], complete: false };
  return {
    tokens: readings.flatMap(({ next }) => next.map(({ token }) => token)),
    complete: readings.some(({ at }) => at?.endsCommand),
  };
}

function read<Owner>(starts: readonly Position<Owner>[], line: string): Reading<Owner>[] | Mismatch {
  let readings: Reading<Owner>[] = [{ at: undefined, next: starts }];
  let progress = 0;
  let rest = line.trim();
  for (const word of rest.match(/"[^"]*"(?=\s|$)|\S+/g) ?? []) {
    const advanced = advance(readings, word, rest);
    if (typeof advanced === "function") return { progress, refusal: advanced };
    readings = advanced;
    if (readings[0]?.at?.token.kind === "text") break;
    rest = rest.slice(word.length).trimStart();
    progress += 1;
  }
  return readings;
}

function advance<Owner>(
  readings: readonly Reading<Owner>[],
  word: string,
  rest: string,
): Reading<Owner>[] | Mismatch["refusal"] {
  const take = (valueOf: (token: Token) => string | undefined): Reading<Owner>[] => {
    const taken: Reading<Owner>[] = [];
    for (const earlier of readings) {
      for (const at of earlier.next) {
        const value = valueOf(at.token);
        if (value !== undefined) taken.push({ at, next: at.next, capture: [at.token.name, value], earlier });
      }
    }
    return taken;
  };
  const lower = word.toLowerCase();

  const keywords = (fits: (keyword: string) => boolean): Reading<Owner>[] =>
    take((token) => (token.kind === "keyword" && fits(token.keyword.toLowerCase()) ? token.keyword : undefined));

  const exact = keywords((keyword) => keyword === lower);
  if (exact.length > 0) return exact;

  const operands = take((token) => operandValue(token, word, rest));
  const short = keywords((keyword) => keyword.startsWith(lower));
  const meanings = new Set(short.map(({ capture }) => capture?.[1]));
  // An operand wins over an abbreviation, so "policy-map m" names a map. Only in "policy-map m tv" is m "multicast".
  if (meanings.size === 1) return [...operands, ...short];
  if (operands.length > 0) return operands;
  if (meanings.size > 1) return () => new Refusal(`Ambiguous input -> ${rest}`);

  return () => {
    const range = readings.flatMap(({ next }) => next).find(({ token }) => token.kind === "number")?.token;
    if (range?.kind !== "number" || !/^\d+$/.test(word)) return invalidInput(rest);
    return new Refusal(`Error - ${word} not between ${range.min} and ${range.max}`);
  };
}

function operandValue(token: Token, word: string, rest: string): string | undefined {
  switch (token.kind) {
    case "keyword":
      return undefined;
    case "word":
      return word;
    case "text":
      return rest;
    case "port":
      return /^\d{1,3}\/\d{1,3}$/.test(word) ? word.split("/").map(Number).join("/") : undefined;
    case "number": {
      const digits = token.percent ? word.replace(/%$/, "") : word;
      const value = Number(digits);
      return /^\d+$/.test(digits) && value >= token.min && value <= token.max ? String(value) : undefined;
    }
  }
}
