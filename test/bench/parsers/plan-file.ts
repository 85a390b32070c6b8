import { PLAN_VERSION, readPlanFile } from "../../../provider/fleet/plan-file.js";
import type { Shape } from "../harness/scaling.js";
import { listOf, runOf } from "../inputs/text.js";
import { DEEP, fileWith } from "./support.js";

function shape(name: string, size: number, specs: (size: number) => object[]): Shape {
  return {
    name,
    size,
    prepare(size, bench) {
      const declarations = specs(size).map((spec, index) => ({ type: "RateLimit", name: `c${index}`, spec }));
      const device = {
        name: "pe1",
        labels: {},
        settings: { host: "pe1" },
        prune: false,
        fingerprint: "",
        commands: [],
      };
      const plan = { version: PLAN_VERSION, devices: [{ ...device, undo: [], declarations }] };
      const file = fileWith(bench, "plan.json", JSON.stringify(plan));
      return { run: () => readPlanFile(file).devices[0]?.declarations.length, expected: declarations.length };
    },
  };
}

const nested = (depth: number): object => (depth === 0 ? {} : { a: nested(depth - 1) });

export const planFileShapes: readonly Shape[] = [
  shape("policers on one line", 50_000, (count) => listOf(count, (vlan) => ({ port: "1/1", vlan, rate: "10Mbps" }))),
  shape("a long text", 10_000_000, (length) => [{ rate: runOf("a\n", length) }]),
  shape("nested objects", DEEP, (depth) => listOf(5000, () => nested(depth))),
];
