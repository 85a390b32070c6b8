import { Duplex } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Machine } from "../machine.js";
import { Dialogue, type Stall } from "./dialogue.js";
import type { Observer, TerminalOptions } from "./options.js";
import { Syslog } from "./syslog.js";

/** Emitted when the router cuts the connection, as opposed to a logout. */
export const DROP_EVENT = "drop";

const AFTER_FALSE_PROMPT = /(?<=[>#])(?=\r\n)/;

type Callback = (error?: Error | null) => void;

/** Carries a dialogue over a byte stream, in order, with latency and back pressure. */
export class Terminal extends Duplex {
  private readonly dialogue: Dialogue;
  private readonly decoder = new StringDecoder("utf8");
  private readonly syslog: Syslog;
  private isDeaf: boolean;
  private work: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private stallTimer: NodeJS.Timeout | undefined;
  private onReadWanted: (() => void) | undefined;
  private finished = false;

  constructor(
    machine: Machine,
    observer: Observer,
    private readonly options: TerminalOptions,
  ) {
    super();
    this.syslog = new Syslog(options.syslog ?? []);
    this.isDeaf = options.losesFirstLine ?? false;
    this.dialogue = new Dialogue(machine, observer, options, () => this.enqueue(() => this.finishIfClosed()));
    if (machine.isDown) this.dialogue.close("dropped");
    this.enqueue(() => (this.dialogue.status === "open" ? this.reply(this.dialogue.greet()) : this.finishIfClosed()));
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
    // A stalled line still runs, but must not keep a stopped simulator alive.
    this.stallTimer?.unref();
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
      const isEnter = key === "\r" || key === "\n";
      if (this.isDeaf) {
        this.isDeaf = !isEnter;
        continue;
      }
      if (isEnter && this.options.aaaDelayMs && this.dialogue.needsAaa) {
        await this.send(unsent);
        unsent = "";
        await this.idle(this.options.aaaDelayMs);
      }
      if (this.dialogue.status !== "open") break;
      const { text, isReply, stall } = this.dialogue.press(key);
      unsent += stall ? text + (await this.waitOutStall(stall)) : text;
      if (isReply) {
        await this.reply(unsent);
        unsent = "";
      }
    }
    await this.send(unsent);
    this.finishIfClosed();
  }

  private async reply(text: string): Promise<void> {
    const { latencyMs, falsePromptPauseMs } = this.options;
    const output = this.syslog.breakInto(text, this.dialogue.prompt);
    const parts = falsePromptPauseMs ? output.split(AFTER_FALSE_PROMPT) : [output];
    for (const [index, part] of parts.entries()) {
      await this.idle(index === 0 ? latencyMs : falsePromptPauseMs);
      await this.send(part);
    }
  }

  private async waitOutStall({ ms, resume }: Stall): Promise<string> {
    await new Promise((resolve) => (this.stallTimer = setTimeout(resolve, ms)));
    return resume();
  }

  private async idle(ms = 0): Promise<void> {
    if (ms > 0 && !this.finished) await new Promise((resolve) => (this.timer = setTimeout(resolve, ms)));
  }

  private async send(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    const { pieceBytes = bytes.length } = this.options;
    for (let at = 0; at < bytes.length && !this.finished; at += pieceBytes) {
      await new Promise<void>((resolve) => {
        this.onReadWanted = resolve;
        if (this.push(bytes.subarray(at, at + pieceBytes))) resolve();
      });
      // Otherwise the stream may put the pieces together again.
      if (this.options.pieceBytes) await nextTurn();
    }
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
