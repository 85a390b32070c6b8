import { invalidInput, Refusal, refuse, SimulatorError } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Reply } from "../shell/feature.js";
import { isConfiguring, privilegedMode, userMode } from "../shell/modes.js";
import { Shell } from "../shell/shell.js";
import { LineEditor, MAX_LINE_LENGTH } from "./line-editor.js";
import { accepts, LONGEST_TIMER_MS, type Fault, type Observer, type TerminalOptions } from "./options.js";
import { Pager } from "./pager.js";
import { BANNER_PAUSE, enableQuestions, type Question } from "./questions.js";

export interface Output {
  readonly text: string;
  /** False for a mere echo, which latency does not delay. */
  readonly isReply: boolean;
  /** The rest of the reply, which comes late. `text` is held back until then too. */
  readonly stall?: Stall | undefined;
}

export interface Stall {
  readonly ms: number;
  readonly resume: () => string;
}

const CONTROL_C = "\x03";
const CONTROL_Z = "\x1a";
const NEWLINE = "\r\n";
const INLINE_ENABLE = /^(en(?:a|ab|abl|able)?)\s+(.+)$/i;
const MAX_RECORDED_COMMANDS = 200_000;

/** Turns one user's keys into the router's output. */
export class Dialogue {
  status: "open" | "hung" | "logged-out" | "dropped" = "open";

  private readonly shell: Shell;
  private readonly editor = new LineEditor();
  private pager: Pager | undefined;
  private stall: Stall | undefined;
  private question: Question | undefined;
  /** A client that ends lines with CRLF answers `Password:` with nothing, and then types it as a command. */
  private passwordMayFollow = false;

  constructor(
    private readonly machine: Machine,
    private readonly observer: Observer,
    private readonly options: TerminalOptions,
    onDrop: () => void,
  ) {
    const disconnect = (): void => {
      this.stall = undefined;
      this.close("dropped");
      onDrop();
    };
    this.shell = new Shell(machine, options.enable === "automatic" ? privilegedMode : userMode, disconnect, options);
    machine.users.add(this.shell);
  }

  get prompt(): string {
    return this.shell.prompt;
  }

  /** Whether Enter would now submit something that a login server checks. */
  get needsAaa(): boolean {
    return this.editor.text.trim() !== "";
  }

  greet(): string {
    const { banner = [], bannerWaitsForEnter } = this.options;
    const last = bannerWaitsForEnter
      ? this.ask(BANNER_PAUSE, { secret: true, answer: () => this.prompt })
      : this.prompt;
    return [...banner, last].join(NEWLINE);
  }

  close(status: Exclude<Dialogue["status"], "open">): void {
    this.status = status;
    // A user whose command is stalled stays listed, since the router has not yet noticed the disconnect.
    if (!this.stall) this.machine.users.delete(this.shell);
  }

  press(key: string): Output {
    const reply = this.pager ? this.turnPage(this.pager, key) : this.replyTo(key);
    if (reply !== undefined) return { text: reply, isReply: true, stall: this.stall };
    const echo = this.pager ? "" : this.editor.press(key);
    return { text: this.question?.secret ? "" : echo, isReply: false };
  }

  private replyTo(key: string): string | undefined {
    if (key === "\r" || key === "\n") return NEWLINE + this.submit(this.editor.take());
    if (key === "?" && !this.question) return `?${NEWLINE}${this.help()}`;
    if (key !== CONTROL_C && key !== CONTROL_Z) return undefined;

    this.editor.take();
    this.question = undefined;
    if (key === CONTROL_Z && isConfiguring(this.shell.mode)) this.shell.mode = privilegedMode;
    return NEWLINE + this.prompt;
  }

  private help(): string {
    const rows = this.shell.help(this.editor.text);
    return [...(rows.length > 0 ? rows : ["Unrecognized command"]), this.prompt + this.editor.text].join(NEWLINE);
  }

  private submit(typed: string): string {
    const { question } = this;
    this.question = undefined;
    if (question) return question.answer(typed);

    const line = typed.trim();
    if (line === "") return this.prompt;
    return this.answer(line, () => {
      if (typed.length > MAX_LINE_LENGTH) refuse(`the line is longer than ${MAX_LINE_LENGTH} characters`);
      return this.run(line);
    });
  }

