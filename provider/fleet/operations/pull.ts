import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { runCall } from "../api/call.js";
import { fleetOptions } from "../api/check-options.js";
import { plainData } from "../api/plain-data.js";
import { pathsOf, policyFrom } from "../api/policy-source.js";
import type { PulledDevice, PullOptions, PullResult } from "../api/pull.js";
import type { PolicySource } from "../api/results.js";
import { withConnections } from "../connections.js";
import { pullRouters, type RouterPull } from "../pull/pull-routers.js";
import { editsBetween, save } from "../pull/save.js";
import { survey } from "../survey.js";

const pullOptions = [...fleetOptions.filter((name) => name !== "prune"), "running", "unmanaged", "dryRun"] as const;

/** The files are read anew even for a loaded policy, since the edits are made in their bytes. */
function policyPaths(source: PolicySource): readonly string[] {
  const paths = pathsOf(source) ?? policyFrom(source).paths;
  if (paths) return paths;
  throw new NetironError("NOT_A_POLICY", "This policy has no files to write to.", "Pass the policy's paths.");
}

function toPulledDevice(router: RouterPull): PulledDevice {
  const left = router.left.map(({ keys, diagnostic: { code, message }, write }) =>
    plainData({ code, message, objects: keys, write }),
  );
  return { ...router, left };
}

export function pull(source: PolicySource, options: PullOptions): Promise<PullResult> {
  return runCall(options, pullOptions, async (call) => {
    const paths = policyPaths(source);
    const start = PolicyDraft.read(paths);
    // Nothing is removed here, so what pruning would refuse is no reason to stop.
    const devices = start.policy.devices.map((device) => ({ ...device, prune: false }));
    const { plans, failed } = await withConnections(options, call, (connections) =>
      survey({ ...start.policy, paths, devices }, { options, connections, call, check: () => [] }),
    );

    const { draft, routers } = pullRouters(start, plans, options.unmanaged === true);
    call.report(routers.flatMap(({ left }) => left.map(({ diagnostic }) => diagnostic)));
    const { written, failure } = options.dryRun ? { written: [] } : save(start, draft);
    if (failure) call.report([failure]);
    const edits = editsBetween(start, draft);
    return { ...call.result, devices: routers.map(toPulledDevice), failed: [...failed], edits, written };
  });
}
