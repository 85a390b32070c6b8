import { type Command, Option } from "commander";
import { dialectOption, program } from "../program.js";

/** A command that may log in to a router. Its options are `ConnectionOptions`. */
export function connecting(name: string): Command {
  return program
    .command(name)
    .option("--accept-new-host-key", "record a host key that is not known yet")
    .option("--legacy-algorithms", "also offer the SSH algorithms of older firmware")
    .option("--jump-host <url>", "reach every router through ssh://user@host:port")
    .addOption(dialectOption())
    .addOption(new Option("--log <file>", "append every line sent and received, without secrets").env("NETIRON_LOG"));
}
