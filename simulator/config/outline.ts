import { indentOf, isComment, isSeparator, normalise, type Block, type Line } from "./blocks.js";

/**
 * A line that is not QoS, with the lines indented under it. It is for blocks that nest, and all of it is kept as text.
 */
export class Outline {
  children: Outline[] = [];
  private readonly indent: number;

  constructor(readonly raw: string) {
    this.indent = indentOf(raw);
  }

  /** `takes` is called with each line and its parents. If it returns true, the line is left out of the outline. */
  static from({ header, body }: Block, takes: (line: Line, parents: readonly Outline[]) => boolean): Outline {
    const root = new Outline(header.raw);
    const lines = body.filter((line) => !isComment(line));
    while (lines.at(-1)?.text === "!") lines.pop();

    const parents = [root];
    for (const line of lines) {
      const node = new Outline(line.raw);
      // A blank line does not end a block, however it is indented.
      if (isSeparator(line)) {
        parents.at(-1)?.children.push(node);
        continue;
      }
      parents.length = parents.findLastIndex(({ indent }) => indent < node.indent) + 1;
      if (takes(line, parents)) continue;
      parents.at(-1)?.children.push(node);
      parents.push(node);
    }
    return root;
  }

  get text(): string {
    return normalise(this.raw);
  }

  /** The indentation of a line under this one. */
  get innerIndent(): string {
    return " ".repeat(this.indent + 1);
  }

  find(text: string): Outline | undefined {
    return this.children.find((child) => child.text === text);
  }

  add(text: string): Outline {
    // Indent like the previous sibling. A deeper line would be loaded as that sibling's child.
    const sibling = this.children.findLast((child) => !isSeparator(child));
    const child = new Outline((sibling ? " ".repeat(sibling.indent) : this.innerIndent) + text);
    this.children.push(child);
    return child;
  }

  remove(unwanted: (child: Outline) => boolean): void {
    this.children = this.children.filter((child) => !unwanted(child));
  }

  /** `first` gives the modelled lines, which print straight under their header. */
  print(first: (node: Outline) => readonly string[]): string[] {
    const lines: string[] = [];
    const visit = (node: Outline): void => {
      lines.push(node.raw, ...first(node));
      node.children.forEach(visit);
    };
    visit(this);
    return lines;
  }
}
