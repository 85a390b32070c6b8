import { upTo } from "../config/collections.js";
import type { Configuration } from "../config/configuration.js";
import type { CounterReadings } from "../counters/readings.js";
import { refuse } from "../errors.js";
import type { ExecCommand, ExecContext } from "../shell/feature.js";
import { enabledModes } from "../shell/modes.js";
import { requirePort } from "./surroundings/ports.js";

export const SLOT = "slot <slot-number:1-32>";

export function showCommand(
  syntax: string,
  print: (context: ExecContext, counters: CounterReadings) => string[],
): ExecCommand {
  return {
    availableIn: enabledModes,
    syntax: `show ${syntax}`,
    run: (context) => ({ lines: print(context, context.shell.machine.counters.update()) }),
  };
}

export function clearCommand(syntax: string, groupsOf: (context: ExecContext) => readonly string[]): ExecCommand {
  return {
    availableIn: enabledModes,
    syntax: `clear ${syntax}`,
    run: (context) => {
      context.shell.requireWriteAccess();
      context.shell.machine.counters.update().clear(groupsOf(context));
      return {};
    },
  };
}

export function typedPort({ config, args }: ExecContext, name = "port"): string {
  requirePort(config, args.word(name));
  return args.word(name);
}

function portsInSlot({ inventory }: Configuration, slot: number): string[] {
  const group = inventory.portGroups.get(slot) ?? refuse(`there is no module in slot ${slot}`);
  return upTo(group.ports).map((index) => `${slot}/${index + 1}`);
}

/** The ports that a command selects: the typed port, the ports of the typed slot, or else all ports. */
export function selectedPorts(context: ExecContext): string[] {
  const { config, args } = context;
  if (args.has("port")) return [typedPort(context)];
  const slots = args.has("slot-number") ? [args.number("slot-number")] : [...config.inventory.portGroups.keys()];
  return slots.flatMap((slot) => portsInSlot(config, slot));
}

type Cell = string | number | bigint;

/** Pads cells to their widths. A cell that is too wide is still followed by a space. */
export function columns(widths: readonly number[], cells: readonly Cell[]): string {
  return cells
    .map((cell, index) => `${String(cell)} `.padEnd(widths[index] ?? widths.at(-1) ?? 0))
    .join("")
    .trimEnd();
}

export function fieldLines(indent: string, width: number, fields: readonly (readonly [string, Cell])[]): string[] {
  return fields.map((field) => indent + columns([width], field));
}
