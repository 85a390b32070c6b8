import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { create as createTar } from "tar";

interface Manifest {
  readonly version: string;
  readonly files: readonly string[];
  readonly devDependencies: Readonly<Record<string, string>>;
}

const manifestFile = createRequire(import.meta.url).resolve("pulumi-netiron/package.json");
export const packageRoot = dirname(manifestFile);
export const manifest = JSON.parse(readFileSync(manifestFile, "utf8")) as Manifest;

/** The package is not on npm, where its name could become anyone's. So a project carries this very copy. */
export function ownTarball(): Buffer {
  const options = {
    cwd: packageRoot,
    prefix: "package",
    gzip: true,
    portable: true,
    noMtime: true,
    sync: true,
  } as const;
  return createTar(options, ["package.json", "README.md", ...manifest.files]).read() as Buffer;
}
