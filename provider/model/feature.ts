import type { ResourceTypeName } from "../../schema/policy/policy-file.js";
import type { Compilation } from "./compilation.js";
import type { ConfigReader } from "./config-reader.js";
import type { QosConfig } from "./qos-config.js";
import type { RouterState } from "./router.js";
import type { KindRules } from "./rule.js";
import type { Scope } from "./scope.js";
import type { Settlement } from "./settlement.js";
import type { Step } from "./step.js";
import type { Words } from "./words.js";

export interface Imported<Spec> {
  /** A proposed name for the declaration. If the spec has a `name` too, the importer leaves that out where it can. */
  readonly name: string;
  readonly spec: Spec;
}

/** What users declare, and how it maps to objects on the router. */
export interface ResourceType<Spec = unknown> {
  readonly name: ResourceTypeName;
  /** Other resources refer to it by name, so after a rename the old object must outlive their update. */
  readonly isReferenced?: boolean;
  /** `spec` has passed the schema. */
  compile(spec: Spec, out: Compilation): void;
  /**
   * The reverse of `compile`. The importer drops what does not compile back to the same objects. `isLeft` tells whether
   * an object is still without a declaration, for a type that shares its kind with an earlier one.
   */
  import(router: RouterState, isLeft: (key: string) => boolean): Imported<Spec>[];
  /** Further outputs of the Pulumi resource, from its objects as the router holds them. */
  outputs?(held: QosConfig): Record<string, unknown>;
}

/** A line reader returns false for a line that is not its own, and throws `LineError` for one that is malformed. */
export interface LineReaders {
  read(words: Words, scope: Scope, reader: ConfigReader): boolean;
  /** Runs after the last line. */
  finishReading?(reader: ConfigReader): void;
}

export interface Feature extends LineReaders {
  readonly resources: readonly ResourceType[];
  /** Every kind of object that the feature has must be here, even one without rules. */
  readonly rules: readonly KindRules[];
  /** Completes the declared objects with what depends on the router. It runs before the rules. */
  settle?(settlement: Settlement): void;
  /** In an order that keeps every state on the way valid. */
  steps(running: QosConfig, desired: QosConfig): Step[];
}
