import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy, type Policy as LoadedPolicy } from "../../../schema/policy/load-policy.js";
import { toFinding } from "./plain-data.js";
import type { Policy, PolicySource } from "./results.js";

/** Users hold only a summary, so that what the loader makes of a policy can change between releases. */
const loadedPolicies = new WeakMap<object, LoadedPolicy>();

export function publishPolicy(loaded: LoadedPolicy): Policy {
  const policy = {
    devices: loaded.devices.map(({ name, labels }) => ({ name, labels: { ...labels } })),
    diagnostics: loaded.diagnostics.map(toFinding),
  };
  loadedPolicies.set(policy, loaded);
  return policy;
}

/** Undefined for a source that is not given by paths. */
export function pathsOf(source: unknown): readonly string[] | undefined {
  const paths: unknown[] = Array.isArray(source) ? source : [source];
  return paths.length > 0 && paths.every((path) => typeof path === "string") ? paths : undefined;
}

export function policyFrom(source: PolicySource | object): LoadedPolicy {
  const paths = pathsOf(source);
  const loaded = paths ? loadPolicy(paths) : loadedPolicies.get(source as object);
  if (loaded) return loaded;
  const hint =
    "Pass a path, or the very object that the engine returned: await it, and do not copy it. To keep a plan for later, use plan's option out, and loadPlan.";
  throw new NetironError("NOT_A_POLICY", "This is neither a path nor something that the engine has loaded.", hint);
}
