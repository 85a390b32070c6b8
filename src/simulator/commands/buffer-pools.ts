import { upTo } from "../config/collections.js";
import type { Feature } from "../shell/feature.js";
import { setting } from "./settings.js";

export const bufferPools: Feature = {
  family: "chassis",
  help: {
    bronze: "The pool for low priorities",
    "buffer-pool": "Packet memory",
    gold: "The pool for high priorities",
  },
  claims: /^qos buffer-pool( |$)/,
  commands: [
    setting({
      modes: ["global"],
      syntax: "qos buffer-pool (gold <percent:0-100> | bronze <percent:0-95>)",
      nameLength: 3,
      defaults: ["qos buffer-pool gold 100", "qos buffer-pool bronze 95"],
    }),
    setting({
      modes: ["global"],
      syntax: "qos queue-type <type:0-7> buffer-pool (gold | bronze)",
      nameLength: 4,
      defaults: upTo(8).map((type) => `qos queue-type ${type} buffer-pool ${type === 7 ? "gold" : "bronze"}`),
    }),
  ],
};
