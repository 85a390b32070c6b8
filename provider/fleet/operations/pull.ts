import { runCall } from "../api/call.js";
import type { PullOptions, PullResult } from "../api/pull.js";
import type { PolicySource } from "../api/results.js";

export function pull(_source: PolicySource, options: PullOptions): Promise<PullResult> {
  return runCall(options, [], (call) => call.result);
}
