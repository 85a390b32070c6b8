import { type FieldPath, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { DialectFile, SpellingSpec } from "../../../schema/policy/dialect-spec.js";
import { closest } from "../../../schema/diagnostics/suggest.js";
import { isSafeToType } from "../../model/command.js";
import { Dialect, type Spelling } from "./dialect.js";
import { ourLines } from "./our-lines.js";
import { allShapes, opposite, type Shape } from "./shapes.js";
import { Template, TemplateError, tidy } from "./template.js";
import { optionalPartsIn, partsOf, resolve, type Variant, variantsOf } from "./variants.js";

export interface DialectProblem {
  readonly path: FieldPath;
  readonly message: string;
  readonly hint: string;
}

/** More than any line of ours has. Each doubles the number of variants. */
const MOST_OPTIONAL_PARTS = 8;

/** These would leave the mode that the next line expects, or act beyond the configuration. */
const NOT_CONFIGURATION = /^ ?(exit|end|quit|logout|wr\w*|reload|erase|boot|copy|clear|delete|format)( |$)/im;

type Key = keyof SpellingSpec;

class EntryError extends TemplateError {
  constructor(
    readonly key: Key,
    message: string,
    hint: string,
  ) {
    super(message, hint);
  }
}

function at<Result>(key: Key, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof TemplateError ? new EntryError(key, error.message, error.hint) : error;
  }
}

function unknownLine(ours: string): TemplateError {
  const known = [...ourLines.map(({ template }) => template), ...allShapes().map(({ template }) => template.text)];
  const meant = closest(ours, known);
  const hint = meant
    ? `Did you mean "${meant}"?`
    : "Copy it from docs/reference/dialect-lines.md, with its operands' names.";
  return new TemplateError(`${quote(ours)} is not one of our lines.`, hint);
}

function shapesFor(ours: string): { shape: Shape; variant: Variant }[] {
  if (optionalPartsIn(ours).length > MOST_OPTIONAL_PARTS) throw unknownLine(ours);
  const variants = new Map(variantsOf(ours).map((variant) => [variant.text, variant]));
  const found = allShapes().flatMap((shape) => {
    const variant = variants.get(shape.template.text);
    return variant ? { shape, variant } : [];
  });
  if (found.length === 0) throw unknownLine(ours);
  return found;
}

function routersTemplate(written: string, shape: Shape, variant: Variant, mayDropOperands: boolean): Template {
  const template = new Template(resolve(written, variant));
  const [ours, theirs] = [shape.template, template].map(({ slots }) => slots.map(({ name }) => name));
  const hint = `Use each operand of "${shape.template.text}", and no other.`;
  const [unknown, missing] = [
    theirs?.find((name) => !ours?.includes(name)),
    ours?.find((name) => !theirs?.includes(name)),
  ];
  if (unknown)
    throw new TemplateError(`Our line has no operand {${unknown}}, or has it only in an optional part.`, hint);
  if (missing && !mayDropOperands) throw new TemplateError(`The operand {${missing}} is missing.`, hint);
  if (template.keywords.length === 0)
    throw new TemplateError("The line has no keyword.", "Write the router's whole line.");
  return template;
}

function requireTypeable(template: Template, shape: Shape): Template {
  if (shape.line.opens && template.lineCount > 1)
    throw new TemplateError("A header is one line.", "Give each of its block's lines an entry of its own.");
  const lines = template.fill({}).split("\n");
  if (!lines.every(isSafeToType))
    throw new TemplateError(
      "The line has a character that is never typed on a router.",
      "Use ASCII without quotes and question marks.",
    );
  const [, word] = NOT_CONFIGURATION.exec(template.text) ?? [];
  if (word)
    throw new TemplateError(
      `${quote(word)} is no line of QoS.`,
      "Leave it out. netiron enters and leaves each block itself.",
    );
  return template;
}

function requireKnownParts(written: string, variants: readonly Variant[]): void {
  const isKnown = (part: string): boolean => variants.some(({ parts }) => parts.has(part));
  const stray = optionalPartsIn(written).find((optional) => !partsOf(optional).every(isKnown));
  if (stray === undefined) return;
  throw new TemplateError(`Our line has no part like [${stray}].`, "Remove the brackets, or the part.");
}

/** One spelling for each of our shapes that the entry covers. */
export function spellingsOf(entry: SpellingSpec): Spelling[] {
  const ours = tidy(entry.ours);
  const isNegated = ours.startsWith("no ");
  const anywhere = at("ours", () => shapesFor(isNegated ? opposite(ours) : ours));
  const covered = anywhere.filter(({ shape }) => (entry.under ?? shape.block) === shape.block);
  if (covered.length === 0) {
    const blocks = [...new Set(anywhere.map(({ shape }) => shape.block))].join(" or ");
    throw new EntryError("under", `This line never stands under ${quote(entry.under)}.`, `Write ${blocks}.`);
  }
  const { prints, takes } = entry;
  if (prints === undefined && takes === undefined)
    throw new EntryError("ours", "The entry says nothing about the router.", "Add prints, takes or both.");
  const variants = covered.map(({ variant }) => variant);
  for (const key of ["prints", "takes"] as const) at(key, () => requireKnownParts(entry[key] ?? "", variants));

  return covered.map(({ shape, variant }) => ({
    shape,
    isNegated,
    prints: prints === undefined ? undefined : at("prints", () => routersTemplate(prints, shape, variant, false)),
    takes:
      takes === undefined
        ? undefined
        : at("takes", () => requireTypeable(routersTemplate(takes, shape, variant, isNegated), shape)),
  }));
}

/** What an entry claims for itself. If two entries shared a claim, a line could be read or typed in two ways. */
function claimsOf({ shape, isNegated, prints, takes }: Spelling): [key: Key, claim: string, clash: string][] {
  const ours = (isNegated ? "no " : "") + shape.template.text;
  const bare = ({ text }: Template): string => text.replace(/\{[^}]*\}/g, "{}");
  const claims: ReturnType<typeof claimsOf> = [["ours", ours, `"${ours}" has an entry already`]];
  if (prints) claims.push(["prints", bare(prints), "Two of our lines would be printed alike"]);
  if (takes && !isNegated) claims.push(["takes", bare(takes), "Two of our lines would be typed alike"]);
  return claims.map(([key, claim, clash]) => [key, `${key} ${shape.block} ${claim}`, clash]);
}

/** The dialect holds the valid entries, and `problems` describes the others. */
export function compileDialect(file: DialectFile): { dialect: Dialect; problems: DialectProblem[] } {
  const problems: DialectProblem[] = [];
  const claimed = new Map<string, number>();
  const spellings = file.spellings.flatMap((entry, index) => {
    try {
      const own = spellingsOf(entry);
      for (const [key, claim, clash] of own.flatMap(claimsOf)) {
        const first = claimed.get(claim);
        if (first !== undefined)
          throw new EntryError(key, `${clash}: see entry ${first + 1}.`, "Keep one, or add what tells them apart.");
        claimed.set(claim, index);
      }
      return own;
    } catch (error) {
      if (!(error instanceof EntryError)) throw error;
      problems.push({ path: ["spellings", index, error.key], message: error.message, hint: error.hint });
      return [];
    }
  });
  return { dialect: new Dialect(spellings, file.indentation === "loose"), problems };
}
