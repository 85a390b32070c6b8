import type { CommandForm } from "../../schema/resources/command-forms.js";
import { remembering } from "../../schema/values/collections.js";
import type { Port } from "../../schema/values/ports.js";

/** The lines that lead from global configuration to a mode, outermost first. */
export type Mode = readonly string[];

export interface Command {
  readonly mode: Mode;
  /** Left out where entering the mode is the whole point, as for an empty map. */
  readonly text?: string;
  readonly form: CommandForm;
}

export const GLOBAL: Mode = [];

/** Printable ASCII without the help key and quotes. The schema keeps the rest out; this is the last line of defence. */
export const isSafeToType = (line: string): boolean => /^(?:(?![?"'])[ -~])+$/.test(line);

const modeOfPort = remembering((port: Port): Mode => [`interface ethernet ${port}`]);

export function portMode(port: Port | undefined): Mode {
  return port === undefined ? GLOBAL : modeOfPort(port);
}

/** ` keyword value`, or nothing without a value. */
export function clause(keyword: string, value: string | number | undefined): string {
  return value === undefined ? "" : ` ${keyword} ${value}`;
}

export interface ScriptLine {
  readonly text: string;
  readonly role: "enter" | "command" | "exit";
  readonly depth: number;
  /** The command that the line is, or leads to. */
  readonly command?: Command;
}

/**
 * The lines to type, from global configuration and back to it. Each mode is left with `exit`, since it is not known
 * whether global commands fall through from the QoS modes.
 */
export function toScript(commands: readonly Command[]): ScriptLine[] {
  const lines: ScriptLine[] = [];
  const open: string[] = [];
  const moveTo = (mode: Mode, command?: Command): void => {
    while (open.some((header, depth) => header !== mode[depth])) {
      lines.push({ text: "exit", role: "exit", depth: open.length });
      open.pop();
    }
    for (const header of mode.slice(open.length)) {
      lines.push({ text: header, role: "enter", depth: open.length, command });
      open.push(header);
    }
  };
  let previous = GLOBAL;
  for (const command of commands) {
    if (command.mode !== previous) moveTo(command.mode, command);
    previous = command.mode;
    if (command.text !== undefined) lines.push({ text: command.text, role: "command", depth: open.length, command });
  }
  moveTo(GLOBAL);
  return lines;
}

export function toLines(commands: readonly Command[]): string[] {
  return toScript(commands).map(({ text }) => text);
}

/** The lines, with those that enter and leave configuration mode around them. */
export function inConfigurationMode(lines: readonly string[]): string[] {
  return ["configure terminal", ...lines, "end"];
}

/** The same commands as a configuration reads: indented, and without `exit`. */
export function toOutline(commands: readonly Command[]): string[] {
  return toScript(commands)
    .filter(({ role }) => role !== "exit")
    .map(({ text, depth }) => " ".repeat(depth) + text);
}
