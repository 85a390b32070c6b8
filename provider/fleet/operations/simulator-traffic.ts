import { type FlowResult, simulate } from "../../analysis/load/index.js";
import type { PolicerResult, QueueResult } from "../../analysis/load/model.js";
import { type Offer, toOffer } from "../../analysis/packet.js";
import type { RouterState } from "../../model/router.js";
import { parseRunningConfig } from "../../config/running-config.js";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { readTrafficFile, type WrittenFlow } from "../../../schema/policy/traffic-file.js";

/** The simulator knows a policer by its port and its line, and not by the provider's key. */
type PolicerRates = Omit<PolicerResult, "key"> & { readonly port: string; readonly line: string };

/** What the simulator's `Traffic` asks for. */
interface FlowRates extends Pick<FlowResult, "priority" | "offeredBps"> {
  readonly packetBytes: number;
  readonly from?: string;
  readonly policers: readonly PolicerRates[];
  readonly queues: readonly (QueueResult & { readonly node?: string })[];
}

function policersOf({ qos }: RouterState, { policers }: FlowResult): PolicerRates[] {
  return policers.flatMap(({ key, ...rates }) => {
    const object = qos.objects.get(key);
    const port = object?.kind.port?.(object.value);
    const line = object?.kind.commands(undefined, object.value)[0]?.text;
    return port === undefined || line === undefined ? [] : [{ port, line, ...rates }];
  });
}

function toRates(router: RouterState, { packet, packetBytes }: Offer, result: FlowResult): FlowRates {
  const { priority, offeredBps } = result;
  // A queue's path is that of its node, and its own name.
  const queues = result.queues.map((queue) => ({ ...queue, node: /^(.*)\./.exec(queue.path)?.[1] }));
  return { packetBytes, from: packet.in, priority, offeredBps, policers: policersOf(router, result), queues };
}

/** Runs the rate model on the simulator's running configuration. */
function trafficRates(flows: readonly WrittenFlow[], runningConfig: string): FlowRates[] {
  const router = parseRunningConfig(runningConfig, { file: "running-config", isLive: true });
  const offers = flows.map(({ spec, locate }) => {
    if (spec.out !== undefined) return toOffer(spec, router.hardware, locate);
    throw new NetironError(
      "MISSING_KEY",
      "The flow has no port to leave by.",
      "Give it one, such as out: 1/2.",
      locate([]),
    );
  });
  const results = simulate(router, offers).flows;
  return offers.flatMap((offer, index) => (results[index] ? [toRates(router, offer, results[index])] : []));
}

/** Problems are reported. Under a configuration that the flows do not fit, such as one without their LAG, none runs. */
export function trafficFrom(
  file: string,
  report: (diagnostics: readonly Diagnostic[]) => void,
): (runningConfig: string) => FlowRates[] {
  const { flows, diagnostics } = readTrafficFile(file);
  report(diagnostics);
  return (runningConfig) => {
    try {
      return trafficRates(flows, runningConfig);
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      report([error.diagnostic]);
      return [];
    }
  };
}
