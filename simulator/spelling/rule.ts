import type { BlockKind } from "./block-kinds.js";

export const takenSpellings = ["usual", "printed", "both"] as const;
export type Takes = (typeof takenSpellings)[number];

/** How a router differs from the simulator in one configuration line. The notation is that of template.ts. */
export interface Spelling {
  /** The kinds of block that the line stands in. */
  readonly in: BlockKind | readonly BlockKind[];
  /** The simulator's line. The rule covers its `no` form too; one that starts with `no` covers only that. */
  readonly usual: string;
  /** The router's line. A list is a block: its header, and then its lines. Default: the usual line. */
  readonly printed?: string | readonly string[];
  /** Lines that print after the line, or first in the block that it opens. Typing one changes nothing. */
  readonly extra?: readonly string[];
  /** The spaces before the line. The lines under it move with it. */
  readonly indent?: number;
  /** The spaces that each level under the line adds. */
  readonly bodyIndent?: number;
  /** Which spelling can be typed. With "both", a line that fits both is read as the usual one. Default: "both". */
  readonly takes?: Takes;
}
