import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { packageRoot } from "./own-package.js";

export interface PipelineOptions {
  readonly ci?: "github" | "gitlab";
  readonly shards?: number;
}

const TEMPLATES = join(packageRoot, "cli/templates");

/** npm leaves some names with a leading dot out of a package, so the templates have `_` in its place. */
function textsIn(folder: string): [path: string, text: string][] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name.replace(/^_/, ".").replaceAll(sep, "/"), readFileSync(join(folder, name), "utf8")]);
}

/** The templates are written for one shard. */
function withShards(text: string, shards: number): string {
  const indexes = Array.from({ length: shards }, (_, index) => index + 1);
  return text.replace("shard: [1]", `shard: [${indexes.join(", ")}]`).replace("parallel: 1", `parallel: ${shards}`);
}

/** By path. A file of a variant continues the common file of its name, if there is one. */
export function templates({ ci, shards }: PipelineOptions): Map<string, string> {
  const files = new Map(textsIn(TEMPLATES).filter(([path]) => !path.startsWith("variants/")));
  for (const [path, text] of textsIn(join(TEMPLATES, "variants", shards ? "shards" : "plain"))) {
    const parts = [files.get(path), shards ? withShards(text, shards) : text];
    files.set(path, parts.filter(Boolean).join("\n"));
  }
  const isWanted = (path: string): boolean => !ci || !/^\.git(hub|lab)/.test(path) || path.startsWith(`.${ci}`);
  return new Map([...files].filter(([path]) => isWanted(path)));
}
