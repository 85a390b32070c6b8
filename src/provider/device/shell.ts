import type { Duplex } from "node:stream";
import { NetironError, quote } from "../../schema/diagnostics.js";
import { cleanTerminalLine, PAGER_PROMPT } from "../../schema/text.js";
import { HIDDEN, type TerminalListener } from "./terminal-log.js";

/** Output restarts the timeout, so a router that keeps logging and never prompts needs a limit of its own. */
const TIMEOUTS_PER_REPLY = 10;

export interface Reply {
  /** What the router printed, without the echo of what was typed. */
  readonly lines: readonly string[];
  /** The unfinished last line, at which the router waits. */
  readonly prompt: string;
}

interface Waiter {
  readonly isPrompt: (line: string) => boolean;
  readonly expectsEcho: boolean;
  readonly timer: NodeJS.Timeout;
  readonly settle: (outcome: Reply | NetironError) => void;
}

/** Types a line and collects the reply up to the next prompt, in however many pieces it comes. */
export class Shell {
  private lines: string[] = [];
  private partial = "";
  private waiter: Waiter | undefined;
  private failure: NetironError | undefined;

  constructor(
    private readonly stream: Duplex,
    private readonly timeoutMs: number,
    private readonly listener?: TerminalListener,
  ) {
    stream.on("data", (chunk: Buffer | string) => this.receive(chunk.toString("latin1")));
    const lost = (): void => this.fail(new NetironError("CONNECTION_LOST", "The connection to the router was lost."));
    stream.on("error", lost).on("end", lost).on("close", lost);
  }

  get isOpen(): boolean {
    return this.failure === undefined;
  }

  /** Waits for a prompt that comes unasked, as after the login. */
  waitFor(isPrompt: Waiter["isPrompt"]): Promise<Reply> {
    return this.wait(isPrompt, false, "the login");
  }

  /** With a `label`, that stands for the line in errors, and the line is never logged. */
  send(line: string, isPrompt: Waiter["isPrompt"], label?: string): Promise<Reply> {
    this.listener?.("sent", label === undefined || line === "" ? line : HIDDEN);
    this.lines = [];
    this.partial = "";
    const reply = this.wait(isPrompt, true, label ?? `"${line}"`);
    // A lone CR: over SSH, CRLF can count as two presses of Enter.
    if (this.isOpen) this.stream.write(`${line}\r`);
    return reply;
  }

  private wait(isPrompt: Waiter["isPrompt"], expectsEcho: boolean, label: string): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const giveUp = (afterMs: number): NodeJS.Timeout =>
        setTimeout(() => {
          // Only before anything was typed, since later it could be the echo of a password.
          const last = expectsEcho ? undefined : [...this.lines, this.partial].findLast(Boolean);
          const hint = last
            ? `Its last line was ${quote(last)}. Is it a NetIron?`
            : "For a slow router, raise timeoutSeconds.";
          this.fail(
            new NetironError("TIMEOUT", `The router gave no prompt within ${afterMs / 1000} s after ${label}.`, hint),
          );
        }, afterMs);
      const [timer, deadline] = [giveUp(this.timeoutMs), giveUp(this.timeoutMs * TIMEOUTS_PER_REPLY)];
      const settle: Waiter["settle"] = (outcome) => {
        clearTimeout(timer);
        clearTimeout(deadline);
        this.waiter = undefined;
        if (outcome instanceof NetironError) reject(outcome);
        else resolve(outcome);
      };
      this.waiter = { isPrompt, expectsEcho, timer, settle };
      this.lookForPrompt();
    });
  }

  private receive(text: string): void {
    const pieces = (this.partial + text).split("\n");
    this.partial = pieces.pop() ?? "";
    for (const line of pieces.map(cleanTerminalLine)) {
      this.lines.push(line);
      this.listener?.("received", line);
    }
    this.waiter?.timer.refresh();
    this.lookForPrompt();
  }

  private lookForPrompt(): void {
    if (!this.waiter) return;
    if (this.partial.endsWith(PAGER_PROMPT)) return void this.stream.write(" ");
    const { isPrompt, expectsEcho, settle } = this.waiter;
    const prompt = cleanTerminalLine(this.partial);
    // Until the echo's line has ended, what looks like a prompt is the echo itself.
    if ((expectsEcho && this.lines.length === 0) || !isPrompt(prompt)) return;
    this.listener?.("received", prompt);
    settle({ lines: this.lines.slice(expectsEcho ? 1 : 0), prompt });
  }

  private fail(error: NetironError): void {
    this.failure ??= error;
    this.waiter?.settle(this.failure);
  }
}
