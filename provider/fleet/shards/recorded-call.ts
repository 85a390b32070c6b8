import { type Call, runCall } from "../api/call.js";
import type { OptionName } from "../api/check-options.js";
import { EngineError } from "../api/engine-error.js";
import type { PlanOptions, ValidateOptions } from "../api/options.js";
import type { Result } from "../api/results.js";
import type { ShardRecorder } from "./recorder.js";
import type { MergedCommand } from "./result.js";

/** As `runCall`. With `onShardResult`, the work gets a recorder, and a shard that fails has a result too. */
export async function runRecordedCall<Options extends PlanOptions & ValidateOptions, Value extends Result>(
  command: MergedCommand,
  options: Options,
  known: readonly (OptionName & keyof Options)[],
  work: (call: Call, recorder?: ShardRecorder) => Value | Promise<Value>,
): Promise<Value> {
  const { onShardResult } = options;
  if (!onShardResult) return runCall(options, known, work);
  const { ShardRecorder } = await import("./recorder.js");
  const recorder = new ShardRecorder(command, options);
  const record = ({ diagnostics }: Pick<Result, "diagnostics">): void =>
    onShardResult(JSON.stringify(recorder.resultWith(diagnostics)));
  try {
    const result = await runCall(options, known, (call) => work(call, recorder));
    record(result);
    return result;
  } catch (error) {
    if (error instanceof EngineError) record(error);
    throw error;
  }
}
