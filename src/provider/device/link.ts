import type { RunningConfig } from "../plan/running-config.js";
import type { Adapter } from "./adapter.js";
import { Session } from "./session.js";
import type { TerminalListener } from "./terminal-log.js";

/** The one connection to a router. It opens on first use, and again after it was lost. */
export class Link {
  private current: Session | undefined;

  constructor(
    readonly adapter: Adapter,
    private readonly listener?: TerminalListener,
  ) {}

  /** Known once there has been a connection. */
  get identity(): string | undefined {
    return this.current?.identity;
  }

  /** For one caller at a time. */
  async session(): Promise<Session> {
    if (this.current?.isOpen) return this.current;
    this.current?.close();
    this.current = await Session.open(this.adapter, this.listener);
    return this.current;
  }

  async read(): Promise<RunningConfig> {
    return (await this.session()).readConfig("show running-config");
  }

  close(): void {
    this.current?.close();
  }
}
