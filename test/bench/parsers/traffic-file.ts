import { readTrafficFile } from "../../../schema/policy/traffic-file.js";
import type { Shape } from "../harness/scaling.js";
import { listOf } from "../inputs/text.js";
import { codesOf, fileWith } from "./support.js";
import { yamlShapes } from "./yaml-shapes.js";

function shape(name: string, size: number, text: (size: number) => string, refusal?: string): Shape {
  return {
    name,
    size,
    prepare(size, bench) {
      const file = fileWith(bench, "flows.yaml", `version: 1\n${text(size)}\n`);
      const run = (): unknown => {
        const { flows, diagnostics } = readTrafficFile(file);
        return diagnostics.length > 0 ? codesOf(diagnostics) : flows.length;
      };
      return { run, expected: refusal === undefined ? size : [refusal] };
    },
  };
}

const flows = (count: number, key: string): string =>
  `flows: [${listOf(count, (index) => `{ ${key}: ${(index % 4000) + 1}, rate: 1Mbps }`).join(", ")}]`;

export const trafficShapes: readonly Shape[] = [
  shape("flows on one line", 4000, (count) => flows(count, "vlan")),
  shape("mistakes on one line", 4000, (count) => flows(count, "vlna"), "UNKNOWN_KEY"),
  ...yamlShapes
    .filter(({ name }) => name.startsWith("nested"))
    .map(({ name, size, value }) =>
      shape(name, size, (size) => `${flows(1, "vlan")}\nextra:\n${value(size)}`, "UNKNOWN_KEY"),
    ),
];
