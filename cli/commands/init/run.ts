import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Diagnostic, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";
import { fitToPolicies } from "./existing-policies.js";
import { manifest, ownTarball } from "./own-package.js";
import { type PipelineOptions, templates } from "./templates.js";

export interface InitOptions extends PipelineOptions {
  readonly package?: string;
}

type Content = () => string | Buffer;

const SCRIPTS = ["validate", "test", "plan", "apply", "drift", "history", "rollback", "pull"];

function projectManifest(name: string, source: string): string {
  const { "@pulumi/pulumi": pulumi = "", "@types/node": node, typescript } = manifest.devDependencies;
  const project = {
    name,
    private: true,
    main: "index.ts",
    scripts: Object.fromEntries(SCRIPTS.map((verb) => [verb, `netiron ${verb} policies`])),
    dependencies: { "pulumi-netiron": source },
    devDependencies: { "@pulumi/pulumi": `^${pulumi}`, "@types/node": node, typescript },
  };
  return `${JSON.stringify(project, null, 2)}\n`;
}

function filesOf(folder: string, texts: ReadonlyMap<string, string>, options: InitOptions): Map<string, Content> {
  const name =
    basename(resolve(folder))
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "") || "qos";
  const tarball = `vendor/pulumi-netiron-${manifest.version}.tgz`;
  const files = new Map([
    ...[...texts].map(([path, text]): [string, Content] => [path, () => text]),
    ["package.json", () => projectManifest(name, options.package ?? `file:${tarball}`)],
    ["Pulumi.yaml", () => `name: "${name}"\ndescription: The QoS of NetIron routers\nruntime: nodejs\n`],
  ]);
  if (options.package === undefined) files.set(tarball, ownTarball);
  return new Map([...files].sort(([a], [b]) => a.localeCompare(b)));
}

function kept(file: string): Diagnostic {
  const hint = "To see what would be there, run init in an empty folder.";
  return {
    severity: "warning",
    code: "FILE_KEPT",
    message: "The file exists, and is left as it is.",
    hint,
    position: { file },
  };
}

export function runInit(folder: string, options: InitOptions, output: Output): ExitCode {
  const texts = templates(options);
  output.report(fitToPolicies(folder, texts));
  const written: string[] = [];
  for (const [path, content] of filesOf(folder, texts, options)) {
    const file = join(folder, path);
    if (existsSync(file)) {
      output.report([kept(file)]);
      continue;
    }
    try {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content(), { flag: "wx" });
    } catch (error) {
      throw new NetironError("FILE_UNWRITABLE", `Cannot write it (${messageOf(error)}).`, "Choose another folder.", {
        file,
      });
    }
    written.push(path);
  }
  output.json({ files: written });
  const next = `Wrote ${count(written.length, "file")} in ${folder}. Run "npm install" and "npm run plan" there; README.md has the rest.`;
  output.text([...written.map((path) => `  ${path}`), next]);
  return exitCodes.done;
}
