import { helpRow, type CommandTable } from "../shell/command-table.js";
import type { Mode } from "../shell/modes.js";
import type { Token } from "../shell/syntax.js";
import type { Rule } from "./compile.js";
import { keywordsOf, matchLine, readWords, withAndWithoutNo, wordsOf } from "./match.js";
import { isOperand, type Part, type Template } from "./template.js";

const END = "  <cr>";

/** The answer to `?`. It offers the router's own words, and those usual words that lead to a line it accepts. */
export function helpFor(
  commands: CommandTable,
  modes: readonly Mode[],
  rules: readonly Rule[],
  blockLines: readonly Template[],
  line: string,
): string[] {
  const finished = wordsOf(line.slice(0, line.lastIndexOf(" ") + 1));
  const prefix = line.slice(line.lastIndexOf(" ") + 1).toLowerCase();
  const ownRows = (templates: readonly Template[]): string[] =>
    templates
      .flatMap((template) => withAndWithoutNo(finished).map(({ words }) => readWords(template, words, true)))
      .flatMap(({ next, values }) => [
        ...next.flatMap((part) => rowsOf(commands, part, prefix)),
        ...(values && prefix === "" ? [END] : []),
      ]);

  const inBlock = ownRows(blockLines);
  if (inBlock.length > 0) return sorted(inBlock);
  for (const mode of modes) {
    const here = rules.filter((rule) => rule.modes.includes(mode.name));
    const refused = here.filter(({ takes }) => takes === "printed").map(({ usual }) => usual);
    const usual = commands.help([mode], line, (token) =>
      token
        ? leadsToTakenLine(commands, mode, refused, [...finished, sampleOf(token)], [token])
        : !refused.some((template) => matchLine(template, finished, true)),
    );
    const rows = [...usual, ...ownRows(here.flatMap(({ printed, extra }) => [printed, ...extra]))];
    if (rows.length > 0) return sorted(rows);
  }
  return [];
}

function sorted(rows: readonly string[]): string[] {
  return [...new Set(rows.filter((row) => row !== END))].sort().concat(rows.includes(END) ? [END] : []);
}

function rowsOf(commands: CommandTable, part: Part, prefix: string): string[] {
  const keywords = keywordsOf(part);
  if (keywords.length > 0 || !isOperand(part)) {
    return keywords
      .filter((keyword) => keyword.toLowerCase().startsWith(prefix))
      .map((keyword) => commands.describe({ kind: "keyword", name: keyword, keyword }));
  }
  const kind = part.type === "number" || part.type === "numbers" ? "DECIMAL" : "WORD";
  return [helpRow(part.prefix + kind + part.suffix, part.name)];
}

function sampleOf(token: Token): string {
  if (token.kind === "keyword") return token.keyword;
  if (token.kind === "number") return String(token.min);
  return token.kind === "port" ? "1/1" : "_";
}

/** `path` holds the tokens tried so far, so that a part that may be repeated is tried once. */
function leadsToTakenLine(
  commands: CommandTable,
  mode: Mode,
  refused: readonly Template[],
  line: readonly string[],
  path: readonly Token[],
): boolean {
  const readings = refused.flatMap((template) =>
    withAndWithoutNo(line)
      .map(({ words }) => ({ ...readWords(template, words, true), length: words.length }))
      .filter(({ progress, length }) => progress === length),
  );
  if (readings.length === 0) return true;
  const { tokens, complete } = commands.following(mode, line.join(" "));
  if (complete && !readings.some(({ values }) => values)) return true;
  return tokens.some(
    (token) =>
      !path.includes(token) && leadsToTakenLine(commands, mode, refused, [...line, sampleOf(token)], [...path, token]),
  );
}
