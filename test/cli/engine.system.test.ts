import { resolve } from "node:path";
import { expect, test } from "vitest";
import * as engine from "../../provider/engine.js";
import { netiron } from "../support/process.js";

const [voice, business] = ["voice-over-data", "business"].map((name) => resolve(`examples/traffic/${name}.yaml`));
const [policies, config] = [resolve("examples/policy-repo/policies"), resolve("examples/router.cfg")];
const onConfig = { devices: ["pe1"], running: config };
const onConfigFlags = `${policies} --device pe1 --running ${config}`;

test.each([
  ["validate", policies, () => engine.validate(policies)],
  ["plan", onConfigFlags, () => engine.plan(policies, onConfig)],
  ["drift", onConfigFlags, () => engine.drift(policies, onConfig)],
  ["render", policies, () => engine.render(policies)],
  ["import", config, () => engine.importPolicy(config)],
  ["test", business, () => engine.testExpectations(business)],
  ["trace", `${voice} --in 1/1 --out 1/2 --dscp ef`, () => engine.trace(voice, { in: "1/1", out: "1/2", dscp: "ef" })],
  [
    "simulate",
    `${voice} --offer out=1/2,rate=2Gbps --duration 5ms`,
    () => engine.simulate(voice, [{ out: "1/2", rate: "2Gbps" }], { duration: 0.005 }),
  ],
])("the engine's result is the JSON of %s", async (command, args, call) => {
  const { stdout } = await netiron([command, ...args.split(" "), "--format", "json"]);
  const result = await call();
  expect(result.ok).toBe(true);
  const { ok, drifted, yaml, ...asJson } = result as unknown as Record<string, unknown>;
  expect(asJson).toEqual(JSON.parse(stdout));
  expect([ok, drifted !== undefined, yaml !== undefined]).toEqual([true, command === "drift", command === "import"]);
});
