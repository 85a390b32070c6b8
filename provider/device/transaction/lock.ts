import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { removeOrWarn, writing } from "./run-files.js";

const HEARTBEAT_MS = 10_000;
/** A claim without a heartbeat for this long is dead. Its process ID may have been reused, or be another machine's. */
const SILENT_AFTER_MS = 120_000;
export const THIS_MACHINE = hostname().replace(/[^\w.-]/g, "_");

/** The claims of this process. In a container, a run can have the same process ID as a killed one. */
const heldHere = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * Keeps the runs that share a state folder off each other's router. Each puts down a claim and then looks for others,
 * so two can both lose, but never both win. The claim of a killed process does not count.
 */
export class RouterLock {
  private claim: { file: string; heartbeat: NodeJS.Timeout } | undefined;
  private alias: RouterLock | undefined;

  constructor(private readonly folder: string) {}

  /** Changes whenever a run has begun to change the router. */
  get generation(): string {
    try {
      return readFileSync(join(this.folder, "generation"), "utf8");
    } catch {
      return "";
    }
  }

  /** Says which other run holds the lock. None does if the folder cannot be read, since nobody can lock it then. */
  otherRun(): NetironError | undefined {
    try {
      return this.findOtherRun();
    } catch {
      return undefined;
    }
  }

  take(): void {
    if (this.claim) return;
    const file = join(this.folder, `${process.pid}@${THIS_MACHINE}@${randomUUID()}.lock`);
    writing(file, () => writeFileSync(file, ""));
    heldHere.add(file);
    const heartbeat = setInterval(() => utimes(file, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
    this.claim = { file, heartbeat };
    try {
      const busy = writing(file, () => this.findOtherRun());
      if (busy) throw busy;
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** A second lock beside this one, which is released with it. */
  takeAlias(name: string): void {
    this.alias ??= new RouterLock(join(dirname(this.folder), name));
    this.alias.take();
  }

  /** Tells later holders that what they have read may be stale. */
  markChange(): void {
    const file = join(this.folder, "generation");
    writing(file, () => writeFileSync(file, randomUUID()));
  }

  /** Returns a warning if the claim's file cannot be removed. Such a claim stops counting when this process ends. */
  release(): Diagnostic[] {
    const ofAlias = this.alias?.release() ?? [];
    const { claim } = this;
    if (!claim) return ofAlias;
    clearInterval(claim.heartbeat);
    heldHere.delete(claim.file);
    this.claim = undefined;
    return [...ofAlias, ...removeOrWarn(claim.file, "lock")];
  }

  private findOtherRun(): NetironError | undefined {
    for (const name of readdirSync(this.folder)) {
      const [, pid, machine] = /^(\d+)@(.+)@.+\.lock$/.exec(name) ?? [];
      const file = join(this.folder, name);
      if (machine === undefined || file === this.claim?.file) continue;
      const isFresh = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENT_AFTER_MS;
      const isAlive = Number(pid) === process.pid ? heldHere.has(file) : isRunning(Number(pid));
      if (machine === THIS_MACHINE && !isAlive) removeOrWarn(file, "lock");
      else if (isFresh) {
        const message = `Another run is changing this router: process ${String(pid)} on ${machine}.`;
        return new NetironError("ROUTER_BUSY", message, "Wait for it to end, and run again.", { file });
      }
    }
    return undefined;
  }
}
