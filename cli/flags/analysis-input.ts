import type { Command } from "commander";
import { program } from "../program.js";
import { selecting } from "./selection.js";
import { dialectOption, platformOption } from "./values.js";

export interface AssumptionFlags {
  readonly portSpeed?: string;
  readonly weights?: string;
}

/** A command that works on a policy or a running configuration, without a router. */
export function analysing(name: string): Command {
  return selecting(program.command(name))
    .argument("<source>", "a policy's YAML file or folder, or a saved running configuration")
    .addOption(platformOption("the platform, if the source does not state it"))
    .addOption(dialectOption())
    .option("--running <file>", "take the ACLs and the unmanaged QoS from this saved running configuration");
}

export function assuming(command: Command): Command {
  return command
    .option("--port-speed <rate>", "the speed of the egress port (default: the speed of its module)")
    .option("--weights <w0,...,w7>", "the weights of queues 0 to 7 in a CES or CER's scheduler profile");
}
