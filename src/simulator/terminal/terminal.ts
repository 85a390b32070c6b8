import { Duplex } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import type { Machine } from "../machine.js";
import { Dialogue } from "./dialogue.js";
import type { Observer, TerminalOptions } from "./options.js";

/** Emitted when the router cuts the connection, as opposed to a logout. */
export const DROP_EVENT = "drop";

type Callback = (error?: Error | null) => void;

/** Carries a dialogue over a byte stream, in order, with latency and back pressure. */
export class Terminal extends Duplex {
  private readonly dialogue: Dialogue;
  private readonly decoder = new StringDecoder("utf8");
  private readonly latencyMs: number;
  private work: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private onReadWanted: (() => void) | undefined;
  private finished = false;

  constructor(machine: Machine, observer: Observer, options: TerminalOptions) {
    super();
    this.latencyMs = options.latencyMs ?? 0;
    this.dialogue = new Dialogue(machine, observer, options, () => this.enqueue(() => this.finishIfClosed()));
    this.enqueue(() => this.reply(this.dialogue.prompt));
  }

  override _read(): void {
    this.onReadWanted?.();
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: Callback): void {
    this.enqueue(async () => {
      await this.type(this.decoder.write(chunk));
      done();
    });
  }

  override _final(done: Callback): void {
    this.enqueue(() => {
      if (this.dialogue.status !== "dropped") this.dialogue.close("logged-out");
      this.finishIfClosed();
      done();
    });
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.finished = true;
    this.dialogue.close("dropped");
    clearTimeout(this.timer);
    done(error);
  }

  private enqueue(step: () => void | Promise<void>): void {
    this.work = this.work.then(step).catch((error: unknown) => {
      this.destroy(error instanceof Error ? error : new Error(String(error)));
    });
  }

  private async type(keys: string): Promise<void> {
    let unsent = "";
    for (const key of keys) {
      if (this.dialogue.status !== "open") break;
      const { text, isReply } = this.dialogue.press(key);
      unsent += text;
      if (isReply) {
        await this.reply(unsent);
        unsent = "";
      }
    }
    await this.send(unsent);
    this.finishIfClosed();
  }

  private async reply(text: string): Promise<void> {
    if (this.latencyMs > 0 && !this.finished) {
      await new Promise((resolve) => (this.timer = setTimeout(resolve, this.latencyMs)));
    }
    await this.send(text);
  }

  private async send(text: string): Promise<void> {
    if (text === "" || this.finished) return;
    await new Promise<void>((resolve) => {
      this.onReadWanted = resolve;
      if (this.push(text)) resolve();
    });
  }

  private finishIfClosed(): void {
    const { status } = this.dialogue;
    if (this.finished || status === "open" || status === "hung") return;
    this.finished = true;
    if (status === "dropped") this.emit(DROP_EVENT);
    this.once("end", () => this.destroy());
    this.push(null);
  }
}
