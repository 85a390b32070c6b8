import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { Platform } from "../../../schema/hardware/catalogue.js";
import { Dialect } from "../../config/dialect/dialect.js";
import { type Command, isSafeToType, type Mode, type ScriptLine, toScript } from "../../model/command.js";
import { parseRunningConfig, type RunningConfig } from "../../config/running-config.js";
import type { Adapter, Terminal } from "../transport/adapter.js";
import { FIRST_PROMPT, OTHER_USERS, platformIn, SAVE_DONE } from "./phrases.js";
import { enable, findPrompt } from "./login-prompt.js";
import { RefusedCommand } from "./refused-command.js";
import { visibleTextOf, type Reply } from "./reply.js";
import { type Expectation, Shell } from "./shell.js";
import { isWholeConfig, isWholeOutput, readExactly } from "./show.js";
import { scrub, type TerminalListener } from "./terminal-log.js";

/** What a session needs of the link that it belongs to, which outlives it. */
export interface SessionOwner {
  readonly dialect: Dialect;
  readonly listener?: TerminalListener;
  onAnswer(line: ScriptLine, said: readonly string[]): void;
  /** The line may still run, unless `isOver` says that the router has ended this session. */
  onSilence(line: ScriptLine, isOver: Promise<boolean>): void;
}

const NO_OWNER: SessionOwner = { dialect: Dialect.plain, onAnswer: () => undefined, onSilence: () => undefined };

export interface Typing {
  /** Defaults to the link's. */
  readonly dialect?: Dialect;
  /** With this, a refusal stops nothing. The lines of a mode that was not entered are left out. */
  readonly onRefusal?: (refusal: RefusedCommand) => void;
}

const CONFIGURE: ScriptLine = { text: "configure terminal", role: "enter", depth: 0 };
const WHOLE_CONFIG = /^show (?:running-config|configuration)$/;

function requireSafe(line: string): void {
  if (isSafeToType(line)) return;
  throw new NetironError("UNSAFE_COMMAND", `${quote(line)} is not safe to type.`, "Change it by hand.");
}

/** Whether typing the line can change the configuration. Entering a map creates it; entering a port does not. */
export function mayChange({ role, text, command }: ScriptLine): boolean {
  return command !== undefined && (role === "command" || !text.startsWith("interface "));
}

/** Each line names the command that it came from, whatever the dialect made of that. */
function scriptOf(commands: readonly Command[], dialect: Dialect): ScriptLine[] {
  if (dialect.isPlain) return toScript(commands);
  const sources = new Map(commands.flatMap((ours) => dialect.spell([ours]).map((typed) => [typed, ours] as const)));
  return toScript([...sources.keys()]).map((line) => ({ ...line, command: line.command && sources.get(line.command) }));
}

/** A logged-in CLI at the privileged prompt, with paging off where the router allows it. */
export class Session {
  /** Whether the router has said that someone else was in configuration mode when we last entered it. */
  hasOtherUser = false;

  private readonly shell: Shell;
  /** `SSH@` and the host name. */
  private promptStart = "";
  private prompt = "";
  private platform: Platform | undefined;
  private readonly lastReads = new Map<string, { readonly text: string; readonly config: RunningConfig }>();

  private isFinishing = false;

  private constructor(
    private readonly terminal: Terminal,
    private readonly timeoutMs: number,
    private readonly owner: SessionOwner,
  ) {
    this.shell = new Shell(terminal.stream, timeoutMs, owner.listener, terminal.secrets);
  }

