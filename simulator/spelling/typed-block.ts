import { incompleteCommand, Refusal, refuse } from "../errors.js";
import type { Reply } from "../shell/feature.js";
import type { Mode } from "../shell/modes.js";
import type { Rule } from "./compile.js";
import { matchLine } from "./match.js";
import { render, type Values } from "./template.js";

/** A block being typed, on a router that spells one usual line as a block. That line is run whenever it is complete. */
export class TypedBlock {
  readonly mode: Mode;

  constructor(
    readonly rule: Rule,
    outer: Mode,
    private values: Values,
    /** Runs a usual line in the outer mode. */
    private readonly run: (line: string) => Reply,
    /** The operands that the router has under this header now. */
    private readonly stored: () => Values | undefined,
  ) {
    const label = ["config", ...(rule.printed.variants[0] ?? []).filter((part) => typeof part === "string")].join("-");
    this.mode = { name: "typed-block", subject: label, label, parent: outer };
  }

  enter(): Reply {
    return this.stored() ? {} : this.store(this.values);
  }

  /** Runs a line of the block. Returns undefined if the line does not belong to it. */
  type(words: readonly string[], mayAbbreviate: boolean): Reply | undefined {
    const match = this.rule.body.map((template) => matchLine(template, words, mayAbbreviate)).find(Boolean);
    if (!match) return undefined;
    const current = this.stored() ?? this.values;
    if (!match.no) return this.store({ ...current, ...match.values });

    const removed = Object.keys(match.values);
    if (!removed.every((name) => Object.hasOwn(current, name))) refuse(`${words.slice(1).join(" ")} is not configured`);
    const rest = Object.fromEntries(Object.entries(current).filter(([name]) => !removed.includes(name)));
    if (this.stored() && render(this.rule.usual, rest) === undefined) throw incompleteCommand();
    return this.store(rest);
  }

  private store(values: Values): Reply {
    const line = render(this.rule.usual, values);
    const reply = line === undefined ? {} : this.replaceWith(line);
    this.values = values;
    return reply;
  }

  /** Some lines, such as a policer, do not replace the one before them. */
  private replaceWith(line: string): Reply {
    const stored = this.stored();
    const old = stored && render(this.rule.usual, stored);
    try {
      return this.run(line);
    } catch (error) {
      if (!(error instanceof Refusal) || old === undefined || !this.takes(`no ${old}`)) throw error;
    }
    try {
      return this.run(line);
    } catch (error) {
      this.run(old);
      throw error;
    }
  }

  private takes(line: string): boolean {
    try {
      this.run(line);
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }
}
