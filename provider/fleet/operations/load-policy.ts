import { runCall } from "../api/call.js";
import type { CallOptions } from "../api/options.js";
import { policyFrom, publishPolicy } from "../api/policy-source.js";
import type { Policy } from "../api/results.js";

export function loadPolicy(paths: string | readonly string[], options: CallOptions): Promise<Policy> {
  return runCall(options, [], () => publishPolicy(policyFrom(paths)));
}
