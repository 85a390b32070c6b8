import { loadDialect } from "../../config/dialect/dialect-file.js";
import { renderConfig } from "../../plan/plan.js";
import { reviewDevice, withoutUsedElsewhere } from "../../review/review-policy.js";
import { withoutSilencedByDevice } from "../../review/silence.js";
import { runCall } from "../api/call.js";
import { selectionOptions } from "../api/check-options.js";
import type { RenderOptions } from "../api/options.js";
import { policyFrom } from "../api/policy-source.js";
import type { PolicySource, RenderResult } from "../api/results.js";
import { requireDevices, selectDevices, shareOf } from "../selection.js";

export function render(source: PolicySource, options: RenderOptions): Promise<RenderResult> {
  return runCall(options, [...selectionOptions, "shard"], (call) => {
    const chosen = selectDevices(policyFrom(source), options);
    const policy = shareOf(chosen, options);
    const reviews = policy.devices.map((device) => ({ device, ...reviewDevice(device) }));
    const found = withoutUsedElsewhere(
      reviews.flatMap(({ diagnostics }) => diagnostics),
      policy.devices,
    );
    call.report([...policy.diagnostics, ...withoutSilencedByDevice(found, policy.devices)]);
    call.stopIfErrors();

    requireDevices(chosen);
    const devices = reviews.map(({ device: { name, settings }, desired }) => ({
      name,
      configuration: renderConfig(desired, loadDialect(settings.dialect)),
    }));
    return { ...call.result, devices };
  });
}
