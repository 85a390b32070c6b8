// The second half of `npm run build`. It makes dist from what tsc has written to build, and from the command's source.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { builtModuleSource } from "./built-module.js";
import { bundleCommand } from "./bundle-command.js";
import { copyLibrary } from "./copy-library.js";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/built.js", builtModuleSource());
copyLibrary();
await bundleCommand();
