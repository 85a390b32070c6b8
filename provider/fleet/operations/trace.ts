import type { PacketSpec } from "../../../schema/resources/traffic.js";
import { checkedSpec } from "../../../schema/validation/checked-spec.js";
import type { Cause } from "../../analysis/cause.js";
import { type Assumptions, toAssumptions, toPacket } from "../../analysis/packet.js";
import { trace as follow } from "../../analysis/trace/index.js";
import { readOneInput } from "../analysis-input.js";
import type { Reason, TraceResult } from "../api/analysis-results.js";
import { runCall } from "../api/call.js";
import { analysisOptions, assumptionOptions } from "../api/check-options.js";
import type { TraceOptions } from "../api/options.js";
import { plainData } from "../api/plain-data.js";
import type { PolicySource } from "../api/results.js";

export function assumptionsIn({ portSpeed, weights }: TraceOptions): Assumptions {
  return toAssumptions(checkedSpec("AssumptionsSpec", { portSpeed, weights }));
}

export function toReason({ line, position, unverified }: Cause): Reason {
  return {
    line: line ?? null,
    position: position ? plainData({ file: position.file, line: position.line }) : null,
    unverified: unverified ?? null,
  };
}

export function trace(source: PolicySource, given: PacketSpec, options: TraceOptions): Promise<TraceResult> {
  return runCall(options, [...analysisOptions, ...assumptionOptions], async (call) => {
    const spec = checkedSpec("PacketSpec", given);
    const assumptions = assumptionsIn(options);
    const { name, router, live } = await readOneInput(source, options, call, "trace");
    const packet = toPacket(spec, router.hardware);
    const traced = follow(router, packet, assumptions);
    const { dscp = null, pcp = null, exp = null } = traced.egress;
    const result = {
      ...call.result,
      device: name,
      live,
      priority: traced.priority,
      dropPrecedence: traced.dropPrecedence,
      dropped: traced.dropped,
      queue: traced.queue ?? null,
      egress: { dscp, pcp, exp },
      steps: traced.steps.map((step) => ({ stage: step.stage, message: step.message, ...toReason(step) })),
      assumptions: traced.assumptions,
    };
    return plainData(result, { packet });
  });
}
