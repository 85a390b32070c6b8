import { type Command, Option } from "commander";
import { reaching } from "./connecting.js";
import { platformOption } from "./values.js";

export interface AssumptionFlags {
  readonly portSpeed?: string;
  readonly weights?: string;
}

/** A command that works on a policy, a running configuration or a live router, and changes nothing. */
export function analysing(name: string): Command {
  return reaching(name)
    .argument("<source>", "a policy's YAML file or folder, a saved running configuration, or ssh://user@host:port")
    .addOption(platformOption("the platform, if the source does not state it"))
    .option("--running <path>", "take the ACLs and the unmanaged QoS from this saved configuration, or folder of them")
    .addOption(new Option("--live", "answer for what the policy's routers run now").conflicts("running"))
    .addOption(
      new Option("--with-policy", "read the routers, and answer for the policy laid over them").conflicts("running"),
    );
}

export function assuming(command: Command): Command {
  return command
    .option("--port-speed <rate>", "the speed of the egress port (default: the speed of its module)")
    .option("--weights <w0,...,w7>", "the weights of queues 0 to 7 in a CES or CER's scheduler profile");
}
