import type { Code } from "../../../schema/diagnostics/codes/index.js";
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { firstFew } from "../../../schema/values/collections.js";
import { describeShard, shardIndexOf } from "./assignment.js";
import type { ShardResult } from "./result.js";

export interface ResultFile {
  readonly file: string;
  readonly result: ShardResult;
}

const MOST_LISTED = 20;

function difference({ result }: ResultFile, { file, result: model }: ResultFile): string | undefined {
  if (result.command !== model.command)
    return `It is a result of "${result.command}", and ${file} is one of "${model.command}".`;
  if (result.shard.count !== model.shard.count)
    return `It is shard ${describeShard(result.shard)}, and ${file} is shard ${describeShard(model.shard)}.`;
  if (result.outcome !== "aborted" && result.fingerprint !== model.fingerprint)
    return `It was made from another policy than ${file}, or with other options.`;
  return undefined;
}

function missing(indexes: readonly number[], { shard: { count }, order }: ShardResult): Diagnostic {
  const shards = firstFew(
    indexes.map((index) => describeShard({ index, count })),
    MOST_LISTED,
  );
  const devices = order.filter((name) => indexes.includes(shardIndexOf(name, count)));
  const loss = devices.length > 0 ? `, so nothing is known of ${firstFew(devices, MOST_LISTED)}` : "";
  return {
    severity: "error",
    code: "SHARD_MISSING",
    message: `There is no result of shard ${shards}${loss}.`,
    hint: "Run what is missing again, and pass the files of all shards.",
  };
}

/** Why these files are not the shards of one run, each once. */
export function checkSet(files: readonly ResultFile[]): Diagnostic[] {
  // An aborted shard may not have got as far as the policy.
  const model = files.find(({ result }) => result.outcome !== "aborted") ?? files[0];
  if (!model) return [];
  const problems: Diagnostic[] = [];
  const fileOfIndex = new Map<number, string>();
  for (const { file, result } of files) {
    const refuse = (code: Code, message: string, hint: string): void =>
      void problems.push({ severity: "error", code, message, hint, position: { file } });
    const [foreign, first] = [difference({ file, result }, model), fileOfIndex.get(result.shard.index)];
    if (foreign !== undefined)
      refuse("SHARD_FOREIGN", foreign, "Merge the files of one run, and remove those of earlier ones.");
    else if (first !== undefined)
      refuse("SHARD_REPEATED", `It is shard ${describeShard(result.shard)}, and so is ${first}.`, "Pass each once.");
    else fileOfIndex.set(result.shard.index, file);
  }
  const all = Array.from({ length: model.result.shard.count }, (_, index) => index + 1);
  const absent = all.filter((index) => !fileOfIndex.has(index));
  return absent.length > 0 ? [...problems, missing(absent, model.result)] : problems;
}
