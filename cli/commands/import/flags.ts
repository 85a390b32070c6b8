import type { ImportOptions } from "../../../provider/engine.js";
import { connecting } from "../../flags/connecting.js";
import { platformOption } from "../../flags/values.js";
import { run } from "../../program.js";

export function defineImport(): void {
  connecting("import")
    .description("print the QoS that a router has now as a YAML policy")
    .argument("<source>", "the router, as ssh://user@host:port, or its saved running configuration")
    .addOption(platformOption("the platform, if the source is a file"))
    .option("--device <name>", "the device's name in the policy (default: the router's host name)")
    .action((source: string, flags: ImportOptions) =>
      run(async (output) => (await import("./run.js")).runImport(source, flags, output)),
    );
}
