import type { Configuration } from "../../config/configuration.js";
import type { Feature } from "../../shell/feature.js";
import { globalMode } from "../../shell/modes.js";
import { setting } from "../settings.js";
import { announceReload } from "../system/system.js";

const COMMAND = "system-init max-tm-queues";

export function hasFourQueues(config: Configuration): boolean {
  return config.settings.get(globalMode, COMMAND) !== undefined;
}

export const tmQueues: Feature = {
  family: "chassis",
  help: { "max-tm-queues": "Queues a port", "system-init": "Settings that need a reload" },
  claims: /^system-init max-tm-queues( |$)/,
  commands: [
    setting({
      modes: ["global"],
      syntax: `${COMMAND} (4 | 8)`,
      nameLength: 2,
      defaults: [`${COMMAND} 8`],
      after: announceReload,
    }),
  ],
};
