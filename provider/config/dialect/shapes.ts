import type { BlockKind } from "../../../schema/policy/dialect-spec.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Command, Mode } from "../../model/command.js";
import { type OurLine, ourLines } from "./our-lines.js";
import { type Operands, Template } from "./template.js";
import { type Variant, variantsOf } from "./variants.js";

/** One variant of one of our lines, in one kind of block. Only its operands are open. */
export interface Shape {
  readonly block: BlockKind;
  readonly template: Template;
  readonly line: OurLine;
  readonly variant: Variant;
}

export interface Fit {
  readonly shape: Shape;
  readonly operands: Operands;
  readonly isNegated: boolean;
}

/** The blocks that can hold QoS lines but are not QoS themselves, such as a port's. */
const SHARED_BLOCKS: readonly (readonly [header: RegExp, parent: BlockKind | undefined, kind: BlockKind])[] = [
  [/^interface ethernet /, "top", "port"],
  [/^interface ve /, "top", "ve"],
  [/^vlan \d/, "top", "vlan"],
  [/^vrf /, "top", "vrf"],
  [/^address-family /, "vrf", "vrf"],
  [/^vpls /, undefined, "vpls"],
];

let byBlock: ReadonlyMap<BlockKind, readonly Shape[]> | undefined;

function expand(): Shape[] {
  const shapes = ourLines.flatMap((line) =>
    variantsOf(line.template).flatMap((variant) => {
      const template = new Template(variant.text);
      return line.under.map((block) => ({ block, template, line, variant }));
    }),
  );
  return shapes.sort((left, right) => right.template.specificity - left.template.specificity);
}

/** The shapes of a block, the most specific first. They are built on first use, since most runs never need them. */
export function shapesIn(block: BlockKind | undefined): readonly Shape[] {
  return (block && (byBlock ??= groupBy(expand(), (shape) => shape.block)).get(block)) ?? [];
}

export function allShapes(): Shape[] {
  return [...new Set(ourLines.flatMap(({ under }) => under))].flatMap(shapesIn);
}

export const opposite = (text: string): string => (text.startsWith("no ") ? text.slice("no ".length) : `no ${text}`);

/** The line as a dialect's entry writes it under `ours`. */
export function oursOf({ shape, isNegated }: Pick<Fit, "shape" | "isNegated">): string {
  return (isNegated ? "no " : "") + shape.template.text;
}

/** The shape of a line in our spelling. */
export function fit(block: BlockKind | undefined, text: string): Fit | undefined {
  const isNegated = text.startsWith("no ");
  const positive = isNegated ? opposite(text) : text;
  for (const shape of shapesIn(block)) {
    const operands = shape.template.match(positive);
    if (operands) return { shape, operands, isNegated };
  }
  return undefined;
}

/** The shape of each header of a mode, and then of the line in it. A header that is not QoS has none. */
export function fitsAlong({ mode, text }: Pick<Command, "mode" | "text">): (Fit | undefined)[] {
  const lines = text === undefined ? mode : [...mode, text];
  return lines.map((line, depth) => fit(blockOf(lines.slice(0, depth)), line));
}

export const isShared = (block: BlockKind | undefined): boolean => SHARED_BLOCKS.some(([, , kind]) => kind === block);

export function sharedBlockOpenedBy(parent: BlockKind | undefined, header: string): BlockKind | undefined {
  return SHARED_BLOCKS.find(([pattern, above]) => above === parent && pattern.test(header))?.[2];
}

/** Undefined for a block that holds no QoS that we know. */
export function blockOf(mode: Mode): BlockKind | undefined {
  return mode.reduce<BlockKind | undefined>(
    (parent, header) => sharedBlockOpenedBy(parent, header) ?? fit(parent, header)?.shape.line.opens,
    "top",
  );
}
