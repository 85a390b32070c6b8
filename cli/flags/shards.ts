import { InvalidArgumentError, Option } from "commander";
import type { Shard } from "../../provider/engine.js";
import { runLimits } from "../../schema/values/run-limits.js";

function parseShard(text: string): Shard {
  const { max } = runLimits.shards;
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= max) return { index, count };
  throw new InvalidArgumentError(`It must be I/N, such as 1/4, with I from 1 to N and N at most ${max}.`);
}

/** The options that it conflicts with are for one device. */
export const shardOption = (conflicts = ["target", "running"]): Option =>
  new Option("--shard <I/N>", "split the devices into N parts, and work on part I, counted from 1")
    .argParser(parseShard)
    .conflicts(conflicts);

/** Tells why, where "unknown option" would not. */
export const noShardOption = (): Option =>
  new Option("--shard <I/N>").hideHelp().argParser(() => {
    throw new InvalidArgumentError(
      "A rollout has no shards, since a failed canary must stop every router. Use --concurrency and --wave-size.",
    );
  });
