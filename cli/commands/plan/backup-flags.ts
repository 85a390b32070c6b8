import { existsSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import type { DriftOptions } from "../../../provider/engine.js";
import { shardOption } from "../../flags/shards.js";

/** A file is for one device, which leaves nothing to split. */
function refuseShardOfFile(command: Command): void {
  const { shard, running } = command.opts<DriftOptions>();
  if (!shard || running === undefined || (existsSync(running) && statSync(running).isDirectory())) return;
  command.error("error: option '--shard <I/N>' cannot be used with '--running', unless that names a folder");
}

/** `--running` for one backup or a folder of them, and `--shard`. */
export function withBackups(command: Command): Command {
  const description =
    "compare with this saved running configuration, or each device with its backup in this folder, and connect to nothing";
  return command
    .addOption(shardOption(["target"]))
    .addOption(new Option("--running <path>", description).conflicts("target"))
    .hook("preAction", refuseShardOfFile);
}
