import type { Command } from "commander";
import { dialectOption, platformOption, program } from "../program.js";
import { selecting } from "./policies.js";

/** A command that works on a policy or a running configuration, without a router. */
export function analysing(name: string): Command {
  return selecting(program.command(name))
    .argument("<source>", "a YAML file, a folder of them, or a running configuration")
    .addOption(platformOption("the platform, where the source does not tell it"))
    .addOption(dialectOption())
    .option("--running <file>", "lay the policy over this running configuration, which has the ACLs");
}

export function assuming(command: Command): Command {
  return command
    .option("--port-speed <rate>", "the speed of the egress port (default: its module's)")
    .option("--weights <w0,...,w7>", "the weights of a CES or CER's scheduler profile, from queue 0");
}
