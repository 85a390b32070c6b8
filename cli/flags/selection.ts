import type { Command } from "commander";
import type { Selection } from "../../provider/engine.js";
import { collect } from "./values.js";

interface SelectionFlags {
  readonly device?: readonly string[];
  readonly label?: readonly string[];
}

/** The flags for an engine's options. Those that may be repeated are named in the singular. */
export type FlagsFor<Options> = Omit<Options, keyof Selection> & SelectionFlags;

export function selecting(command: Command): Command {
  return command
    .option("--device <name>", "work on this device only, or on those that match this glob; may be repeated", collect)
    .option("--label <key=value>", "work only on the devices with this label; may be repeated", collect);
}

/** The flags, with the selection under the engine's names. */
export function selectionFrom<Flags extends SelectionFlags>({
  device,
  label,
  ...rest
}: Flags): Omit<Flags, keyof SelectionFlags> & Selection {
  return { ...rest, devices: device, labels: label };
}
