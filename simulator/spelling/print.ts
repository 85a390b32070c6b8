import { indentOf, isSeparator, normalise } from "../config/blocks.js";
import { globalMode, keyOf, type Scope } from "../shell/modes.js";
import { blockOpenedBy } from "./block-kinds.js";
import type { Rule } from "./compile.js";
import { matchLine, wordsOf } from "./match.js";
import { render, type Template } from "./template.js";

interface PlacedLine {
  readonly raw: string;
  readonly text: string;
  readonly parent: PlacedLine | undefined;
  /** The block that the line is in, and the block that it opens. Undefined for a block that no spelling applies in. */
  readonly scope: Scope | undefined;
  readonly opens: Scope | undefined;
}

interface Layout {
  readonly indent: number;
  readonly bodyIndent: number | undefined;
}

function placeInBlocks(lines: readonly string[]): PlacedLine[] {
  let latest: PlacedLine | undefined;
  return lines.map((raw) => {
    const text = normalise(raw);
    // A blank line ends no block.
    if (isSeparator({ text })) return { raw, text, parent: undefined, scope: undefined, opens: undefined };
    let parent = latest;
    while (parent && indentOf(parent.raw) >= indentOf(raw)) parent = parent.parent;
    const scope = parent ? parent.opens : globalMode;
    return (latest = { raw, text, parent, scope, opens: scope && blockOpenedBy(text, scope) });
  });
}

/** The lines directly under one block's header, in a configuration with the usual spelling. */
export function linesIn(lines: readonly string[], block: Scope): string[] {
  return placeInBlocks(lines).flatMap(({ scope, text }) => (scope && keyOf(scope) === keyOf(block) ? text : []));
}

/** Turns the usual lines into the router's. The first rule that fits a line spells it. */
export function respell(rules: readonly Rule[], lines: readonly string[]): string[] {
  const layouts = new Map<PlacedLine, Layout>();
  const inherited = ({ raw, parent }: PlacedLine): Layout => {
    const outer = parent && layouts.get(parent);
    if (!outer) return { indent: indentOf(raw), bodyIndent: undefined };
    return { ...outer, indent: outer.indent + (outer.bodyIndent ?? indentOf(raw) - indentOf(parent.raw)) };
  };

  return placeInBlocks(lines).flatMap((line) => {
    if (isSeparator(line)) return line.raw;
    const words = wordsOf(line.text);
    const fitting = rules.flatMap((rule) => {
      const match = line.scope && rule.modes.includes(line.scope.name) && matchLine(rule.usual, words);
      return match ? { rule, ...match } : [];
    })[0];
    const outer = inherited(line);
    const { indent = outer.indent, bodyIndent = outer.bodyIndent } = fitting?.rule ?? {};
    layouts.set(line, { indent, bodyIndent });
    const kept = " ".repeat(indent) + line.raw.trimStart();
    if (!fitting) return kept;

    const { rule, no, values } = fitting;
    const print = (templates: readonly Template[], spaces: number, sign = ""): string[] =>
      templates.flatMap((template) => render(template, values) ?? []).map((text) => " ".repeat(spaces) + sign + text);
    const first = rule.printed === rule.usual ? [] : print([rule.printed], indent, no);
    const inner = indent + (bodyIndent ?? 1);
    // A policy map's lines are indented by two spaces. A line before them with less would be read as their header.
    const underHeader = bodyIndent === undefined && line.opens?.name === "policy-map" ? inner + 1 : inner;
    return [first[0] ?? kept, ...print(rule.body, inner), ...print(rule.extra, line.opens ? underHeader : indent)];
  });
}
