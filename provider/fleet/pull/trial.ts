import { isError } from "../../../schema/diagnostics/diagnostics.js";
import type { Declaration } from "../../../schema/resources/declaration.js";
import type { Hardware } from "../../model/hardware.js";
import { isSameObject, type QosObject } from "../../model/object-kind.js";
import { checkDeclaration, compile } from "../../review/compile.js";
import type { Goal } from "./goal.js";

export type Spec = Readonly<Record<string, unknown>>;

/** One of the entries that a rewritten entry becomes. Without a name, it is called after the original. */
export interface Rewritten {
  readonly name?: string;
  readonly spec: Spec;
}

/** Undefined for a declaration with errors. */
export function tryCompiling(declaration: Declaration, hardware: Hardware): QosObject[] | undefined {
  const checked = checkDeclaration(declaration);
  if (checked.gaps.length > 0) return undefined;
  const { objects, diagnostics } = compile(checked, hardware);
  return diagnostics.some(isError) ? undefined : objects;
}

export const areAlike = (ones: readonly QosObject[], others: readonly QosObject[]): boolean =>
  ones.length === others.length && ones.every((object, index) => isSameObject(object, others[index]));

/** Tries other specs for one declaration. Every guess about what to write is put to `compile` here. */
export class Trial {
  constructor(
    readonly declaration: Declaration,
    readonly goal: Goal,
  ) {}

  objectsOf({ name = this.declaration.name, spec }: Rewritten): QosObject[] | undefined {
    return tryCompiling({ type: this.declaration.type, name, spec }, this.goal.router.hardware);
  }

  fits(...entries: readonly Rewritten[]): boolean {
    const compiled = entries.map((entry) => this.objectsOf(entry));
    return compiled.every((objects) => objects !== undefined) && this.goal.firstMiss(compiled.flat()) === undefined;
  }
}
