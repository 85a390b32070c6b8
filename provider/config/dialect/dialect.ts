import { createHash } from "node:crypto";
import type { BlockKind } from "../../../schema/policy/dialect-spec.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Command, Mode } from "../../model/command.js";
import { blockOf, type Fit, fit, opposite, type Shape } from "./shapes.js";
import type { Template } from "./template.js";

/** How a router spells one shape, or with `isNegated` its `no` form. A missing template means our own spelling. */
export interface Spelling {
  readonly shape: Shape;
  readonly isNegated: boolean;
  readonly prints?: Template;
  readonly takes?: Template;
}

/** Printed lines that stand for one of ours. */
export interface Reading extends Fit {
  readonly lineCount: number;
}

type Printing = Spelling & { readonly prints: Template };

const idOf = ({ shape, isNegated }: Pick<Spelling, "shape" | "isNegated">): string =>
  `${shape.block}: ${isNegated ? "no " : ""}${shape.template.text}`;

const longestFirst = ({ prints: left }: Printing, { prints: right }: Printing): number =>
  right.lineCount - left.lineCount || right.specificity - left.specificity;

export function textOf({ shape, operands, isNegated }: Fit): string {
  return (isNegated ? "no " : "") + shape.template.fill(operands);
}

/** Translates between our lines and one router's, so that the features deal only with ours. */
export class Dialect {
  /** Our own spelling. */
  static readonly plain = new Dialect([]);

  private readonly byId: ReadonlyMap<string, Spelling>;
  private readonly printings: ReadonlyMap<BlockKind, readonly Printing[]>;

  /** If two spellings are for one line, the later one wins. */
  constructor(
    readonly spellings: readonly Spelling[],
    readonly hasLooseIndentation = false,
  ) {
    this.byId = new Map(spellings.map((spelling) => [idOf(spelling), spelling]));
    const printed = [...this.byId.values()].filter((spelling): spelling is Printing => spelling.prints !== undefined);
    this.printings = groupBy(printed.sort(longestFirst), ({ shape }) => shape.block);
  }

  get isPlain(): boolean {
    return this.spellings.length === 0 && !this.hasLooseIndentation;
  }

  /** Equal for two files that say the same, however they are laid out. Plan files store it. */
  get fingerprint(): string | undefined {
    if (this.isPlain) return undefined;
    const entries = [...this.byId].map(([id, { prints, takes }]) => JSON.stringify([id, prints?.text, takes?.text]));
    return createHash("sha256")
      .update([this.hasLooseIndentation, ...entries.sort()].join("\n"))
      .digest("hex");
  }

  with(spellings: readonly Spelling[], hasLooseIndentation = this.hasLooseIndentation): Dialect {
    return new Dialect([...this.spellings, ...spellings], hasLooseIndentation);
  }

  spellingOf(shape: Shape, isNegated = false): Spelling | undefined {
    return this.byId.get(idOf({ shape, isNegated }));
  }

  /**
   * Reads the lines at one place of a configuration. `linesOf` returns `count` lines from there, joined by line feeds.
   */
  read(block: BlockKind | undefined, linesOf: (count: number) => string): Reading | undefined {
    const printings = block && this.printings.get(block);
    if (!printings) return undefined;
    const first = linesOf(1);
    const negation = opposite(first);
    for (const { shape, isNegated, prints } of printings) {
      if (!prints.mayStart(first) && !prints.mayStart(negation)) continue;
      const [text, { lineCount }] = [linesOf(prints.lineCount), prints];
      const operands = prints.match(text);
      if (operands) return { shape, operands, isNegated, lineCount };
      const ofOpposite = isNegated ? undefined : prints.match(opposite(text));
      if (ofOpposite) return { shape, operands: ofOpposite, isNegated: true, lineCount };
    }
    return undefined;
  }

  /** The commands as the router takes them. One that it takes as a block becomes several. */
  spell(commands: readonly Command[]): readonly Command[] {
    return this.spellings.length === 0 ? commands : commands.flatMap((command) => this.spellOne(command));
  }

  private spellOne(command: Command): Command[] {
    const mode: Mode = command.mode.map((header, depth) => this.typed(command.mode.slice(0, depth), header));
    if (command.text === undefined) return [{ ...command, mode }];
    const blocks = this.typed(command.mode, command.text).split(/\n(?! )/);
    return blocks.flatMap((block) => {
      const [first = "", ...inner] = block.split("\n ");
      if (inner.length === 0) return { ...command, mode, text: first };
      return inner.map((text) => ({ ...command, mode: [...mode, first], text }));
    });
  }

  private typed(mode: Mode, text: string): string {
    const found = fit(blockOf(mode), text);
    if (!found) return text;
    const own = this.spellingOf(found.shape, found.isNegated)?.takes;
    if (own) return own.fill(found.operands);
    // To remove a line that the router takes as a block, negate only the block's header.
    const [first] = this.spellingOf(found.shape)?.takes?.fill(found.operands).split("\n") ?? [];
    return first === undefined ? text : opposite(first);
  }
}
