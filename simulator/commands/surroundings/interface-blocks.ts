import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { TextBlock } from "../../config/text-block.js";
import type { Mode } from "../../shell/modes.js";

/** The lines of each interface other than modelled QoS, by a name such as "ethernet 1/1" or "ve 10". */
export const interfaceBlocks = (): Map<string, TextBlock> => new Map();

export function interfaceBlock(config: Configuration, name: string): TextBlock {
  return getOrCreate(config.state(interfaceBlocks), name, () => new TextBlock(`interface ${name}`));
}

/** The block that an interface mode edits. */
export function blockOf(config: Configuration, mode: Mode): TextBlock {
  return interfaceBlock(config, mode.name === "port" ? `ethernet ${mode.subject}` : mode.subject);
}