  static async open(adapter: Adapter, owner = NO_OWNER): Promise<Session> {
    const session = new Session(await adapter.open(), adapter.timeoutMs, owner);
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

  /** Only for commands that change nothing: if a syslog message interrupts the output, the command is run again. */
  async show(command: string): Promise<readonly string[]> {
    requireSafe(command);
    return readExactly(command, () => this.ask(command, WHOLE_CONFIG.test(command) ? isWholeConfig : isWholeOutput));
  }

  /** For commands that reset counters, which are sent once. */
  async clear(command: string): Promise<void> {
    requireSafe(command);
    const { refusal } = await this.run(command);
    if (refusal) throw new NetironError("COMMAND_REFUSED", `The router refused "${command}": ${refusal}`);
  }

  /** The router is asked each time. Text that is as it last was gives the same object, and is not parsed again. */
  async readConfig(command: "show running-config" | "show configuration"): Promise<RunningConfig> {
    const text = (await this.show(command)).join("\n");
    const { dialect } = this.owner;
    const known = [...this.lastReads.values()].find((read) => read.text === text && read.config.dialect === dialect);
    const hardware = { platform: this.platform };
    const config =
      known?.config ?? parseRunningConfig(text, { file: "running-config", hardware, isLive: true, dialect });
    this.lastReads.set(command, { text, config });
    return config;
  }

  /** One line at a time, up to the first refusal. `beforeLine` may throw to stop it. */
  async configure(
    commands: readonly Command[],
    beforeLine?: (line: ScriptLine) => void,
    { dialect = this.owner.dialect, onRefusal }: Typing = {},
  ): Promise<void> {
    const script = scriptOf(commands, dialect);
    for (const { text } of script) requireSafe(text);

    this.hasOtherUser = (await this.type(CONFIGURE)).has(OTHER_USERS);
    let deepest = Infinity;
    try {
      for (const line of script) {
        // One exit too many would leave configuration mode.
        if (line.depth > deepest || (line.role === "exit" && this.mode === "config")) continue;
        deepest = Infinity;
        beforeLine?.(line);
        try {
          await this.type(line);
        } catch (error) {
          // After an exit that was refused, the next lines would land in the wrong place.
          if (!onRefusal || !(error instanceof RefusedCommand) || line.role === "exit") throw error;
          onRefusal(error);
          deepest = line.depth;
        }
      }
    } catch (error) {
      // If `end` fails too, the first failure is still the one to report.
      if (this.isOpen) await this.run("end").catch(() => undefined);
      throw error;
    }
    await this.run("end");
  }

  /**
   * What `?` offers before the first word of a line and after each, in a mode that is given in the router's spelling.
   * Enter is never pressed, and the session ends with the loop, so that no key can ever run the half-typed line.
   */
  async *help(mode: Mode, line: string): AsyncGenerator<{ start: string; said: readonly string[] }> {
    try {
      for (const text of [...mode, line]) requireSafe(text);
      await this.type(CONFIGURE);
      for (const [depth, text] of mode.entries()) await this.type({ text, role: "enter", depth });
      let start = "";
      for (const keys of ["", ...line.split(" ").map((word) => `${word} `)]) {
        start += keys;
        // After its help, a router shows the prompt and the words so far.
        const shown = visibleTextOf(this.prompt + start);
        const reply = await this.shell.press(`${keys}?`, { isPrompt: (text) => visibleTextOf(text) === shown });
        yield {
          start: start.trim(),
          said: this.heard(reply).filter((text) => !visibleTextOf(text).endsWith(`${keys.trim()}?`)),
        };
      }
    } finally {
      this.shell.giveUp();
      this.close();
    }
  }

  /** `isConfirmed` is for the one reply that is known to mean success. */
  async save(): Promise<{ isConfirmed: boolean; said: readonly string[] }> {
    const reply = await this.run("write memory");
    return { isConfirmed: reply.has(SAVE_DONE), said: this.heard(reply) };
  }

  giveUp(reason: NetironError): void {
    this.shell.giveUp(reason);
  }

  close(): void {
    if (!this.isFinishing) this.terminal.close();
  }

  /** Closing the socket at once would leave no way to hear that the router has ended the session. */
  private async finish(): Promise<boolean> {
    this.isFinishing = true;
    const isOver = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, this.timeoutMs, false);
      void (this.terminal.finish?.() ?? Promise.resolve(true)).then(resolve).finally(() => clearTimeout(timer));
    });
    this.terminal.close();
    return isOver;
  }

  private heard({ said }: Reply): string[] {
    return said.map((line) => scrub(line, this.terminal.secrets ?? []));
  }

  /** What stands in the prompt's brackets. */
  private get mode(): string | undefined {
    return /^\((.*)\)#$/.exec(this.prompt.slice(this.promptStart.length))?.[1];
  }

  private readonly isPrompt = (line: string): boolean =>
    line.startsWith(this.promptStart) && /^(\(.*\))?[>#]$/.test(line.slice(this.promptStart.length));

  private async run(line: string, isWhole?: Expectation["isWhole"]): Promise<Reply> {
    const reply = await this.shell.send(line, { isPrompt: this.isPrompt, isWhole });
    this.prompt = reply.prompt;
    return reply;
  }

  private async type(line: ScriptLine): Promise<Reply> {
    const [modeBefore, isSent] = [this.mode, this.isOpen];
    const reply = await this.run(line.text).catch((error: unknown) => {
      if (isSent && mayChange(line)) this.owner.onSilence(line, this.finish());
      throw error;
    });
    // After a mode that was not entered, the next lines would land in the wrong place.
    const isStuck = line.role === "enter" && this.mode === modeBefore;
    if (reply.refusal ?? isStuck) throw new RefusedCommand(line, this.heard(reply));
    if (line.command) this.owner.onAnswer(line, this.heard(reply));
    return reply;
  }

  private async ask(command: string, isWhole?: Expectation["isWhole"]): Promise<Reply> {
    const reply = await this.run(command, isWhole);
    if (!reply.openingRefusal) return reply;
    const message = `The router refused "${command}": ${reply.openingRefusal}`;
    throw new NetironError("COMMAND_REFUSED", message, "Use an account that may run it.");
  }

  private async prepare(): Promise<void> {
    const prompt = await findPrompt(this.shell);
    this.promptStart = FIRST_PROMPT.exec(prompt)?.[1] ?? "";
    if (prompt.endsWith(">")) await enable(this.shell, this.terminal.enable, this.isPrompt);
    // If both are refused, the shell pages through the output.
    if ((await this.run("terminal length 0")).refusal) await this.run("skip-page-display");
    // Not through `show`, which repairs interrupted output by comparing two reads: the uptimes differ each time.
    const version = await this.ask("show version");
    this.platform = platformIn([...version.lines, ...version.linesApart]);
    if (!this.platform) {
      throw new NetironError("NOT_A_NETIRON", '"show version" names no MLX, XMR, CES or CER.', "Check the address.");
    }
  }
}
