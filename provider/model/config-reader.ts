import type { Position } from "../../schema/diagnostics/diagnostics.js";
import type { Code } from "../../schema/diagnostics/codes/index.js";
import type { ObjectKind } from "./object-kind.js";
import type { Problem } from "./rule.js";
import type { Hardware } from "./hardware.js";
import type { Scope } from "./scope.js";
import type { Words } from "./words.js";

/** What a feature sees of the parser while it reads a running configuration. */
export interface ConfigReader {
  /** As far as it is known. A router prints its modules and LAGs before any QoS. */
  readonly hardware: Hardware;
  readonly indent: number;
  /** Of the current line. */
  readonly position: Position;
  /** Whether nothing shows that the current line belongs to its block, and is not a global one that follows it. */
  readonly mayStandAlone: boolean;
  get<Value>(kind: ObjectKind<Value>, key: string): Value | undefined;
  all<Value>(kind: ObjectKind<Value>): readonly Value[];
  /** Stores an object, or a newer state of it. `field` is the part that the current line sets. */
  put<Value>(kind: ObjectKind<Value>, value: Value, field?: string): void;
  /** Stores an object that a router holds only once, and refuses the line if it is there already. */
  putOnce<Value>(kind: ObjectKind<Value>, value: Value): void;
  remove(key: string): void;
  /** Makes the current line a block's header: the lines of the block go to `readLine`. */
  enter(readLine: (words: Words) => boolean): void;
  /** Lets every feature read a line of a block. */
  offer(words: Words, scope: Scope): boolean;
  /** Says that the current line is one of this object's, whether or not it can be read. */
  belongsTo(key: string): void;
  /** Reports on the current line, or with `key` on the line that set `problem.field` of that object. */
  report(code: Code, problem: Problem, key?: string): void;
  /** Of two fields of an object, the one that was set last. */
  later<Field extends string>(key: string, fields: readonly [Field, Field]): Field;
}
