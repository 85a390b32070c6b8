import type { BlockKind } from "../../../schema/policy/dialect-spec.js";
import { type Dialect, type Reading, textOf } from "./dialect.js";
import { fit, isShared, shapesIn, sharedBlockOpenedBy } from "./shapes.js";

export interface IndentedLine {
  /** Without indentation. */
  readonly text: string;
  readonly indent: number;
  /** Set where the dialect has respelled it: what the router printed for it. */
  readonly printed?: readonly string[];
}

interface OpenBlock {
  readonly kind: BlockKind | undefined;
  /** The indentation of the block's header, as the router printed it and as the parser gets it. */
  readonly printedIndent: number;
  readonly indent: number;
}

const TOP: OpenBlock = { kind: "top", printedIndent: -1, indent: -1 };

/** On a router that prints no "!" after a block, one of these headers ends it. */
const OTHER_HEADER =
  /^(interface|vlan \d+( name .*)?$|vrf(?! forwarding)|router|lag|(ip|ipv6|mac) access-list|exit-vrf|end)( |$)/;

const singleSpaced = ({ text }: IndentedLine): string => text.replace(/\s+/g, " ");

/** Walks a configuration's blocks, and gives each line in our spelling and under its own header. */
class LineReader<Line extends IndentedLine> {
  private open: OpenBlock[] = [TOP];
  private followsSeparator = false;
  /** The header of a block that stands for a line of ours. Further lines under it may stand for further ones. */
  private sharedHeader: Line | undefined;

  constructor(
    private readonly lines: readonly Line[],
    private readonly dialect: Dialect,
  ) {}

  *all(): Generator<Line> {
    for (let index = 0, line; (line = this.lines[index]);) {
      if (line.text.startsWith("!")) {
        this.followsSeparator ||= line.indent === 0;
        index += 1;
        yield line;
        continue;
      }
      const [read, count] = this.continuation(line, index) ?? this.next(line, index);
      index += count;
      yield read;
    }
  }

  private respelled(line: Line, parent: OpenBlock, reading: Reading, printed: readonly Line[]): Line {
    const indent = this.indentUnder(parent, line);
    return { ...line, indent, text: textOf(reading), printed: printed.map(singleSpaced) };
  }

  private continuation(line: Line, index: number): [Line, count: number] | undefined {
    const [header, parent = TOP] = [this.sharedHeader, this.open.at(-1)];
    if (!header || line.indent <= header.indent) return (this.sharedHeader = undefined);
    const taken = (count: number): Line[] => [header, ...this.lines.slice(index, index + count - 1)];
    const reading = this.dialect.read(parent.kind, (count) => taken(count).map(singleSpaced).join("\n"));
    if (!reading || reading.lineCount === 1) return undefined;
    const read = this.respelled({ ...line, indent: header.indent }, parent, reading, taken(reading.lineCount));
    return [read, reading.lineCount - 1];
  }

  private next(line: Line, index: number): [Line, count: number] {
    const taken = (count: number): Line[] => this.lines.slice(index, index + count);
    const text = singleSpaced(line);
    const linesOf = (count: number): string => (count === 1 ? text : taken(count).map(singleSpaced).join("\n"));
    const byIndent = this.open.findLast(({ printedIndent }) => printedIndent < line.indent) ?? TOP;
    for (const parent of this.possibleParents(line, byIndent)) {
      const reading = this.dialect.read(parent.kind, linesOf);
      const found = reading ?? fit(parent.kind, text);
      if (!found) continue;
      const read = reading
        ? this.respelled(line, parent, reading, taken(reading.lineCount))
        : { ...line, indent: this.indentUnder(parent, line) };
      this.place(parent, line, read, found.isNegated ? undefined : found.shape.line.opens);
      if (reading && reading.lineCount > 1 && !found.shape.line.opens) this.sharedHeader = line;
      return [read, reading?.lineCount ?? 1];
    }
    const parent = this.parentOfUnknown(line, index, byIndent);
    const read = { ...line, indent: parent === TOP ? line.indent : this.indentUnder(parent, line) };
    this.place(parent, line, read, sharedBlockOpenedBy(parent.kind, text), true);
    return [read, 1];
  }

  private possibleParents({ indent, text }: Line, byIndent: OpenBlock): OpenBlock[] {
    // Inside a block that is not QoS, a line such as `priority 3` is not ours.
    if (!this.dialect.hasLooseIndentation || (byIndent.kind === undefined && !this.followsSeparator)) return [byIndent];
    const inner = this.open.slice(1).reverse();
    if (!this.followsSeparator) return [...inner, TOP];
    // After a VLAN group has ended, `vlan 201` is a VLAN and no member.
    if (indent === 0 && sharedBlockOpenedBy("top", text)) return [TOP];
    const own = inner.filter(({ kind }) => !isShared(kind));
    return indent === 0 ? [TOP, ...own] : [...own, TOP, byIndent];
  }

  private parentOfUnknown(line: Line, index: number, byIndent: OpenBlock): OpenBlock {
    if (!this.dialect.hasLooseIndentation || this.followsSeparator || OTHER_HEADER.test(line.text)) return byIndent;
    // If a port's lines are not indented, an unknown line may still be the port's: not all of its lines are QoS.
    const shared = line.indent === 0 && isShared(this.open[1]?.kind) ? this.open[1] : undefined;
    return this.flatBlockOf(line, index) ?? shared ?? byIndent;
  }

  /** The QoS block that an unknown line belongs to, although it is not indented under that block's header. */
  private flatBlockOf({ text, indent }: Line, index: number): OpenBlock | undefined {
    const blocks = this.open
      .slice(1)
      .filter(({ kind, printedIndent }) => kind && !isShared(kind) && indent <= printedIndent);
    const words = text.split(/\s+/);
    const hasKeywordOf = ({ kind }: OpenBlock): boolean =>
      shapesIn(kind).some(({ template }) => template.keywords.some((keyword) => words.includes(keyword)));
    const goesOn = ({ kind }: OpenBlock): boolean => fit(kind, this.lines[index + 1]?.text ?? "") !== undefined;
    const isSetting = /\d/.test(text) && this.lines[index - 1]?.indent === indent;
    return blocks.findLast(hasKeywordOf) ?? blocks.findLast(goesOn) ?? (isSetting ? blocks.at(-1) : undefined);
  }

  private indentUnder(parent: OpenBlock, { indent }: Line): number {
    return parent === TOP && this.dialect.hasLooseIndentation ? 0 : Math.max(indent, parent.indent + 1);
  }

  private place(parent: OpenBlock, printed: Line, read: Line, opens?: BlockKind, mayBeHeader = false): void {
    this.open = this.open.slice(0, this.open.indexOf(parent) + 1);
    if (opens ?? mayBeHeader) this.open.push({ kind: opens, printedIndent: printed.indent, indent: read.indent });
    this.followsSeparator = false;
  }
}

/** A router's lines in our spelling. Those that the dialect does not cover stay as they are. */
export function readLines<Line extends IndentedLine>(lines: readonly Line[], dialect: Dialect): readonly Line[] {
  return dialect.isPlain ? lines : [...new LineReader(lines, dialect).all()];
}
