// The second half of `npm run build`. It makes dist from what tsc has written to build, and from the command's source.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { ownTarball } from "../cli/commands/init/own-package.js";
import { builtModuleSource } from "./built-module.js";
import { bundleCommand } from "./bundle-command.js";
import { copyLibrary } from "./copy-library.js";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/built.js", builtModuleSource());
copyLibrary();
await bundleCommand();

// Each example project installs the package from its own folder, so that it also works when it is copied elsewhere.
const tarball = ownTarball();
for (const name of readdirSync("examples")) {
  if (existsSync(`examples/${name}/package.json`)) writeFileSync(`examples/${name}/pulumi-netiron.tgz`, tarball);
}
