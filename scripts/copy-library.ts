import { cpSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import type TypeScript from "typescript";

// An import would first scan all of TypeScript for its exports, which takes a second.
const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

/** The files in dist that package.json exports, both code and types. */
function entryPoints(): string[] {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as {
    exports: Record<string, string | Record<string, string>>;
  };
  return Object.values(exports)
    .flatMap((target) => (typeof target === "string" ? [target] : Object.values(target)))
    .filter((path) => path.startsWith("./dist/"))
    .map((path) => relative("dist", path));
}

function importsOf(file: string): string[] {
  const { importedFiles } = ts.preProcessFile(readFileSync(join("build", file), "utf8"));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => join(dirname(file), file.endsWith(".d.ts") ? fileName.replace(/\.js$/, ".d.ts") : fileName));
}

/** Copies the files of tsc that the package's exports lead to, unchanged, and no others. */
export function copyLibrary(): void {
  const files = new Set(entryPoints());
  for (const file of files) {
    cpSync(join("build", file), join("dist", file));
    for (const imported of importsOf(file)) files.add(imported);
  }
}
