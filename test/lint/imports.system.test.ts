import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const DEPCRUISE = resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
const LEAF = "export const value = 1;\nexport type Value = number;\n";

const uses = (path: string) => `export { value } from "${path}";\n`;
const usesType = (path: string) => `import type { Value } from "${path}";\nexport type Other = Value;\n`;
const loads = (path: string) => `export const loaded = await import("${path}");\n`;

const installed = (name: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0", main: "index.js" }),
  [`node_modules/${name}/index.js`]: "exports.value = 1;\n",
});

/** The project's own configuration, around a few files that keep every rule. */
const TREE = {
  ...Object.fromEntries(
    [".dependency-cruiser.js", "package.json", "tsconfig.json"].map((file) => [file, readFileSync(file, "utf8")]),
  ),
  ...installed("@pulumi/pulumi"),
  ...installed("yaml"),
  ...installed("vitest"),
  "schema/hardware/catalogue.ts": LEAF,
  "schema/values.ts": uses("yaml"),
  "provider/model/step.ts": uses("../../schema/values.js"),
  "provider/features/wred/kind.ts": uses("../../model/step.js"),
  "provider/features/wred/index.ts": uses("./kind.js"),
  "provider/features/maps/index.ts": uses("../wred/index.js"),
  "provider/analysis/trace.ts": uses("../features/wred/index.js"),
  "provider/device/transport/simulated-adapter.ts": loads("../../../simulator/index.js"),
  "provider/fleet/survey.ts": uses("../analysis/trace.js"),
  "provider/pulumi/index.ts": usesType("@pulumi/pulumi"),
  "provider/engine.ts": uses("./fleet/survey.js"),
  "sdk/index.ts": uses("@pulumi/pulumi"),
  "cli/main.ts": uses("../provider/engine.js"),
  "cli/templates/index.ts": uses("@pulumi/pulumi"),
  "simulator/index.ts": uses("../schema/hardware/catalogue.js"),
  "scripts/build.ts": uses("vitest"),
  "test/helper.ts": LEAF,
};

/** Each finding is a rule's name and the file that breaks it. */
async function lint(files: Record<string, string> = {}) {
  const folders = ["schema", "provider", "sdk", "cli", "simulator", "scripts"];
  const { code, stdout } = await run(process.execPath, [DEPCRUISE, ...folders], {
    cwd: scratch({ ...TREE, ...files }),
    env: { NO_COLOR: "1" },
  });
  const findings = [...stdout.matchAll(/error (\S+): (\S+)/g)].map(([, rule, file]) => `${rule} ${file}`);
  return { code, findings };
}

test("imports that keep to the layers pass", async () => {
  expect(await lint()).toEqual({ code: 0, findings: [] });
});

test("a circle fails, even one of types alone", async () => {
  const { code, findings } = await lint({
    "provider/plan/a.ts": 'import type { Other } from "./b.js";\nexport type Value = Other[];\n',
    "provider/plan/b.ts": usesType("./a.js"),
  });
  expect(findings).toEqual(["no-circle provider/plan/a.ts"]);
  expect(code).not.toBe(0);
});

test("each wrong import fails by the rule that is about it", async () => {
  const mistakes: [rule: string, file: string, text: string][] = [
    ["layer-schema", "schema/upwards.ts", usesType("../provider/model/step.js")],
    ["layer-plan", "provider/plan/effects.ts", uses("../analysis/trace.js")],
    ["layer-fleet", "provider/fleet/stack.ts", usesType("../pulumi/index.js")],
    ["layer-fleet", "provider/fleet/print.ts", uses("../../cli/main.js")],
    ["layer-cli", "cli/lazy.ts", loads("../provider/fleet/survey.js")],
    ["layer-sdk", "sdk/helped.ts", uses("../test/helper.js")],
    ["layer-simulator", "simulator/shared.ts", uses("../schema/values.js")],
    ["feature-through-its-index", "provider/analysis/deep.ts", uses("../features/wred/kind.js")],
    ["other-feature-through-its-index", "provider/features/maps/deep.ts", uses("../wred/kind.js")],
    ["simulator-through-its-adapter", "provider/device/link.ts", uses("../../simulator/index.js")],
    ["only-the-sdk-loads-pulumi", "provider/pulumi/log.ts", uses("@pulumi/pulumi")],
    ["only-installed-packages", "provider/model/check.ts", uses("vitest")],
    ["no-unresolved-import", "provider/model/typo.ts", uses("./missing.js")],
    ["unlisted-folder", "provider/new/uses.ts", uses("../model/step.js")],
    ["unlisted-file", "provider/new/alone.ts", LEAF],
  ];
  const { code, findings } = await lint(Object.fromEntries(mistakes.map(([, file, text]) => [file, text])));
  expect(findings.sort()).toEqual(mistakes.map(([rule, file]) => `${rule} ${file}`).sort());
  expect(code).not.toBe(0);
});
