import { incompleteCommand, invalidInput, Refusal, refuse } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Invocation } from "../shell/command-table.js";
import type { Reply } from "../shell/feature.js";
import { fallThrough, type Mode } from "../shell/modes.js";
import type { Mismatch } from "../shell/parser.js";
import type { Rule } from "./compile.js";
import { helpFor } from "./help.js";
import { matchLine, readWords, withAndWithoutNo, wordsOf } from "./match.js";
import { linesIn } from "./print.js";
import { render, type Template, type Values } from "./template.js";
import { TypedBlock } from "./typed-block.js";

/** A shell that knows only the usual spelling. */
interface UsualShell {
  readonly machine: Machine;
  mode: Mode;
  executeUsual(line: string, modes: Mode[]): Reply;
}

/** Takes one user's lines in the router's own spelling, and runs them as usual lines. */
export class Speller {
  private readonly rules: readonly Rule[];
  private latestBlock: TypedBlock | undefined;

  constructor(
    private readonly shell: UsualShell,
    rules: readonly Rule[],
  ) {
    this.rules = rules.filter(
      ({ takes, usual, printed, extra }) => takes !== "usual" && (printed !== usual || extra.length > 0),
    );
  }

  private get block(): TypedBlock | undefined {
    return this.latestBlock?.mode === this.shell.mode ? this.latestBlock : undefined;
  }

  help(line: string): string[] {
    const { machine, mode } = this.shell;
    return helpFor(machine.commands, fallThrough(mode), this.rules, this.block?.rule.body ?? [], line);
  }

  /**
   * `found` is the line parsed in the usual spelling. Returns undefined if the shell should run or refuse it as such.
   */
  execute(line: string, found: Invocation | Mismatch): Reply | undefined {
    const words = wordsOf(line);
    const invocation = "command" in found ? found : undefined;
    const inFull = invocation?.args.captures.map(([, value]) => value) ?? [];
    const inBlock = this.block?.type(words, !invocation);
    if (inBlock) return inBlock;

    const tried: Template[] = [...(this.block?.rule.body ?? [])];
    let isRefused = false;
    for (const mode of fallThrough(this.shell.mode)) {
      for (const rule of this.rules.filter(({ modes }) => modes.includes(mode.name))) {
        const isUsual = invocation?.mode === mode && matchLine(rule.usual, inFull) !== undefined;
        const own = matchLine(rule.printed, words, !invocation || isUsual);
        const entersBlock = own?.no === "" && rule.body.length > 0;
        if (entersBlock) return this.enterBlock(rule, mode, own.values);
        if (isUsual && rule.takes === "both" && !isRefused) return undefined;
        if (own) return this.runOwn(rule, mode, own.no, own.values);
        if (!isUsual && rule.extra.some((extra) => matchLine(extra, words, !invocation))) return {};
        isRefused ||= isUsual;
        tried.push(rule.printed, ...rule.extra);
      }
      // A command of this mode takes precedence over those of the outer modes.
      if (invocation?.mode === mode) break;
    }
    const progress = Math.max(0, ...tried.map((template) => progressIn(template, words)));
    if (!isRefused && ("command" in found || progress <= found.progress)) return undefined;
    throw progress === words.length ? incompleteCommand() : invalidInput(words.slice(progress).join(" "));
  }

  private runOwn(rule: Rule, mode: Mode, no: string, values: Values): Reply {
    const typed = render(rule.usual, values);
    const isRemoval = no !== "" || rule.usual.variants[0]?.[0] === "no";
    // A removal may omit operands, or have one that lost digits in scaling. So take them from the stored line.
    const stored = isRemoval ? this.storedUnder(rule, mode, values) : undefined;
    const line = (stored && render(rule.usual, stored)) ?? typed;
    if (line === undefined) return refuse(`${render(rule.printed, values)?.replace(/^no /, "")} is not configured`);
    return this.runIn(mode, no + line);
  }

  private enterBlock(rule: Rule, mode: Mode, values: Values): Reply {
    const run = (line: string): Reply => {
      const before = this.shell.mode;
      const reply = this.runIn(mode, line);
      this.shell.mode = before;
      return reply;
    };
    const block = new TypedBlock(rule, mode, values, run, () => this.storedUnder(rule, mode, values));
    const reply = block.enter();
    this.latestBlock = block;
    this.shell.mode = block.mode;
    return reply;
  }

  /** Finds the stored line that prints with these operands, or whose header does, and returns all of its operands. */
  private storedUnder(rule: Rule, mode: Mode, values: Values): Values | undefined {
    const wanted = render(rule.printed, values);
    return linesIn(this.shell.machine.config.print(), mode)
      .map((line) => readWords(rule.usual, wordsOf(line)).values ?? readWords(rule.usual, wordsOf(`no ${line}`)).values)
      .find((stored) => stored && render(rule.printed, stored) === wanted);
  }

  private runIn(mode: Mode, line: string): Reply {
    try {
      return this.shell.executeUsual(line, [mode]);
    } catch (error) {
      // The user never typed the usual line, so the error must not quote it.
      if (error instanceof Refusal && error.message.startsWith("Invalid input")) refuse("an operand is not valid here");
      throw error;
    }
  }
}

function progressIn(template: Template, line: readonly string[]): number {
  return Math.max(
    ...withAndWithoutNo(line).map(
      ({ words }) => line.length - words.length + readWords(template, words, true).progress,
    ),
  );
}
