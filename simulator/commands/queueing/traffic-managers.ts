import { trafficManagerSize } from "../../../schema/hardware/catalogue.js";
import { upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { splitPort } from "../../inventory.js";
import type { Scope } from "../../shell/modes.js";

function groupOf(config: Configuration, port: string): { slot: number; first: number; size: number } {
  const [slot, index] = splitPort(port);
  const card = config.inventory.cards.get(slot);
  // If it is not known which ports share a traffic manager, each port gets its own.
  const size = (card && trafficManagerSize(card)?.ports) ?? 1;
  return { slot, first: index - ((index - 1) % size), size };
}

/** The ports that share this port's traffic manager, itself included. */
export function portsSharingManager(config: Configuration, port: string): string[] {
  const { slot, first, size } = groupOf(config, port);
  return upTo(size).map((offset) => `${slot}/${first + offset}`);
}

/** Where the settings of this port's traffic manager are held. */
export function trafficManagerOf(config: Configuration, port: string): Scope {
  const { slot, first } = groupOf(config, port);
  return { name: "traffic-manager", subject: `${slot}/${first}` };
}

export function trafficManagerLines(config: Configuration, port: string): string[] {
  return config.settings.print(trafficManagerOf(config, port));
}
