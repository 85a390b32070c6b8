import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../model/qos-config.js";
import { fingerprintOf, routerMoved } from "../plan/fingerprint.js";
import { plan } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";
import type { Link } from "./link.js";
import { cleanStart, readStart, type Start } from "./transaction/recovery.js";
import type { Outcome } from "./transaction/outcome.js";
import { transact } from "./transaction/transaction.js";
import { findUnsaved } from "./transaction/unsaved.js";

/** Pulumi hands over resources one by one and never says which is the last, so a batch waits for a pause this long. */
const QUIET_MS = 200;
const LONGEST_GATHERING_MS = 10_000;
/** A read that is older is repeated before a transaction rests on it. */
const STALE_AFTER_MS = 120_000;

export interface Request {
  /** Gives the router's next state. If it throws, this request alone fails. */
  readonly change: (running: RunningConfig) => QosConfig;
  /** The objects that the request is about. */
  readonly keys: (running: RunningConfig) => readonly string[];
  /** The `save` setting of its device. One false keeps the whole batch from being saved. */
  readonly save?: boolean;
  /** Is called right before a transaction that has something to send. If it throws, the whole batch fails. */
  readonly beforeChange?: () => void;
}

/** What the whole run wants of the router, of which a batch may be only a part. */
export interface Claims {
  /** The router's QoS once all that is known so far is applied. */
  readonly projected: QosConfig | undefined;
  readonly prunes: boolean;
  claimOf(key: string): unknown;
}

interface Pending extends Request {
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (error: unknown) => void;
}

/** The one writer of a router. Requests that arrive together share a transaction, and succeed or fail together. */
export class RouterQueue {
  private latest: Promise<Start> | undefined;
  private lastRead: { readonly at: number; readonly generation: string | undefined } = { at: 0, generation: "" };
  private hasLookedForUnsaved = false;
  private pending: Pending[] = [];
  private lastActivity = 0;
  private isDraining = false;

  constructor(
    private readonly link: Link,
    private readonly warn: (warnings: readonly Diagnostic[]) => void = () => undefined,
    private readonly claims?: Claims,
  ) {}

  get identity(): string | undefined {
    return this.link.identity;
  }

  /** The router as last read: once at first, and then each transaction's read-back. */
  start(): Promise<Start> {
    this.lastActivity = performance.now();
    // A failure stays too, so that 200 resources do not try a wrong password 200 times.
    this.latest ??= this.read().then((start) => {
      this.warn(start.warnings);
      return start;
    });
    return this.latest;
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
      this.warn(this.link.lock?.release() ?? []);
    }
    this.isDraining = false;
  }

  private async gather(): Promise<void> {
    const deadline = performance.now() + LONGEST_GATHERING_MS;
    const left = (): number => Math.min(deadline, this.lastActivity + QUIET_MS) - performance.now();
    while (left() > 0) await new Promise((resolve) => setTimeout(resolve, left()));
  }

  private noteRead(): void {
    this.lastRead = { at: performance.now(), generation: this.link.lock?.generation };
  }

  private read(): Promise<Start> {
    this.noteRead();
    return readStart(this.link);
  }

  /** Takes the lock. Throws if the router has changed since the read that the resources were checked against. */
  private async lockedStart(): Promise<Start> {
    const checked = await this.start();
    this.link.lock?.take();
    const wasBusy = checked.warnings.some(({ code }) => code === "ROUTER_BUSY");
    const anotherRunHasWritten = this.lastRead.generation !== this.link.lock?.generation;
    const isStale = performance.now() - this.lastRead.at >= STALE_AFTER_MS;
    if (!wasBusy && !anotherRunHasWritten && !isStale) return checked;

    this.latest = this.read().then((fresh) => {
      if (fingerprintOf(fresh.base) !== fingerprintOf(checked.base)) throw routerMoved();
      return fresh;
    });
    return this.latest;
  }

  private async run(batch: readonly Pending[]): Promise<void> {
    const start = await this.lockedStart();
    const before = start.base;

    // Each request builds on the one before it. One that throws fails alone.
    let desired = before.qos;
    const accepted: Pending[] = [];
    for (const request of batch) {
      try {
        desired = request.change({ ...before, qos: desired });
        accepted.push(request);
      } catch (error) {
        request.reject(error);
      }
    }
    if (accepted.length === 0) return;

    const save = accepted.every((request) => request.save !== false);
    const mustBeSaved = accepted.flatMap(({ keys }) => keys(before));
    const ofBatch = new Set(mustBeSaved);
    const isDeclared = (key: string): boolean => ofBatch.has(key) || this.claims?.claimOf(key) !== undefined;
    const hasSteps = plan(start.running.qos, desired).length > 0;
    if (save && hasSteps) await this.lookForUnsaved(start, desired, isDeclared);
    if (hasSteps || start.recovery) for (const { beforeChange } of accepted) beforeChange?.();

    const outcome = await transact(this.link, start, desired, { save, mustBeSaved, isDeclared });
    if (outcome.status !== "applied") this.warn(outcome.warnings);
    if (outcome.status === "attention") {
      this.halt();
    } else {
      this.latest = Promise.resolve(cleanStart(outcome.running));
      this.noteRead();
    }
    for (const { resolve } of accepted) resolve(outcome);
  }

  /** Checks whether a save would also store someone else's changes. Only once: the first save stores them. */
  private async lookForUnsaved(start: Start, desired: QosConfig, isDeclared: (key: string) => boolean): Promise<void> {
    if (this.hasLookedForUnsaved) return;
    const isOwned = this.claims?.prunes ? () => true : isDeclared;
    const otherWays = "With save: false on the device, the change is made and nothing is saved.";
    const found = await findUnsaved(this.link, start, {
      desired: this.claims?.projected ?? desired,
      isOwned,
      otherWays,
    });
    const [first, ...others] = found.filter(isError);
    if (first) throw new NetironError(first.code, first.message, first.hint, undefined, others);
    this.hasLookedForUnsaved = true;
    this.warn(found);
  }

  /** Refuses all later requests, since their save would also store the half-made change. */
  private halt(): void {
    const error = new NetironError(
      "NEEDS_ATTENTION",
      "Nothing was sent, since an earlier change left the router in need of attention.",
    );
    this.latest = Promise.reject(error);
    // There may be no later request, and Node ends the process on a rejection that nothing handles.
    this.latest.catch(() => undefined);
  }
}
