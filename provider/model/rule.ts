import type { Severity } from "../../schema/diagnostics/diagnostics.js";
import type { Code } from "../../schema/diagnostics/codes/index.js";
import type { RoundedRate } from "../../schema/values/units.js";
import type { ObjectKind } from "./object-kind.js";
import type { RouterState } from "./router.js";

export interface Problem {
  /** Defaults to `error`. */
  readonly severity?: Severity;
  readonly message: string;
  readonly hint?: string;
  /** The part of the object that is at fault, for `Origin.locate`. */
  readonly field?: string;
  /** For RATE_ROUNDED. A plan tells these together. */
  readonly rounded?: RoundedRate;
}

export interface Rule<Value> {
  readonly code: Code;
  /** Whether `check` is to run. Starting a generator for each rule and each of thousands of policers takes long. */
  concerns?(value: Value, router: RouterState): boolean;
  /** `router` holds the whole configuration that the value is part of. */
  check(value: Value, router: RouterState, key: string): Iterable<Problem>;
}

/** The rules that objects of one kind are checked against. */
export interface KindRules {
  readonly kind: ObjectKind;
  readonly rules: readonly Rule<unknown>[];
}

/** For rules in a file of their own. They may import the kind, to compare an object with the others of that kind. */
export function rulesFor<Value>(kind: ObjectKind<Value>, rules: readonly Rule<Value>[]): KindRules {
  return { kind, rules };
}

/** A kind that is written together with its rules. */
export interface KindWithRules<Value = unknown> extends ObjectKind<Value> {
  readonly rules: readonly Rule<Value>[];
}

export function ownRules(kinds: readonly KindWithRules[]): KindRules[] {
  return kinds.map((kind) => rulesFor(kind, kind.rules));
}
