import { InvalidArgumentError, Option } from "commander";
import { program, run } from "../program.js";
import { MOST_SHARDS, type Shard } from "../../provider/fleet/shards/assignment.js";

function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`It must be I/N, such as 1/4, with I from 1 to N and N at most ${MOST_SHARDS}.`);
}

/** The options that it conflicts with are for one device. */
export const shardOption = (): Option =>
  new Option("--shard <I/N>", "only the devices in part I of N, counted from 1")
    .argParser(parseShard)
    .conflicts(["target", "running"]);

/** Tells why, where "unknown option" would not. */
export const noShardOption = (): Option =>
  new Option("--shard <I/N>").hideHelp().argParser(() => {
    throw new InvalidArgumentError(
      "A rollout has no shards, since a failed canary must stop every router. Use --concurrency and --wave-size.",
    );
  });

export function defineMerge(): void {
  program
    .command("merge")
    .description("join the shards of a plan, drift or validate into what one run would print")
    .argument("<file...>", 'what each shard printed with "--format shard"')
    .action((files: string[]) =>
      run(async (output) => (await import("../commands/merge/run.js")).merge(files, output)),
    );
}
