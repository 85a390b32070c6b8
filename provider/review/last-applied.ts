import type { QosObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";

/** What is ours on a router, as the router held it when we last applied it. */
export interface LastApplied {
  readonly qos: QosConfig;
  /** The keys of what we declared with its default value, which a router does not print. */
  readonly defaults: ReadonlySet<string>;
}

/** An object of ours that is no longer as we left it. With equal values, it has another place in its ordered list. */
export interface HandChange {
  readonly key: string;
  /** Undefined for a default. */
  readonly applied: QosObject | undefined;
  /** Undefined if it was removed. */
  readonly found: QosObject | undefined;
}
