import { join } from "node:path";
import type { DeviceSpec } from "../../schema/specs/device.js";
import { loadDialect } from "../dialect/dialect-file.js";
import { Dialect } from "../dialect/dialect.js";
import type { ScriptLine } from "../features/command.js";
import type { RunningConfig } from "../plan/running-config.js";
import type { Adapter } from "./adapter.js";
import { createAdapter } from "./create-adapter.js";
import type { ConfigLookup } from "./credentials.js";
import { Journal } from "./journal.js";
import { RouterLock } from "./lock.js";
import { fileNameOf, stateFolder } from "./run-files.js";
import { Session, type SessionOwner } from "./session.js";
import { logTo, type TerminalListener } from "./terminal-log.js";

export interface LinkOptions {
  readonly config?: ConfigLookup;
  /** A file for the dialogue. */
  readonly log?: string;
  readonly listener?: TerminalListener;
}

/** What the router said to a line that it did not visibly refuse. */
export interface Answer {
  readonly line: ScriptLine;
  readonly said: readonly string[];
}

/** A line that was sent, and got no prompt. */
export interface Silence {
  readonly line: ScriptLine;
  readonly isOver: Promise<boolean>;
}

/** The one connection to a router. It opens on first use, and again after it was lost. */
export class Link implements SessionOwner {
  dialect = Dialect.plain;
  /** Since the last transaction began, as are the silences. */
  answers: Answer[] = [];
  silences: Silence[] = [];
  readonly journal: Journal | undefined;
  readonly lock: RouterLock | undefined;
  /** How long to give a router that does not answer, before the undo tries again, and a line to end after its session. */
  retryDelayMs = 3000;

  private current: Session | undefined;

  /** Without a `folder`, nothing is kept for other runs. */
  constructor(
    private readonly adapter: Adapter,
    readonly listener?: TerminalListener,
    folder?: string,
  ) {
    this.journal = folder === undefined ? undefined : new Journal(join(folder, "journal.json"));
    this.lock = folder === undefined ? undefined : new RouterLock(folder);
  }

  /** Opens nothing yet. */
  static to(name: string, settings: DeviceSpec, options: LinkOptions = {}): Link {
    const adapter = createAdapter(name, settings, options.config);
    // A simulator without a state file ends with its process.
    const lasts = !settings.simulator || settings.simulator.stateFile !== undefined;
    const listeners = [logTo(options.log, name) ?? [], options.listener ?? []].flat();
    const listener: TerminalListener = (direction, line) => listeners.forEach((hear) => hear(direction, line));
    const folder = lasts ? join(stateFolder(), fileNameOf(adapter.address)) : undefined;
    const link = new Link(adapter, listeners.length > 0 ? listener : undefined, folder);
    link.dialect = loadDialect(settings.dialect);
    return link;
  }

  onAnswer(line: ScriptLine, said: readonly string[]): void {
    this.answers.push({ line, said });
  }

  onSilence(line: ScriptLine, isOver: Promise<boolean>): void {
    this.silences.push({ line, isOver });
  }

  /** Known once there has been a connection. */
  get identity(): string | undefined {
    return this.current?.identity;
  }

  get isConnected(): boolean {
    return this.current?.isOpen ?? false;
  }

  /** `lock` goes by the address. This adds the router's own, which holds under any of its names. */
  async lockRouter(): Promise<void> {
    const { identity } = await this.session();
    // Clones behind one console server can have the same key and prompt.
    if (identity !== undefined) this.lock?.takeAlias(fileNameOf(`${identity} ${String(this.adapter.port)}`));
  }

  /** For one caller at a time. */
  async session(): Promise<Session> {
    if (this.current?.isOpen) return this.current;
    this.current?.close();
    this.current = await Session.open(this.adapter, this);
    return this.current;
  }

  async read(): Promise<RunningConfig> {
    return (await this.session()).readConfig("show running-config");
  }

  /** Undefined where the router refuses it or prints it in an unknown form, which has not been captured. */
  async readStartup(): Promise<RunningConfig | undefined> {
    return (await this.session()).readConfig("show configuration").catch(() => undefined);
  }

  /** The next use connects again. */
  hangUp(): void {
    this.current?.close();
    this.current = undefined;
  }

  close(): void {
    this.current?.close();
    this.lock?.release();
  }
}
