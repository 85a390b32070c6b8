import { NetironError, quote } from "../../schema/diagnostics.js";
import type { Platform } from "../../schema/hardware.js";
import { type Command, type ScriptLine, toScript } from "../features/command.js";
import { isUnverified } from "../plan/plan.js";
import { parseRunningConfig, type RunningConfig } from "../plan/running-config.js";
import type { Adapter, Terminal } from "./adapter.js";
import {
  BANNER_PAUSE,
  findRefusal,
  FIRST_PROMPT,
  OTHER_USERS,
  PASSWORD_PROMPT,
  platformIn,
  SAVE_DONE,
  USERNAME_PROMPT,
} from "./dialect.js";
import { type Reply, Shell } from "./shell.js";
import { scrub, type TerminalListener } from "./terminal-log.js";

/** Printable ASCII without the help key and quotes. The schema keeps the rest out; this is the last line of defence. */
const SAFE_LINE = /^(?:(?![?"'])[ -~])+$/;

export class RefusedCommand extends NetironError {
  constructor(
    readonly line: ScriptLine,
    answer: string,
  ) {
    const place =
      line.role === "command" && line.command?.mode.length ? ` under "${line.command.mode.join(" > ")}"` : "";
    const hint = isUnverified(line.command)
      ? "The spelling of this command is unverified, and may be what it refused."
      : undefined;
    super("COMMAND_REFUSED", `The router refused "${line.text}"${place}: ${answer}`, hint);
  }
}

/** A logged-in CLI at the privileged prompt, with paging off where the router allows it. */
export class Session {
  /** Whether the router has said that someone else was in configuration mode when we last entered it. */
  hasCompany = false;

  private readonly shell: Shell;
  /** `SSH@` and the host name. */
  private promptStart = "";
  private prompt = "";
  private platform: Platform | undefined;

  private constructor(
    private readonly terminal: Terminal,
    timeoutMs: number,
    listener?: TerminalListener,
  ) {
    const scrubbed: TerminalListener = (direction, line) => listener?.(direction, scrub(line, terminal.secrets ?? []));
    this.shell = new Shell(terminal.stream, timeoutMs, listener && scrubbed);
  }

  static async open(adapter: Adapter, listener?: TerminalListener): Promise<Session> {
    const session = new Session(await adapter.open(), adapter.timeoutMs, listener);
    try {
      await session.prepare();
      return session;
    } catch (error) {
      session.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.shell.isOpen;
  }

  /** Tells whether two addresses lead to one router. */
  get identity(): string | undefined {
    return this.terminal.hostKey && `${this.terminal.hostKey} ${this.promptStart}`;
  }

  async readConfig(command: "show running-config" | "show configuration"): Promise<RunningConfig> {
    const lines = await this.show(command);
    return parseRunningConfig(lines.join("\n"), {
      file: "running-config",
      hardware: { platform: this.platform },
      isLive: true,
    });
  }

  /** One line at a time, up to the first refusal. `beforeLine` may throw to stop it. */
  async configure(commands: readonly Command[], beforeLine?: (line: ScriptLine) => void): Promise<void> {
    const script = toScript(commands);
    const unsafe = script.find(({ text }) => !SAFE_LINE.test(text));
    if (unsafe)
      throw new NetironError("UNSAFE_COMMAND", `${quote(unsafe.text)} is not safe to type.`, "Change it by hand.");

    const greeting = await this.type({ text: "configure terminal", role: "enter", depth: 0 });
    this.hasCompany = greeting.some((line) => OTHER_USERS.test(line));
    try {
      for (const line of script) {
        // One exit too many would leave configuration mode.
        if (line.role === "exit" && this.mode === "config") continue;
        beforeLine?.(line);
        await this.type(line);
      }
    } finally {
      if (this.isOpen) await this.run("end");
    }
  }

  async save(): Promise<void> {
    const { lines } = await this.run("write memory");
    if (lines.some((line) => SAVE_DONE.test(line))) return;
    throw new NetironError("SAVE_FAILED", `The router answered "write memory" with ${quote(lines.join(" ").trim())}.`);
  }

  close(): void {
    this.terminal.close();
  }

  /** What stands in the prompt's brackets. */
  private get mode(): string | undefined {
    return /^\((.*)\)#$/.exec(this.prompt.slice(this.promptStart.length))?.[1];
  }

  private readonly isPrompt = (line: string): boolean =>
    line.startsWith(this.promptStart) && /^(\(.*\))?[>#]$/.test(line.slice(this.promptStart.length));

  private async run(line: string): Promise<Reply> {
    const reply = await this.shell.send(line, this.isPrompt);
    this.prompt = reply.prompt;
    return reply;
  }

  private async type(line: ScriptLine): Promise<readonly string[]> {
    const modeBefore = this.mode;
    const { lines } = await this.run(line.text);
    // After a mode that was not entered, the next lines would land in the wrong place.
    const isStuck = line.role === "enter" && this.mode === modeBefore;
    const refusal = findRefusal(lines) ?? (isStuck ? lines.join(" ").trim() || "its prompt did not change" : undefined);
    if (refusal) throw new RefusedCommand(line, refusal);
    return lines;
  }

  private async prepare(): Promise<void> {
    const isFirstPrompt = (line: string): boolean => FIRST_PROMPT.test(line);
    let { prompt } = await this.shell.waitFor((line) => isFirstPrompt(line) || BANNER_PAUSE.test(line));
    if (!isFirstPrompt(prompt)) ({ prompt } = await this.shell.send("", isFirstPrompt, "the banner"));
    this.promptStart = FIRST_PROMPT.exec(prompt)?.[1] ?? "";

    if (prompt.endsWith(">")) await this.enable();
    // If both are refused, the shell pages through the output.
    if (findRefusal((await this.run("terminal length 0")).lines)) await this.run("skip-page-display");
    this.platform = platformIn(await this.show("show version"));
    if (!this.platform) {
      throw new NetironError("NOT_A_NETIRON", '"show version" names no MLX, XMR, CES or CER.', "Check the address.");
    }
  }

  async show(command: string): Promise<readonly string[]> {
    const { lines } = await this.run(command);
    const refusal = findRefusal(lines.filter(Boolean).slice(0, 1));
    if (!refusal) return lines;
    throw new NetironError(
      "COMMAND_REFUSED",
      `The router refused "${command}": ${refusal}`,
      "Use an account that may run it.",
    );
  }

  private async enable(): Promise<void> {
    const { username, password } = this.terminal.enable;
    const isQuestion = (line: string): boolean =>
      this.isPrompt(line) || USERNAME_PROMPT.test(line) || PASSWORD_PROMPT.test(line);
    const refuse = (message: string): NetironError =>
      new NetironError("ENABLE_FAILED", message, "Check NETIRON_ENABLE_PASSWORD.");
    const answer = (value: string | undefined, what: string): Promise<Reply> => {
      if (value === undefined) throw refuse(`The router asks for the enable ${what}, and none is set.`);
      // The rest would be typed as a command, and be logged by the router.
      if (/\p{Cc}/u.test(value)) throw refuse(`The enable ${what} holds a line break or another control character.`);
      return this.shell.send(value, isQuestion, `the enable ${what}`);
    };

    let { prompt } = await this.shell.send("enable", isQuestion);
    if (USERNAME_PROMPT.test(prompt)) ({ prompt } = await answer(username, "user name"));
    if (PASSWORD_PROMPT.test(prompt)) ({ prompt } = await answer(password, "password"));
    if (!prompt.endsWith("#")) throw refuse("The router refused to enable privileged mode.");
  }
}
