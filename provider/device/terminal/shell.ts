import type { Duplex } from "node:stream";
import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { afterEcho, Reply } from "./reply.js";
import { type OpenLine, Screen } from "./screen.js";
import { HIDDEN, scrub, type TerminalListener } from "./terminal-log.js";

/** Output restarts the timeout, so a router that keeps logging and never prompts needs a limit of its own. */
const TIMEOUTS_PER_REPLY = 10;
/** The silence after which Enter is pressed to see whether the router listens. Pressing it too early does no harm. */
const PATIENCE_MS = 500;

export interface Expectation {
  readonly isPrompt: (line: string) => boolean;
  /** Whether the reply is complete. If not, the prompt may be part of the text, and must come again after an Enter. */
  readonly isWhole?: (reply: Reply) => boolean;
  /** Stands for a line that must be neither logged nor quoted, and that may have no echo. */
  readonly secretName?: string;
}

interface Waiter {
  readonly expectation: Expectation;
  /** Undefined if nothing was typed. */
  readonly echo: string | undefined;
  readonly timer: NodeJS.Timeout;
  readonly settle: (outcome: Reply | NetironError) => void;
}

/** Types a line and collects the reply up to the next prompt, in however many pieces it comes. */
export class Shell {
  private readonly screen = new Screen({
    onLine: (line, beginnings) => this.tell("received", line, beginnings),
    onPager: () => this.stream.write(" "),
  });
  private waiter: Waiter | undefined;
  private failure: NetironError | undefined;
  private enterTimer: NodeJS.Timeout | undefined;
  private hasPressedEnter = false;
  private willLook = false;

  constructor(
    private readonly stream: Duplex,
    private readonly timeoutMs: number,
    private readonly listener?: TerminalListener,
    private readonly secrets: readonly string[] = [],
  ) {
    stream.on("data", (chunk: Buffer | string) => {
      this.screen.receive(chunk.toString("latin1"));
      this.waiter?.timer.refresh();
      this.enterTimer?.refresh();
      if (this.enterTimer) this.lookSoon();
      else this.lookForPrompt();
    });
    const lost = (): void => this.giveUp();
    stream.on("error", lost).on("end", lost).on("close", lost);
  }

  get isOpen(): boolean {
    return this.failure === undefined;
  }

  /** Waits for a prompt that comes unasked, as after the login. */
  waitFor(expectation: Expectation): Promise<Reply> {
    return this.wait(expectation, undefined, "the login");
  }

  /** An empty line is repeated while the router stays silent. No other line ever is. */
  send(line: string, expectation: Expectation): Promise<Reply> {
    const { secretName } = expectation;
    this.screen.forgetRows();
    const reply = this.wait(expectation, secretName ? "" : line, secretName ?? (line ? `"${line}"` : "Enter"));
    if (!this.isOpen) return reply;
    if (line === "" && !secretName) this.pressEnterAfter(PATIENCE_MS);
    this.type(line, secretName ? HIDDEN : line);
    return reply;
  }

  /** Presses keys without Enter, so that nothing runs. */
  press(keys: string, expectation: Expectation): Promise<Reply> {
    this.screen.forgetRows();
    const reply = this.wait(expectation, undefined, `"${keys}"`);
    this.tell("sent", keys);
    if (this.isOpen) this.stream.write(keys);
    return reply;
  }

  private type(line: string, shown = line): void {
    this.tell("sent", shown);
    // A lone CR: over SSH, CRLF can count as two presses of Enter.
    this.stream.write(`${line}\r`);
  }

  private pressEnterAfter(silenceMs: number): void {
    this.enterTimer = setTimeout(() => {
      this.hasPressedEnter = true;
      this.pressEnterAfter(silenceMs * 2);
      this.type("");
    }, silenceMs);
  }

  private tell(direction: "sent" | "received", line: string, beginnings: readonly string[] = []): void {
    if (!this.listener) return;
    // The word that marks a secret may have come before a syslog message.
    const continuesSecret =
      line !== "" && beginnings.some((start) => scrub(start + line, this.secrets).includes(HIDDEN));
    this.listener(direction, continuesSecret ? HIDDEN : scrub(line, this.secrets));
  }

  private wait(expectation: Expectation, echo: string | undefined, label: string): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const giveUp = (afterMs: number): NodeJS.Timeout =>
        setTimeout(() => {
          const message = `The router gave no prompt within ${afterMs / 1000} s after ${label}.`;
          this.fail(new NetironError("TIMEOUT", message, this.timeoutHint(echo !== undefined)));
        }, afterMs);
      const [timer, deadline] = [giveUp(this.timeoutMs), giveUp(this.timeoutMs * TIMEOUTS_PER_REPLY)];
      const settle: Waiter["settle"] = (outcome) => {
        for (const pending of [timer, deadline, this.enterTimer]) clearTimeout(pending);
        this.waiter = this.enterTimer = undefined;
        this.hasPressedEnter = false;
        if (outcome instanceof NetironError) reject(outcome);
        else resolve(outcome);
      };
      this.waiter = { expectation, echo, timer, settle };
      this.lookForPrompt();
    });
  }

  private timeoutHint(hasTyped: boolean): string {
    // Only before anything was typed, since later it could be the echo of a password.
    const shown = hasTyped ? [] : [...this.screen.rows, ...this.screen.openLines.slice(0, 1)];
    const last = shown.findLast(({ text }) => text.trim() !== "")?.text;
    return last
      ? `Its last line was ${quote(last)}. Is it a NetIron? If that line is its prompt, netiron does not recognise it.`
      : "For a slow router, raise timeoutSeconds on the device. Other causes are a firewall that drops idle connections, and a prompt that netiron does not recognise.";
  }

  /** Judging a reply reads all of it. After one false prompt, the pieces that arrive together are judged together. */
  private lookSoon(): void {
    if (this.willLook) return;
    this.willLook = true;
    queueMicrotask(() => {
      this.willLook = false;
      this.lookForPrompt();
    });
  }

  private lookForPrompt(): void {
    const { waiter } = this;
    const prompt = waiter && this.screen.openLines.find(({ text }) => waiter.expectation.isPrompt(text));
    const reply = prompt && this.replyUpTo(prompt, waiter);
    if (!reply) return;
    this.tell("received", reply.prompt);
    this.screen.takeOpenLine();
    waiter.settle(reply);
  }

  private replyUpTo(prompt: OpenLine, { echo, expectation: { isPrompt, isWhole } }: Waiter): Reply | undefined {
    const before = this.screen.rows.slice(0, prompt.start);
    // Until the echo's line has ended, what looks like a prompt is an earlier one, or the echo itself.
    const rows = echo === undefined ? before : afterEcho(before, echo);
    if (!rows) return undefined;

    const last = rows.findLastIndex(({ text }) => text.trim() !== "" && !isPrompt(text.trimEnd()));
    const repeated = rows.findIndex(({ text }, index) => index > last && text.trim() !== "");
    const reply = new Reply(repeated === -1 ? rows : rows.slice(0, repeated), prompt.text);
    if (!isWhole || isWhole(reply) || (this.hasPressedEnter && repeated !== -1)) return reply;
    if (!this.enterTimer) this.pressEnterAfter(PATIENCE_MS);
    return undefined;
  }

  /** Nothing more is sent. */
  giveUp(reason = new NetironError("CONNECTION_LOST", "The connection to the router was lost.")): void {
    this.fail(reason);
  }

  private fail(error: NetironError): void {
    this.failure ??= error;
    this.waiter?.settle(this.failure);
  }
}
