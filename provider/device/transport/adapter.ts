import type { Duplex } from "node:stream";

/** An open line to a router's CLI. */
export interface Terminal {
  readonly stream: Duplex;
  /** The fingerprint of the router's host key, where there is one. */
  readonly hostKey?: string;
  /** What `enable` may ask for. */
  readonly enable: { readonly username?: string; readonly password?: string };
  /** What must never reach a log. */
  readonly secrets?: readonly string[];
  /**
   * Asks the router to end this session, and tells whether it is known to have. It may never tell. Left out where
   * `close` is enough to end it.
   */
  finish?(): Promise<boolean>;
  close(): void;
}

/** A way to reach one router. The dialogue on top of it is the same for all. */
export interface Adapter {
  /** Equal for two adapters that lead to the same place. */
  readonly address: string;
  /** The SSH port. */
  readonly port?: number;
  readonly timeoutMs: number;
  open(): Promise<Terminal>;
}
