import { once } from "node:events";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { loadDialect } from "../config/dialect/dialect-file.js";
import { Dialect } from "../config/dialect/dialect.js";
import type { ScriptLine } from "../model/command.js";
import type { RunningConfig } from "../config/running-config.js";
import type { Adapter } from "./transport/adapter.js";
import { createAdapter } from "./transport/create-adapter.js";
import type { ConfigLookup } from "./transport/credentials.js";
import { type Journal, JournalFile } from "./transaction/journal.js";
import { RouterLock } from "./transaction/lock.js";
import { fileNameOf, stateFolder } from "./transaction/run-files.js";
import { Session, type SessionOwner } from "./terminal/session.js";
import { logTo, type TerminalListener } from "./terminal/terminal-log.js";

export interface LinkOptions {
  readonly config?: ConfigLookup;
  /** A file for the dialogue. */
  readonly log?: string;
  readonly listener?: TerminalListener;
}

/** A line of configuration that the router did not visibly refuse. */
export interface Exchange {
  readonly line: ScriptLine;
  readonly said: readonly string[];
  /** Set if no prompt came. It tells whether the router has ended that session; until then, the line may still run. */
  readonly isOver?: Promise<boolean>;
}

export const isUnanswered = ({ isOver }: Exchange): boolean => isOver !== undefined;

const abandonment = (): NetironError => new NetironError("ABANDONED", "The run was told to stop at once.");

/** The one connection to a router. It opens on first use, and again after it was lost. */
export class Link implements SessionOwner {
  dialect = Dialect.plain;
  /** Since the last transaction began. */
  exchanges: Exchange[] = [];
  /** A policy with `state` puts its own in place of the file. */
  journal: Journal | undefined;
  readonly lock: RouterLock | undefined;
  /** How long the undo waits before it connects again, and for an unanswered line to finish after its session. */
  retryDelayMs = 3000;

  private current: Session | undefined;
  private readonly abandoned = new AbortController();
  private readonly whenAbandoned = once(this.abandoned.signal, "abort").then(() => undefined);

  /** Without a `folder`, nothing is kept for other runs. */
  constructor(
    private readonly adapter: Adapter,
    readonly listener?: TerminalListener,
    folder?: string,
  ) {
    this.journal = folder === undefined ? undefined : new JournalFile(join(folder, "journal.json"));
    this.lock = folder === undefined ? undefined : new RouterLock(folder);
  }

  /** Opens nothing yet. */
  static to(name: string, settings: DeviceSpec, options: LinkOptions = {}): Link {
    const adapter = createAdapter(name, settings, options.config);
    // A simulator without a state file ends with its process.
    const outlivesRun = !settings.simulator || settings.simulator.stateFile !== undefined;
    const listeners = [logTo(options.log, name), options.listener].filter((each) => each !== undefined);
    const listener: TerminalListener = (direction, line) => listeners.forEach((hear) => hear(direction, line));
    const folder = outlivesRun ? join(stateFolder(), fileNameOf(adapter.address)) : undefined;
    const link = new Link(adapter, listeners.length > 0 ? listener : undefined, folder);
    link.dialect = loadDialect(settings.dialect);
    return link;
  }

  onAnswer(line: ScriptLine, said: readonly string[]): void {
    this.exchanges.push({ line, said });
  }

  onSilence(line: ScriptLine, isOver: Promise<boolean>): void {
    this.exchanges.push({ line, said: [], isOver });
  }

  get address(): string {
    return this.adapter.address;
  }

  /** Known once there has been a connection. */
  get identity(): string | undefined {
    return this.current?.identity;
  }

  get isConnected(): boolean {
    return this.current?.isOpen ?? false;
  }

  /** `lock` is for one address. This also locks the router by its host key and name, so under any other address too. */
  async lockRouter(): Promise<void> {
    const { identity } = await this.session();
    // Clones behind one console server can have the same key and prompt.
    if (identity !== undefined) this.lock?.takeAlias(fileNameOf(`${identity} ${String(this.adapter.port)}`));
  }

  /** For one caller at a time. */
  async session(): Promise<Session> {
    if (this.current?.isOpen) return this.current;
    this.current?.close();
    const opened = await this.unlessAbandoned(() => Session.open(this.adapter, this));
    if (!opened) throw abandonment();
    this.current = opened;
    return opened;
  }

  async pause(): Promise<void> {
    await setTimeout(this.retryDelayMs, undefined, { signal: this.abandoned.signal }).catch(() => undefined);
  }

  /** Whether the line can no longer run: it was answered, or the router has ended its session. */
  async hasEnded({ isOver }: Exchange): Promise<boolean> {
    if (!isOver) return true;
    return (await this.unlessAbandoned(() => isOver)) === true;
  }

  /** Whatever waits for the router fails at once, and so does every later use. */
  abandon(): void {
    this.abandoned.abort();
    this.current?.giveUp(abandonment());
  }

  async read(): Promise<RunningConfig> {
    return (await this.session()).readConfig("show running-config");
  }

  /** Undefined if the router refuses the command or prints an unknown layout. We have no sample of its output. */
  async readStartup(): Promise<RunningConfig | undefined> {
    return (await this.session()).readConfig("show configuration").catch(() => undefined);
  }

  /** The next use connects again. */
  hangUp(): void {
    this.current?.close();
    this.current = undefined;
  }

  /** Hangs up and releases the lock. Returns a warning if the lock cannot be removed. */
  close(): Diagnostic[] {
    this.hangUp();
    return this.lock?.release() ?? [];
  }

  private async unlessAbandoned<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    return this.abandoned.signal.aborted ? undefined : Promise.race([work(), this.whenAbandoned]);
  }
}