  private answer(line: string, work: () => Reply): string {
    try {
      return this.respond(line, work());
    } catch (error) {
      if (error instanceof Refusal && this.status !== "open") return "";
      if (error instanceof Refusal) return this.show(error.message.split("\n"));
      if (error instanceof SimulatorError) return this.show([`Error: ${error.message}`]);
      throw error;
    }
  }

  private run(line: string): Reply {
    const mayBePassword = this.passwordMayFollow || line === this.options.enablePassword;
    this.passwordMayFollow = false;
    if (mayBePassword && !this.shell.recognises(line)) throw invalidInput(line);

    const command = isConfiguring(this.shell.mode) ? line : line.replace(INLINE_ENABLE, "$1");
    this.record(command);
    const fault = this.observer.fault?.(command);
    return fault === undefined ? this.execute(line) : this.suffer(fault, line);
  }

  private execute(line: string): Reply {
    return this.machine.access(() => this.shell.execute(line));
  }

  private suffer(fault: Fault, line: string): Reply {
    if (typeof fault === "object") {
      return "answer" in fault ? { lines: fault.answer.split(/\r?\n/) } : this.postpone(line, fault.stallMs);
    }
    switch (fault) {
      case "refuse":
        return refuse("the command was refused");
      case "ignore":
        return {};
      case "silent":
        return { ...this.execute(line), lines: [] };
      case "hang":
      case "disconnect":
        this.close(fault === "hang" ? "hung" : "dropped");
        return {};
      case "reload":
      case "halt":
      case "run-and-reload":
      case "run-and-halt":
        try {
          return fault.startsWith("run-") ? this.execute(line) : {};
        } finally {
          this.machine.isDown = fault.endsWith("halt");
          this.machine.access(() => this.machine.reload());
        }
    }
  }

  private postpone(line: string, ms: number): Reply {
    if (!(ms >= 0 && ms <= LONGEST_TIMER_MS)) {
      throw new SimulatorError(`The stall ${ms} is not between 0 and ${LONGEST_TIMER_MS} milliseconds.`);
    }
    const resume = (): string => {
      // After a reload, the stalled line is not run.
      if (!this.stall) return "";
      this.stall = undefined;
      if (this.status !== "open") this.close(this.status);
      return this.answer(line, () => this.execute(line));
    };
    this.stall = { ms, resume };
    return {};
  }

  private record(command: string): void {
    const { commands } = this.observer.activity;
    if (commands.push(command) > MAX_RECORDED_COMMANDS) commands.splice(0, MAX_RECORDED_COMMANDS / 2);
  }

  private respond(line: string, { lines = [], event }: Reply): string {
    if (event === "config-read") this.observer.activity.configReads += 1;
    if (event === "save") this.observer.activity.saves += 1;
    if (event === "enable") return this.enable(INLINE_ENABLE.exec(line)?.[2]);
    if (event === "logout") this.close("logged-out");
    return this.status === "open" && !this.stall ? this.show(lines) : "";
  }

  private enable(inline: string | undefined): string {
    const { enable: style = "password", username } = this.options;
    if (style === "none" || style === "automatic") {
      this.shell.mode = privilegedMode;
      return this.show(style === "none" ? ["No password has been assigned yet..."] : []);
    }
    const { forName, forPassword = "Password:" } = enableQuestions[style] ?? {};
    const askPassword = (knownUser: boolean): string =>
      this.ask(forPassword, { secret: true, answer: (password) => this.admit(knownUser, password) });
    if (forName) return this.ask(forName, { secret: false, answer: (name) => askPassword(accepts(username, name)) });
    return inline === undefined ? askPassword(true) : this.admit(true, inline);
  }

  private ask(text: string, question: Question): string {
    this.question = question;
    return text;
  }

  private admit(knownUser: boolean, password: string): string {
    this.passwordMayFollow = password === "";
    if (!knownUser || !accepts(this.options.enablePassword, password)) {
      this.observer.activity.failedEnables += 1;
      return this.show(["Error - Incorrect username or password."]);
    }
    if (this.options.enable !== "stuck") this.shell.mode = privilegedMode;
    return this.prompt;
  }

  private show(lines: readonly string[]): string {
    const pager = new Pager(lines);
    return this.afterPage(pager, pager.start(this.shell.paging));
  }

  private turnPage(pager: Pager, key: string): string | undefined {
    const page = pager.press(key);
    return page === undefined ? undefined : this.afterPage(pager, page);
  }

  private afterPage(pager: Pager, page: string): string {
    this.pager = pager.finished ? undefined : pager;
    return pager.finished ? page + this.prompt : page;
  }
}
