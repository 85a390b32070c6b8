import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { CLI, run } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const POLICIES = "examples/policy-repo/policies";

function netironAfter(preload: string, args: string[]) {
  const file = join(scratch({ "preload.cjs": preload }), "preload.cjs");
  return run(process.execPath, ["--require", file, CLI, ...args]);
}

test("the stack trace of a crash names lines of the source", async () => {
  const crash = 'process.stdout.write = () => { throw new TypeError("broken"); };';
  const { code, stderr } = await netironAfter(crash, ["validate", POLICIES]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("TypeError: broken")]);
  expect(stderr).not.toContain(resolve("dist/bin"));
  const [, file, line] = /at .*\((.+\.ts):(\d+):\d+\)/.exec(stderr)!;
  expect(file).toContain(resolve("cli/output"));
  expect(readFileSync(file!, "utf8").split("\n")[Number(line) - 1]).toContain(".write(");
});

test("the bundle holds no package's code", () => {
  const maps = readdirSync("dist/bin", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".map"));
  const sources = maps.flatMap((file) => JSON.parse(readFileSync(resolve("dist/bin", file), "utf8")).sources);
  expect(sources).toContain("../../cli/main.ts");
  expect(sources.filter((source: string) => source.includes("node_modules"))).toEqual([]);
});

test.each([
  `validate ${POLICIES}`,
  `render ${POLICIES}`,
  `plan ${POLICIES} --device pe1 --running examples/router.cfg`,
])("%s loads no heavy package", async (command) => {
  const spy = 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));';
  const { code, stderr } = await netironAfter(spy, command.split(" "));
  const loaded = stderr.replaceAll("\\", "/");
  expect([code, loaded]).toEqual([0, expect.stringContaining("node_modules/yaml/")]);
  // The compiled validators need only a small helper of Ajv.
  const heavy = loaded.match(/(?<=node_modules\/)(@pulumi|ssh2|tar|write-file-atomic|ajv(?!\/dist\/runtime))\//g);
  expect(new Set(heavy)).toEqual(new Set());
});
