import type { Spelling } from "../../config/dialect/dialect.js";
import { spellingsOf } from "../../config/dialect/entries.js";
import type { OurLine } from "../../config/dialect/our-lines.js";
import { fit, type Fit } from "../../config/dialect/shapes.js";
import { Template, TemplateError } from "../../config/dialect/template.js";

/** What is typed for a line that the router prints in its own way, the best first. */
type Way = "printed" | "printed, but our no" | "ours";

/** Whether it is safe to find out if the router takes what it prints. */
function mayTry({ shape, isNegated, prints }: Spelling): boolean {
  if (!prints || isNegated || shape.line.joins !== undefined) return false;
  // If the router takes another unit than it prints, it would accept the line and set the wrong rate.
  if (prints.hasScale || prints.lineCount > 1) return false;
  // If the printed form is also one of our lines, as with two numbers swapped, it could set something unannounced.
  const operands = Object.fromEntries(prints.slots.map(({ name }) => [name, "1"]));
  if (fit(shape.block, prints.fill(operands))) return false;
  try {
    return spellingsOf({ ours: shape.template.text, takes: prints.text }).length > 0;
  } catch (error) {
    if (error instanceof TemplateError) return false;
    throw error;
  }
}

/** Starts by typing each line as the router prints it, and falls back line by line as runs fail. */
export class TypingChoice {
  private readonly ways = new Map<OurLine, Way>();
  private readonly triable: ReadonlySet<Spelling>;

  /** The `settled` lines are typed as the user's dialect already says. */
  constructor(
    private readonly printings: readonly Spelling[],
    private readonly settled: (spelling: Spelling) => Spelling | undefined,
  ) {
    this.triable = new Set(printings.filter((spelling) => !settled(spelling) && mayTry(spelling)));
  }

  get spellings(): Spelling[] {
    return this.printings.flatMap((spelling) => {
      const { shape, prints } = spelling;
      const way = this.triable.has(spelling) ? this.wayOf(shape.line) : "ours";
      if (way === "ours") return { ...spelling, takes: this.settled(spelling)?.takes };
      const removal = { shape, isNegated: true, takes: new Template(`no ${shape.template.text}`) };
      return [{ ...spelling, takes: prints }, ...(way === "printed" ? [] : [removal])];
    });
  }

  /** Moves on to the next way of typing a line that failed. False if it was already typed our way. */
  fallBack({ shape: { line }, isNegated }: Pick<Fit, "shape" | "isNegated">): boolean {
    const way = this.wayOf(line);
    if (way === "ours" || ![...this.triable].some(({ shape }) => shape.line === line)) return false;
    this.ways.set(line, way === "printed" && isNegated ? "printed, but our no" : "ours");
    return true;
  }

  private wayOf(line: OurLine): Way {
    return this.ways.get(line) ?? "printed";
  }
}
