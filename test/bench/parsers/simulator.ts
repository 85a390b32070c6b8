import { text } from "node:stream/consumers";
import { SimulatedRouter } from "../../../simulator/router.js";
import type { Shape } from "../harness/scaling.js";
import { linesOf, runOf } from "../inputs/text.js";
import { configAround, configShapes, LAST_POLICER } from "./config-shapes.js";

/** The simulator refuses more than 4,096 characters. */
const LONG_COMMAND = 4000;

export const loaderShapes: readonly Shape[] = configShapes.map(({ name, size, body }) => ({
  name,
  size,
  prepare(size) {
    const config = configAround(body(size));
    return { run: () => new SimulatedRouter({ config }).runningConfig().includes(LAST_POLICER), expected: true };
  },
}));

function typing(name: string, line: (length: number) => string): Shape {
  return {
    name,
    size: LONG_COMMAND,
    prepare(length) {
      const lines = ["configure terminal", linesOf(50, () => line(length)), "interface ethernet 1/1", LAST_POLICER];
      const keys = `${lines.join("\n")}\n`;
      const run = async (): Promise<boolean> => {
        const router = new SimulatedRouter();
        await text(router.openTerminal({ enable: "automatic" }).end(keys));
        return router.runningConfig().includes(LAST_POLICER);
      };
      return { run, expected: true };
    },
  };
}

export const commandLineShapes: readonly Shape[] = [
  typing("long unknown commands", (length) => runOf("what ", length)),
  typing("long lines of blanks", (length) => `vlan${runOf(" ", length)}100`),
  typing("long lines of backspaces", (length) => runOf("ab\b", length)),
  typing("long lists of ports", (length) => `vlan 100\ntagged${runOf(" ethernet 1/1 to 1/8", length)}`),
  typing("long lists of VLANs", (length) => `rl-vlan-group 1\nvlan${runOf(" 10 to 20", length)}\nexit`),
  typing("long filters", (length) => `show running-config | include ${runOf("a", length)}`),
  typing('nested "no"', (length) => `${runOf("no ", length)}vlan 100`),
];
