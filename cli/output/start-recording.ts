import type { Output } from "./output.js";
import type { RecordedOptions, ShardRecorder } from "../../provider/fleet/shards/recorder.js";
import type { MergedCommand } from "../../provider/fleet/shards/result.js";

/** Only for `--format shard`. It comes before the command's work, so that a shard which fails has a result too. */
export async function startRecording(
  command: MergedCommand,
  options: RecordedOptions,
  output: Output,
): Promise<ShardRecorder | undefined> {
  if (output.format !== "shard") return undefined;
  const recorder = new (await import("../../provider/fleet/shards/recorder.js")).ShardRecorder(command, options);
  output.shard((diagnostics) => recorder.resultWith(diagnostics));
  return recorder;
}
