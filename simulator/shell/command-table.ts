import type { Family } from "../../schema/hardware/catalogue.js";
import type { Arguments } from "./arguments.js";
import type { ConfigCommand, ExecCommand, Feature } from "./feature.js";
import type { Mode } from "./modes.js";
import { continuations, parse, type Mismatch } from "./parser.js";
import { compileSyntax, type Position, type Token } from "./syntax.js";

type Command = ConfigCommand | ExecCommand;

export interface Invocation {
  readonly command: Command;
  readonly args: Arguments;
  /** The mode that has the command. If the line fell through, this is an outer mode of the one it was typed in. */
  readonly mode: Mode;
}

const HELP_COLUMN = 26;

/** Every command of one platform family, by mode. */
export class CommandTable {
  private readonly commands: readonly Command[];
  private readonly descriptions: ReadonlyMap<string, string>;
  private readonly startsByMode = new Map<string, readonly Position<Command>[]>();

  constructor(features: readonly Feature[], family: Family) {
    const present = features.filter((feature) => (feature.family ?? family) === family);
    this.commands = present.flatMap((feature) => feature.commands);
    this.descriptions = new Map(present.flatMap((feature) => Object.entries(feature.help)));
  }

  /** Looks for the line in each mode in turn. */
  find(modes: readonly Mode[], line: string): Invocation | Mismatch {
    const mismatches: Mismatch[] = [];
    for (const mode of modes) {
      const result = parse(this.starts(mode), line);
      if ("owner" in result) return { command: result.owner, args: result.args, mode };
      mismatches.push(result);
    }
    return mismatches.reduce((best, other) => (other.progress > best.progress ? other : best));
  }

  following(mode: Mode, line: string): { tokens: Token[]; complete: boolean } {
    return continuations(this.starts(mode), line);
  }

  /**
   * The answer to `?`: the next words, or the completions of an unfinished one. Empty if there are none.
   * `offers` can hide a word, or, asked without one, the end of the line.
   */
  help(modes: readonly Mode[], line: string, offers: (token?: Token) => boolean = () => true): string[] {
    const finished = line.slice(0, line.lastIndexOf(" ") + 1);
    const prefix = line.slice(finished.length).toLowerCase();
    for (const mode of modes) {
      const { tokens, complete } = this.following(mode, finished);
      const fitting = tokens.filter(
        (token) => token.kind !== "keyword" || token.keyword.toLowerCase().startsWith(prefix),
      );
      const rows = [...new Set(fitting.filter(offers).map((token) => this.describe(token)))].sort();
      if (complete && prefix === "" && offers()) rows.push("  <cr>");
      if (rows.length > 0) return rows;
    }
    return [];
  }

  describe(token: Token): string {
    const description = token.kind === "keyword" ? (this.descriptions.get(token.keyword) ?? "") : token.name;
    return helpRow(spellingOf(token), description);
  }

  starts(mode: Mode): readonly Position<Command>[] {
    let starts = this.startsByMode.get(mode.name);
    if (!starts) {
      starts = this.commands
        .filter((command) => ("modes" in command ? command.modes.includes(mode.name) : command.availableIn(mode)))
        .flatMap((command) => compileSyntax(command.syntax, command));
      this.startsByMode.set(mode.name, starts);
    }
    return starts;
  }
}

export function helpRow(word: string, description: string): string {
  return `  ${word.padEnd(HELP_COLUMN)} ${description}`.trimEnd();
}

function spellingOf(token: Token): string {
  if (token.kind === "keyword") return token.keyword;
  if (token.kind === "number") return `<${token.min}-${token.max}>`;
  return token.kind === "port" ? "SLOT/PORT" : token.kind.toUpperCase();
}
