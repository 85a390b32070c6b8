import { existsSync } from "node:fs";
import { isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy, type Policy as LoadedPolicy } from "../../../schema/policy/load-policy.js";
import { isAddress } from "../target.js";
import type { Call } from "./call.js";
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
  if (paths.length === 0 || !paths.every((path) => typeof path === "string")) return undefined;
  if (!paths.some((path) => isAddress(path) && !existsSync(path))) return paths;
  // The address is not repeated, since it may hold a password.
  const hint = 'Pass a file or a folder. To get a policy for that router, run "netiron import".';
  throw new NetironError("FILE_UNREADABLE", "This is a router's address, and a path is needed here.", hint);
}

export function policyFrom(source: PolicySource | object): LoadedPolicy {
  const paths = pathsOf(source);
  if (paths) return loadPolicy(paths);
  const loaded = loadedPolicies.get(source as object);
  if (loaded && (source as Policy).devices.length === loaded.devices.length) return loaded;
  const hint =
    "Pass a path, or the very object that the engine returned: await it, and neither copy nor edit it. To keep a plan for later, use plan's option out, and loadPlan.";
  throw new NetironError("NOT_A_POLICY", "This is neither a path nor something as the engine returned it.", hint);
}

/** Throws if the policy's files have errors. */
export function refuseErrorsIn({ diagnostics }: LoadedPolicy, call: Call): void {
  call.report(diagnostics.filter(isError));
  call.stopIfErrors();
}

/** For a call that reaches no router. Once the state's place is known, a mistake in another file does not stop it. */
export function policyForState(source: PolicySource, call: Call): LoadedPolicy {
  const policy = policyFrom(source);
  if (!policy.state) refuseErrorsIn(policy, call);
  return policy;
}
