import { invalidInput, Refusal, refuse, SimulatorError } from "../errors.js";
import type { Machine } from "../machine.js";
import type { Reply } from "../shell/feature.js";
import { isConfiguring, privilegedMode, userMode } from "../shell/modes.js";
import { Shell } from "../shell/shell.js";
import { LineEditor, MAX_LINE_LENGTH } from "./line-editor.js";
import { accepts, type Observer, type TerminalOptions } from "./options.js";
import { Pager } from "./pager.js";
import { BANNER_PAUSE, enableQuestions, type Question } from "./questions.js";

export interface Output {
  readonly text: string;
  /** False for a mere echo, which latency does not delay. */
  readonly isReply: boolean;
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
      this.close("dropped");
      onDrop();
    };
    this.shell = new Shell(machine, options.enable === "automatic" ? privilegedMode : userMode, disconnect, options);
    machine.shells.add(this.shell);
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
    this.machine.shells.delete(this.shell);
  }

  press(key: string): Output {
    const reply = this.pager ? this.turnPage(this.pager, key) : this.replyTo(key);
    if (reply !== undefined) return { text: reply, isReply: true };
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
    try {
      if (typed.length > MAX_LINE_LENGTH) refuse(`the line is longer than ${MAX_LINE_LENGTH} characters`);
      return this.respond(line, this.run(line));
    } catch (error) {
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
    if (fault === undefined) return this.machine.access(() => this.shell.execute(line));
    if (fault === "refuse") refuse("the command was refused");
    if (fault !== "ignore") this.close(fault === "hang" ? "hung" : "dropped");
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
    return this.status === "open" ? this.show(lines) : "";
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
