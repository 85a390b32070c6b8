import type { Platform } from "../../schema/hardware/catalogue.js";
import type { Configuration } from "./configuration.js";
import { loadConfiguration, RefusedLine } from "./load.js";

/** Every release checks these lines before it stores them, so a bad one means that the state file is damaged. */
const ALWAYS_CHECKED = /^(cir |policy-map (?!multicast\b)|hqos|qos-mapping$|qos queue-type )/;

/**
 * Reads text that the simulator printed itself. The release that did may have kept a line as text that this one
 * would refuse. Such a line stays text, so that the state file still opens.
 */
export function restoreConfiguration(text: string, platform: Platform, source: string): Configuration {
  const unchecked = new Set<number>();
  for (;;) {
    try {
      return loadConfiguration(text, { platform }, source, unchecked);
    } catch (error) {
      if (!(error instanceof RefusedLine) || ALWAYS_CHECKED.test(error.line.text)) throw error;
      unchecked.add(error.line.number);
    }
  }
}
