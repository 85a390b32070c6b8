// Runs the bundled command with these arguments, and adds the functions that it has used to its cache.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { BundledCommand } from "../cli/launcher/bundled-command.js";

const command = new BundledCommand(resolve("dist/bin"));
process.on("exit", () => writeFileSync(command.cacheFile, command.script.createCachedData()));
command.run();
