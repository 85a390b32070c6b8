import { isNode, LineCounter } from "yaml";
import type { Code } from "../diagnostics/codes/index.js";
import type { Diagnostic, Position, Severity } from "../diagnostics/diagnostics.js";
import { type InputLimit, inputLimits, pastLimit } from "../validation/input-limits.js";
import { linesByFeed } from "./text.js";

/** Text in quotes, which keeps its spaces, or a run of spaces of any kind. */
const QUOTED_OR_SPACES = /(?<=^|[\s,[{])(?:"[^"\n]*"|'[^'\n]*')|[\t\p{Zs}]+/gu;
const SPECIAL_SPACE = /[^\P{Zs} ]/gu;

/** Replaces no-break and other special spaces where they indent or separate. Those inside a name are kept. */
function withPlainSeparators(text: string): string {
  if (text.search(SPECIAL_SPACE) === -1) return text;
  return text.replace(QUOTED_OR_SPACES, (match: string, start: number) => {
    if (/^["']/.test(match)) return match;
    const [before = "\n", after = "\n"] = [text[start - 1], text[start + match.length]];
    const separates = "\n:,-[]{}\"'".includes(before) || "\n:,#[]{}\"'".includes(after);
    return separates ? match.replace(SPECIAL_SPACE, " ") : match;
  });
}

function withPlainLineEnds(text: string, file: string): string {
  const isPlain = !text.includes("\r") && text.length < inputLimits.lines.most;
  return isPlain ? text : [...linesByFeed(text, file)].flat().join("\n");
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && "\0\x1a\n".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end) + text.slice(end).replace(/[^\n]/g, "");
}

export function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

/** The text of a YAML file, and the diagnostics found in it so far. */
export class YamlSource {
  /** With plain line ends and separators, and without a final Ctrl-Z. Lines and columns are those of the file. */
  readonly text: string;
  readonly lines = new LineCounter();
  readonly diagnostics: Diagnostic[] = [];

  constructor(
    readonly file: string,
    raw: string,
  ) {
    this.text = withPlainSeparators(withoutPadding(withPlainLineEnds(raw, file)));
    this.lines.addNewLine(0);
    for (let end = this.text.indexOf("\n"); end !== -1; end = this.text.indexOf("\n", end + 1))
      this.lines.addNewLine(end + 1);
  }

  lineAt(offset: number): number {
    return this.lines.linePos(offset).line;
  }

  positionAt(offset: number): Position {
    const { line, col } = this.lines.linePos(offset);
    const excerpt = this.text.slice(this.lines.lineStarts[line - 1], this.lines.lineStarts[line]).trimEnd();
    return { file: this.file, line, column: col, excerpt };
  }

  report(severity: Severity, code: Code, message: string, hint: string, offset = 0): void {
    this.diagnostics.push({ severity, code, message, hint, position: this.positionAt(offset) });
  }

  refuse(message: string, hint: string, offset = 0): void {
    this.report("error", "YAML_SYNTAX", message, hint, offset);
  }

  checkLimit(limit: InputLimit, count: number, offset = 0): void {
    if (count > limit.most) throw pastLimit(limit, count, this.positionAt(offset));
  }
}
