import { mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { platforms, type Platform } from "../schema/hardware/catalogue.js";
import { messageOf, SimulatorError } from "./errors.js";

export interface SavedState {
  readonly platform: Platform;
  readonly running: string;
  readonly startup: string;
  /** The headers that still print when their block is empty. The configuration's text cannot tell that. */
  readonly bareHeaders: readonly string[];
}

const VERSION = 1;

export class StateFile {
  readonly path: string;
  /** Identifies the file as this process last read or wrote it. */
  private seen: string | undefined;

  constructor(path: string) {
    this.path = resolve(path);
  }

  /**
   * Calls `accept` if the file has changed since this process last saw it. If `accept` throws, the next read tries
   * again.
   */
  readIfChanged(accept: (state: SavedState) => void): void {
    const stamp = this.stamp();
    if (stamp === undefined || stamp === this.seen) return;
    accept(this.parse(this.attempt("read", () => readFileSync(this.path, "utf8"))));
    this.seen = stamp;
  }

  write(state: SavedState): void {
    // Should the write fail, the next read goes back to what the file still holds.
    this.seen = undefined;
    this.attempt("write", () => {
      mkdirSync(dirname(this.path), { recursive: true });
      // The atomic rename protects against a killed process. An fsync for each line would only add safety from power
      // loss.
      writeFileAtomic.sync(this.path, `${JSON.stringify({ version: VERSION, ...state }, null, 2)}\n`, { fsync: false });
    });
    this.seen = this.stamp();
  }

  private stamp(): string | undefined {
    const stats = this.attempt("read", () => statSync(this.path, { bigint: true, throwIfNoEntry: false }));
    return stats && [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  }

  private parse(text: string): SavedState {
    let content: unknown;
    try {
      content = JSON.parse(text);
    } catch {
      throw this.corrupt("it is not JSON");
    }
    const { version, platform, running, startup, bareHeaders = [] } = (content ?? {}) as Record<string, unknown>;
    if (typeof version === "number" && version > VERSION) {
      throw new SimulatorError(
        `State file ${this.path} has version ${version}, and this release reads version ${VERSION}. Upgrade pulumi-netiron.`,
      );
    }
    if (version !== VERSION) throw this.corrupt(`it has no "version": ${VERSION}`);
    const known = platforms.find((candidate) => candidate === platform);
    if (!known) throw this.corrupt(`its "platform" is not one of ${platforms.join(", ")}`);
    if (typeof running !== "string" || typeof startup !== "string") {
      throw this.corrupt(`its "running" and "startup" are not both text`);
    }
    if (!Array.isArray(bareHeaders)) throw this.corrupt(`its "bareHeaders" is not a list`);
    return { platform: known, running, startup, bareHeaders: bareHeaders.map(String) };
  }

  private corrupt(reason: string): SimulatorError {
    return new SimulatorError(
      `State file ${this.path} is corrupt: ${reason}. Repair it, or delete it to start afresh.`,
    );
  }

  private attempt<Result>(verb: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw new SimulatorError(`Cannot ${verb} state file ${this.path}: ${messageOf(error)}`, { cause: error });
    }
  }
}
