import { NetironError } from "../../schema/diagnostics.js";
import type { QosConfig } from "../features/qos-config.js";
import type { RunningConfig } from "../plan/running-config.js";
import type { Link } from "./link.js";
import { type Outcome, transact } from "./transaction.js";

/** Pulumi hands over resources one by one and never says which is the last, so a batch waits for a pause this long. */
const QUIET_MS = 200;
const LONGEST_GATHERING_MS = 10_000;

export interface Request {
  /** Gives the router's next state. If it throws, this request alone fails. */
  readonly change: (running: RunningConfig) => QosConfig;
  /** The objects that the request is about. */
  readonly keys: (running: RunningConfig) => readonly string[];
}

interface Pending extends Request {
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (error: unknown) => void;
}

/** The one writer of a router. Requests that arrive together share a transaction, and its fate. */
export class RouterQueue {
  private latest: Promise<RunningConfig> | undefined;
  private pending: Pending[] = [];
  private lastActivity = 0;
  private isDraining = false;

  constructor(private readonly link: Link) {}

  get identity(): string | undefined {
    return this.link.identity;
  }

  /** The router as last read: once at first, and then each transaction's read-back. */
  running(): Promise<RunningConfig> {
    this.lastActivity = performance.now();
    // A failure stays too, so that 200 resources do not try a wrong password 200 times.
    return (this.latest ??= this.link.read());
  }

  submit(request: Request): Promise<Outcome> {
    this.lastActivity = performance.now();
    return new Promise((resolve, reject) => {
      this.pending.push({ ...request, resolve, reject });
      if (!this.isDraining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    while (this.pending.length > 0) {
      await this.gather();
      const batch = this.pending;
      this.pending = [];
      await this.run(batch).catch((error: unknown) => {
        for (const { reject } of batch) reject(error);
      });
    }
    this.isDraining = false;
  }

  private async gather(): Promise<void> {
    const deadline = performance.now() + LONGEST_GATHERING_MS;
    const left = (): number => Math.min(deadline, this.lastActivity + QUIET_MS) - performance.now();
    while (left() > 0) await new Promise((resolve) => setTimeout(resolve, left()));
  }

  private async run(batch: readonly Pending[]): Promise<void> {
    const before = await this.running();
    let desired = before.qos;
    const accepted = batch.filter(({ change, reject }) => {
      try {
        desired = change({ ...before, qos: desired });
        return true;
      } catch (error) {
        reject(error);
        return false;
      }
    });
    const outcome = await transact(this.link, before, desired, {
      mustBeSaved: accepted.flatMap(({ keys }) => keys(before)),
    });
    if (outcome.status === "attention") this.halt();
    else this.latest = Promise.resolve(outcome.running);
    for (const { resolve } of accepted) resolve(outcome);
  }

  /** A later transaction would save the half-made change along with its own. */
  private halt(): void {
    const error = new NetironError(
      "NEEDS_ATTENTION",
      "Nothing was sent, since an earlier change left the router in need of attention.",
    );
    this.latest = Promise.reject(error);
    this.latest.catch(() => undefined);
  }
}
