import { features } from "../commands/index.js";
import { invalidInput, Refusal, refuse } from "../errors.js";
import type { Machine, User } from "../machine.js";
import { respell } from "../spelling/print.js";
import { Speller } from "../spelling/speller.js";
import type { Invocation } from "./command-table.js";
import type { ConfigCommand, Reply, ShellControls, ShellOptions } from "./feature.js";
import { fallThrough, keyOf, userMode, type Mode } from "./modes.js";
import { splitFilter } from "./output-filter.js";

/** One user's view of the router, a line at a time. */
export class Shell implements ShellControls, User {
  paging = true;

  private readonly speller: Speller | undefined;

  constructor(
    readonly machine: Machine,
    public mode: Mode,
    /** Ends this user's connection, as a reload does. */
    readonly disconnect: () => void = () => undefined,
    readonly options: ShellOptions = {},
  ) {
    this.speller = machine.spellings.length > 0 ? new Speller(this, machine.spellings) : undefined;
  }

  get prompt(): string {
    const label = this.mode.label === undefined ? "" : `(${this.mode.label})`;
    return `SSH@${this.machine.config.promptName}${label}${this.mode === userMode ? ">" : "#"}`;
  }

  get others(): User[] {
    return [...this.machine.users].filter((user) => user !== this);
  }

  requireWriteAccess(): void {
    if (this.options.readOnly) throw new Refusal("Not authorized to execute this command.");
  }

  help(line: string): string[] {
    return this.speller?.help(line) ?? this.machine.commands.help(fallThrough(this.mode), line);
  }

  recognises(line: string): boolean {
    return "command" in this.machine.commands.find(fallThrough(this.mode), line);
  }

  /** Throws a Refusal if the router turns the line down. */
  execute(line: string): Reply {
    return this.run(line, fallThrough(this.mode), this.speller);
  }

  /** Like `execute`, but takes the usual spelling even if this router does not. */
  executeUsual(line: string, modes = fallThrough(this.mode)): Reply {
    return this.run(line, modes);
  }

  private run(line: string, modes: readonly Mode[], speller?: Speller): Reply {
    if (/^\s*(!|$)/.test(line)) return {};
    // A keyboard cannot put these into a line, and they would corrupt the printed configuration.
    if (/\p{Cc}|[\u2028\u2029]/u.test(line)) throw invalidInput(JSON.stringify(line));

    const { command: text, filter } = splitFilter(line);
    const found = this.machine.commands.find(modes, text);
    const spelt = speller?.execute(text, found);
    if (spelt) return spelt;
    if ("refusal" in found) throw found.refusal();
    if ("configure" in found.command) return this.configure(found.command, found);

    let reply = found.command.run({ config: this.machine.config, args: found.args, shell: this });
    if (speller && reply.isConfiguration)
      reply = { ...reply, lines: respell(this.machine.spellings, reply.lines ?? []) };
    return filter ? { lines: filter(reply.lines ?? []) } : reply;
  }

  private configure(command: ConfigCommand, { args, mode }: Invocation): Reply {
    const { config } = this.machine;
    const lines: string[] = [];
    let nextMode = mode;
    this.machine.counters.beforeChange();
    for (const { beforeCommandIn } of features) beforeCommandIn?.[mode.name]?.(config, mode);
    command.configure({
      config,
      args,
      mode,
      sideEffects: this.machine.sideEffects,
      print: (line) => lines.push(line),
      enter: (entered) => (nextMode = entered),
      discardModes: (...discarded) => {
        const occupied = new Set(this.others.flatMap((user) => fallThrough(user.mode)).map(keyOf));
        if (discarded.some((subject) => occupied.has(keyOf(subject)))) {
          refuse("Cannot undo the configuration as another session is using this mode.");
        }
        for (const subject of discarded) config.forget(subject);
      },
    });
    this.mode = nextMode;
    this.machine.markChanged();
    return { lines };
  }
}
