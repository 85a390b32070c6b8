import type { Code } from "../../schema/diagnostics/codes/index.js";
import type { QosObject } from "./object-kind.js";
import type { QosConfig } from "./qos-config.js";
import type { Problem } from "./rule.js";

/** What a feature sees of a review while it settles what its declarations leave open, such as a service's place. */
export interface Settlement {
  readonly running: QosConfig;
  /** What an earlier review of the same run made of the router. Its choices are kept where they can be. */
  readonly foreseen: QosConfig | undefined;
  readonly declared: ReadonlyMap<string, QosObject>;
  /** The object as this owner declares it, or else as another one does. */
  declarationOf(key: string): (QosObject & { readonly isUncertain?: boolean }) | undefined;
  isRemoved(key: string): boolean;
  /** Gives a declared object its final value, under the same key. */
  complete<Value>(object: QosObject<Value>, value: Value): void;
  /** Takes an object out of what the router is to hold. */
  drop(key: string): void;
  report(code: Code, object: QosObject, problem: Problem): void;
}
