import { Option } from "commander";
import type { ImportOptions } from "../../../provider/engine.js";
import { connecting } from "../../flags/connecting.js";
import { platformOption } from "../../flags/values.js";
import { run } from "../../program.js";

export function defineImport(): void {
  connecting("import")
    .description("print the QoS that a router has now as a YAML policy, or write a policy for a folder of backups")
    .argument(
      "<source>",
      "the router, as ssh://user@host:port, its saved running configuration, or a folder of backups",
    )
    .addOption(platformOption("the platform, if the source is a file or a folder"))
    .option("--device <name>", "the device's name in the policy (default: the router's host name)")
    .addOption(new Option("--out <folder>", "write the policy for a folder of backups there").conflicts("device"))
    .action((source: string, { out, ...flags }: ImportOptions & { out?: string }) =>
      run(async (output) => {
        const { runImport, runFleetImport } = await import("./run.js");
        return out === undefined ? runImport(source, flags, output) : runFleetImport(source, out, flags, output);
      }),
    );
}
