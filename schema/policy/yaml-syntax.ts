import { Composer, CST, type Document, isScalar, Lexer, Parser, type YAMLError } from "yaml";
import { checkLimit, inputLimits } from "../validation/input-limits.js";
import type { YamlSource } from "./yaml-source.js";

/** Later errors are mostly caused by the first one. */
const MOST_ERRORS = 20;

/** The library's own check for repeated keys is quadratic. `stringKeys` keeps the name 007 from becoming 7. */
const OPTIONS = { merge: true, uniqueKeys: false, stringKeys: true, logLevel: "error" } as const;

/** \x91 to \x94 are the curly quotes of a Windows-1252 file that was read as Latin-1. */
export const CURLY_QUOTE = /[‘’“”„‚«»\x91-\x94]/;
export const STRAIGHTEN_QUOTES = `Replace the curly quotes with straight ones, or remove them.`;

interface Span {
  readonly start: number;
  readonly end: number;
}

/** Counts before parsing: that is quick, while the tree of a file past the limit would take a gigabyte. */
function checkTokenCount({ text, file }: YamlSource): void {
  if (text.length <= inputLimits.yamlTokens.most) return;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme !== CST.SCALAR && lexeme.trim() !== "") checkLimit(inputLimits.yamlTokens, ++count, () => ({ file }));
  }
}

/** Feeds the parser by hand, to stop deep nesting before it overflows the stack. Adds each quoted text to `quoted`. */
function* tokensOf(source: YamlSource, quoted: Span[]): Generator<CST.Token> {
  const parser = new Parser();
  let errors = 0;
  let isPlain = false;
  for (const lexeme of new Lexer().lex(source.text)) {
    const start = parser.offset;
    if (!isPlain && (lexeme[0] === '"' || lexeme[0] === "'")) quoted.push({ start, end: start + lexeme.length });
    isPlain = lexeme === CST.SCALAR;
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error" && ++errors === MOST_ERRORS) return;
    }
    // The stack also holds the document and the scalar being read.
    source.checkLimit(inputLimits.nesting, parser.stack.length - 2, start);
  }
  yield* parser.end();
}

/** Finds where the quote opens. The library reports where it gave up, which may be many lines later. */
function unclosedQuote(source: YamlSource, quoted: readonly Span[], errors: readonly YAMLError[]): Span | undefined {
  const isAt = ({ start, end }: Span, { code, message, pos: [offset] }: YAMLError): boolean => {
    if (code === "MISSING_CHAR" && message.endsWith("quote")) return offset === end;
    // The opening quote of the next value has closed this one, so that value's text follows directly.
    return offset >= start && offset <= end && /[\w/]/.test(source.text.charAt(end));
  };
  return quoted.find((span) => errors.some((error) => isAt(span, error)));
}

function reportErrors(source: YamlSource, quoted: readonly Span[], all: readonly YAMLError[]): void {
  const errors = all.toSorted((left, right) => left.pos[0] - right.pos[0]).slice(0, MOST_ERRORS);
  const tab = errors.find(({ code }) => code === "TAB_AS_INDENT");
  const unclosed = unclosedQuote(source, quoted, errors);
  const hasCurlyQuote = (offset: number): boolean => CURLY_QUOTE.test(source.positionAt(offset).excerpt ?? "");
  const fence = source.text.search(/^```/m);
  if (fence !== -1) return source.refuse("This is a Markdown code fence.", "Remove the lines with ```.", fence);
  if (unclosed) {
    const hint = hasCurlyQuote(unclosed.start) ? STRAIGHTEN_QUOTES : "Close it, or remove it.";
    return source.refuse("This quote is not closed.", hint, unclosed.start);
  }
  if (tab) return source.refuse("This line is indented with a tab.", "YAML is indented with spaces only.", tab.pos[0]);
  for (const { message, pos } of errors) {
    const hint = hasCurlyQuote(pos[0]) ? STRAIGHTEN_QUOTES : "Check the indentation, quotes and brackets here.";
    // What follows the colon is the file's own text, which may be a secret.
    source.refuse(`${message.replace(/: .*/s, "")}.`, hint, pos[0]);
  }
}

function isEmpty({ contents }: Document.Parsed): boolean {
  return contents === null || (isScalar(contents) && contents.value === null && contents.source === "");
}

/** A `---` with nothing after it starts no document. */
function onlyDocument(source: YamlSource): Document.Parsed | undefined {
  const quoted: Span[] = [];
  let found: Document.Parsed | undefined;
  for (const document of new Composer(OPTIONS).compose(tokensOf(source, quoted), true, source.text.length)) {
    const errors = [...document.errors, ...document.warnings];
    if (errors.length > 0) reportErrors(source, quoted, errors);
    else if (isEmpty(document)) continue;
    else if (found) source.refuse("The file holds several documents.", "Give each its own file.", document.range[0]);
    if (source.diagnostics.length > 0) return undefined;
    found = document;
  }
  return found;
}

/**
 * The library looks in `process.env` for its debugging switches at every token. Each look is a call out of JavaScript,
 * and a switch that is set would print the file, passwords included. `parse` must be synchronous, so that no other
 * code sees the substitute.
 */
export function withoutYamlDebugging<Result>(parse: () => Result): Result {
  const { env } = process;
  process.env = Object.create(env, { LOG_TOKENS: { value: "" }, LOG_STREAM: { value: "" } }) as NodeJS.ProcessEnv;
  try {
    return parse();
  } finally {
    process.env = env;
  }
}

/** The file's one document. Undefined if it has none, or if a mistake has been reported to `source`. */
export function parseYaml(source: YamlSource): Document.Parsed | undefined {
  checkTokenCount(source);
  return withoutYamlDebugging(() => onlyDocument(source));
}
