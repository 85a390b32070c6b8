import type { BlockKind } from "../../schema/policy/dialect-spec.js";
import { blockOf, type Fit, fit } from "./dialect/shapes.js";
import { type Command, type Mode, type ScriptLine, toScript } from "../model/command.js";
import { blockId, type PlacedLine } from "./config-diff.js";
import { subjectId } from "./resemblance.js";

/** A command or a header in our spelling, and where it is typed. */
export class TypedLine {
  readonly blockId: string;
  private found: { block: BlockKind | undefined; fit: Fit | undefined } | undefined;

  constructor(
    readonly command: Command,
    readonly mode: Mode,
    readonly text: string,
  ) {
    this.blockId = blockId(mode);
  }

  /** Empty for an `exit`. */
  static of({ command, role, depth, text }: ScriptLine): TypedLine[] {
    if (!command) return [];
    // The line's own text may be in the router's spelling.
    if (role === "enter" && depth < command.mode.length)
      return [new TypedLine(command, command.mode.slice(0, depth), command.mode[depth] ?? text)];
    return [new TypedLine(command, command.mode, command.text ?? text)];
  }

  get id(): string {
    return lineId(this);
  }

  /** Equal for two lines that set the same thing. */
  get subject(): string | undefined {
    return subjectAt(this.blockId, this.fit);
  }

  get isRemoval(): boolean {
    return this.text.startsWith("no ");
  }

  get block(): BlockKind | undefined {
    return this.lookUp().block;
  }

  /** Undefined for the header of a port, a VLAN or the like. */
  get fit(): Fit | undefined {
    return this.lookUp().fit;
  }

  private lookUp(): NonNullable<TypedLine["found"]> {
    if (this.found) return this.found;
    const block = blockOf(this.mode);
    return (this.found = { block, fit: fit(block, this.text) });
  }
}

const subjectAt = (place: string, ours: Fit | undefined): string | undefined =>
  ours && `${place}\n\n${subjectId(ours)}`;

/** As `TypedLine.subject`, for a line of a configuration. */
export function subjectOfLine({ mode, text }: PlacedLine): string | undefined {
  return subjectAt(blockId(mode), fit(blockOf(mode), text));
}

/** Equal for a typed line and the line of a configuration that shows it. */
export function lineId({ mode, text }: { readonly mode: Mode; readonly text: string }): string {
  return `${blockId(mode)}\n\n${text}`;
}

export function typedLines(commands: readonly Command[]): TypedLine[] {
  return toScript(commands).flatMap((line) => TypedLine.of(line));
}
