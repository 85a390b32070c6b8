// Runs one Pulumi operation on the project in the current folder, through the Automation API's inline mode, which
// needs no Node language host. It is a process of its own, so that the program and the package load as for a user.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type * as Automation from "@pulumi/pulumi/automation/index.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    config: { type: "string", multiple: true, default: [] },
    parallel: { type: "string", default: "256" },
    replace: { type: "string", multiple: true },
    /** A file for the operation of each resource, as JSON. */
    steps: { type: "string" },
  },
});

/** Stands in for the language host's TypeScript support. */
async function entryPoint(): Promise<string> {
  if (!existsSync("index.ts")) return resolve("index.js");
  const { default: ts } = await import("typescript");
  const { type } = JSON.parse(readFileSync("package.json", "utf8")) as { type?: string };
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: type === "module" ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS,
  };
  writeFileSync("index.js", ts.transpileModule(readFileSync("index.ts", "utf8"), { compilerOptions }).outputText);
  return resolve("index.js");
}

async function program(): Promise<Record<string, unknown>> {
  const exported = (await import(pathToFileURL(await entryPoint()).href)) as Record<string, unknown>;
  return Object.fromEntries(
    Object.entries(exported).filter(([name]) => !["default", "__esModule", "module.exports"].includes(name)),
  );
}

// The project's own copy, which its program registers resources with.
const { LocalWorkspace } = createRequire(resolve("package.json"))("@pulumi/pulumi/automation") as typeof Automation;
const projectName = /^name: (.+)$/m.exec(readFileSync("Pulumi.yaml", "utf8"))?.[1] ?? "project";
const stack = await LocalWorkspace.createOrSelectStack(
  { stackName: "dev", projectName, program },
  { workDir: resolve() },
);
for (const pair of values.config) {
  const [key = "", ...value] = pair.split("=");
  await stack.setConfig(key, { value: value.join("=") });
}

const steps: { urn: string; op: string }[] = [];
const options = {
  parallel: Number(values.parallel),
  replace: values.replace,
  onOutput: (text: string) => void process.stdout.write(text),
  onEvent({ resourcePreEvent }: Automation.EngineEvent): void {
    if (resourcePreEvent) steps.push({ urn: resourcePreEvent.metadata.urn, op: resourcePreEvent.metadata.op });
  },
};

const operation = (["preview", "up", "refresh", "destroy"] as const).find((name) => name === positionals[0]);
if (!operation) throw new Error("Pass preview, up, refresh or destroy.");
try {
  await stack[operation](options);
} catch (error) {
  // The error repeats the whole output, which is on the screen already.
  console.error(
    String(error)
      .replace(/stdout:.*stderr:/s, "")
      .trim(),
  );
  process.exitCode = 1;
}
if (values.steps) writeFileSync(values.steps, JSON.stringify(steps));
