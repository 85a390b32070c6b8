import { commandsOf } from "../commands/index.js";
import { SimulatorError, SpellingError } from "../errors.js";
import type { Position } from "../shell/syntax.js";
import { blockKinds } from "./block-kinds.js";
import { keywordsOf } from "./match.js";
import { takenSpellings, type Takes } from "./rule.js";
import { compileTemplate, isList, isOperand, type Part, type Template } from "./template.js";

/** A spelling that has been checked, ready to match. */
export interface Rule {
  readonly modes: readonly string[];
  readonly usual: Template;
  /** The router's line, or the header of its block. */
  readonly printed: Template;
  readonly body: readonly Template[];
  readonly extra: readonly Template[];
  readonly indent: number | undefined;
  readonly bodyIndent: number | undefined;
  readonly takes: Takes;
}

const KEYS = ["in", "usual", "printed", "extra", "indent", "bodyIndent", "takes"];
const MAX_INDENT = 16;

/** Checks and compiles the rules. They are `unknown`, since they may come from a user's file. */
export function compileSpellings(spellings: readonly unknown[]): Rule[] {
  return spellings.map(compileRule);
}

function compileRule(spelling: unknown, index: number): Rule {
  if (typeof spelling !== "object" || spelling === null || Array.isArray(spelling)) {
    throw new SpellingError(index, undefined, `${JSON.stringify(spelling)} is no rule. Give it "in" and "usual".`);
  }
  const fields = new Map<string, unknown>(Object.entries(spelling));
  const unknown = [...fields.keys()].find((key) => !KEYS.includes(key));
  if (unknown) throw new SpellingError(index, unknown, `"${unknown}" is no key of a rule. Use ${KEYS.join(", ")}.`);

  const field = <Result>(key: string, read: (value: unknown) => Result): Result => {
    const value = fields.get(key);
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof SimulatorError)) throw error;
      const shown = value === undefined ? "is missing, and" : `is ${JSON.stringify(value)}, which`;
      throw new SpellingError(index, key, `"${key}" ${shown} ${error.message}.`);
    }
  };
  const modes = field("in", readModes);
  const usual = field("usual", (value) => readUsual(value, modes));
  const [printed = usual, ...body] = field("printed", (value) =>
    value === undefined ? [] : readPrinted(value, usual),
  );
  return {
    modes,
    usual,
    printed,
    body,
    extra: field("extra", (value) =>
      value === undefined ? [] : linesOf(value).map((line) => compileTemplate(line, usual)),
    ),
    indent: field("indent", readIndent),
    bodyIndent: field("bodyIndent", readIndent),
    takes: field("takes", readTakes),
  };
}

function linesOf(value: unknown): string[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (items.length > 0 && items.every((item) => typeof item === "string")) return items;
  throw new SimulatorError("must be a line or a list of lines. In YAML, quote a line that starts with { or [");
}

function readModes(value: unknown): string[] {
  const kinds: unknown[] = Array.isArray(value) && value.length > 0 ? value : [value];
  return kinds.flatMap((kind) => {
    const modes = Object.entries(blockKinds).find(([name]) => name === kind)?.[1];
    if (modes) return modes;
    throw new SimulatorError(`must be one or more of ${Object.keys(blockKinds).join(", ")}`);
  });
}

function readUsual(value: unknown, modes: readonly string[]): Template {
  if (typeof value !== "string") throw new SimulatorError('must be one line, such as "qos shaper {rate}"');
  const usual = compileTemplate(value);
  const starts = (["chassis", "fixed"] as const).flatMap((family) =>
    modes.flatMap((name) => commandsOf(family).starts({ name, subject: "", label: name })),
  );
  if (usual.variants.some((parts) => isCommand(parts, starts))) return usual;
  throw new SimulatorError(
    "is no line of the simulator in that block. Copy one from show running-config, and write a name as {name:word}",
  );
}

/** Whether the simulator has a command of this shape. A misspelt rule would otherwise silently match nothing. */
function isCommand(parts: readonly Part[], starts: readonly Position<unknown>[]): boolean {
  let reached: readonly Position<unknown>[] = [];
  let next = starts;
  for (const part of parts) {
    const here = new Set(next.filter((position) => canStandAt(part, position)));
    if (isOperand(part) && isList(part)) {
      for (const position of here) for (const later of position.next) if (canStandAt(part, later)) here.add(later);
    }
    reached = [...here];
    next = reached.flatMap((position) => position.next);
  }
  return reached.some(({ endsCommand }) => endsCommand);
}

function canStandAt(part: Part, { token }: Position<unknown>): boolean {
  const keywords = keywordsOf(part);
  if (keywords.length > 0) {
    if (token.kind === "keyword") return keywords.includes(token.keyword);
    return token.kind !== "number" || keywords.some((keyword) => /^\d+$/.test(keyword));
  }
  if (isOperand(part) && (part.type === "word" || part.type === "text")) return true;
  // A number in a word's place is most often a name whose type was left out.
  return token.kind === "keyword" ? /^\d+$/.test(token.keyword) : token.kind === "number";
}

function readPrinted(value: unknown, usual: Template): Template[] {
  const templates = linesOf(value).map((line) => compileTemplate(line, usual));
  const shown = templates.flatMap(({ operands }) => operands.map(({ name }) => name));
  const lost = usual.operands.find(({ name }) => !shown.includes(name));
  if (lost && usual.variants[0]?.[0] !== "no") {
    throw new SimulatorError(`lacks {${lost.name}}. Only a rule for a "no" line may leave an operand out`);
  }
  return templates;
}

function readIndent(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_INDENT) return value;
  throw new SimulatorError(`must be a number of spaces from 0 to ${MAX_INDENT}`);
}

function readTakes(value: unknown = "both"): Takes {
  const takes = takenSpellings.find((known) => known === value);
  if (takes) return takes;
  throw new SimulatorError(`must be one of ${takenSpellings.join(", ")}`);
}
