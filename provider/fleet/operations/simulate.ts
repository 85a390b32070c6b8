import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { readTrafficFile, type WrittenFlow } from "../../../schema/policy/traffic-file.js";
import type { FlowSpec } from "../../../schema/resources/traffic.js";
import { checkedSpec } from "../../../schema/validation/checked-spec.js";
import { type FlowResult, simulate as steadyRates } from "../../analysis/load/index.js";
import { type Offer, toOffer, toPacket } from "../../analysis/packet.js";
import { type FlowRun, MOST_PACKETS, type PacketRun, runPackets } from "../../analysis/packets/index.js";
import type { Hardware } from "../../model/hardware.js";
import { readOneInput } from "../analysis-input.js";
import type { PacketRunResult, SimulatedFlow, SimulateResult } from "../api/analysis-results.js";
import { type Call, runCall } from "../api/call.js";
import { analysisOptions, assumptionOptions } from "../api/check-options.js";
import type { SimulateOptions } from "../api/options.js";
import { plainData } from "../api/plain-data.js";
import type { PolicySource } from "../api/results.js";
import { assumptionsIn, toReason } from "./trace.js";

const simulateOptions = [
  ...analysisOptions,
  ...assumptionOptions,
  ...(["traffic", "in", "out", "packets", "seed", "duration"] as const),
];

const ALWAYS_ASSUMED = "Rates count the bytes of packets, without preamble and gap.";

type StatedFlow = Pick<WrittenFlow, "spec"> & Partial<WrittenFlow>;

/** Those of the files, and then those of the call. */
function statedFlows(given: readonly FlowSpec[], { traffic = [] }: SimulateOptions, call: Call): StatedFlow[] {
  if (!Array.isArray(given)) throw new NetironError("INVALID_VALUE", "The flows must be a list.");
  const files = traffic.map((file) => readTrafficFile(file));
  call.report(files.flatMap(({ diagnostics }) => diagnostics));
  const ofCall = given.map((flow, index) => ({ spec: checkedSpec("FlowSpec", flow, `Flow ${index + 1}`) }));
  const flows = [...files.flatMap((file) => file.flows), ...ofCall];
  if (flows.length > 0 || call.hasErrors) return flows;
  const hint = "Pass --offer vlan=100,priority=5,rate=50Mbps, or list flows in a --traffic file.";
  throw new NetironError("MISSING_KEY", "No flow is offered.", hint);
}

function toOffers(flows: readonly StatedFlow[], options: SimulateOptions, hardware: Hardware): Offer[] {
  const ports = toPacket(checkedSpec("PacketSpec", { in: options.in, out: options.out }), hardware);
  return flows.map(({ spec, locate }, index) => {
    const offer = toOffer(spec, hardware, locate);
    const packet = { ...ports, ...offer.packet };
    if (packet.out !== undefined) return { ...offer, packet };
    const hint = "Pass --out, as in --out 1/2, or give the flow an out.";
    throw new NetironError("MISSING_KEY", `Flow ${index + 1} has no port to leave by.`, hint, locate?.([]));
  });
}

/** With a packet-level run, the delivered rate and the loss are the run's. */
function toFlow({ packet }: Offer, { name, limitedBy, ...steady }: FlowResult, run?: FlowRun): SimulatedFlow {
  const { droppedBy, ...measured }: Partial<FlowRun> = run ?? {};
  const limit = limitedBy ?? droppedBy;
  const flow = {
    name: name ?? null,
    out: packet.out ?? "",
    ...steady,
    ...measured,
    steadyBps: run && steady.deliveredBps,
    limitedBy: limit ? { element: limit.element, ...toReason(limit) } : null,
  };
  return plainData(flow, { packet });
}

function runAssumptions({ isCutShort }: PacketRun, duration: number | undefined): string[] {
  const missed = duration === undefined ? "before every flow had settled" : `short of ${duration} s`;
  const cut = `The run stopped at its bound of ${MOST_PACKETS.toLocaleString("en")} packets, ${missed}.`;
  return [
    "Delay is the time in queues and on the line, without the router's own latency.",
    ...(isCutShort ? [cut] : []),
  ];
}

function toRun({ warmUpSeconds, measuredSeconds, isCutShort, queues }: PacketRun, seed: number): PacketRunResult {
  return { seed, warmUpSeconds, measuredSeconds, isCutShort, queues };
}

export function simulate(
  source: PolicySource,
  given: readonly FlowSpec[],
  options: SimulateOptions,
): Promise<SimulateResult> {
  return runCall(options, simulateOptions, async (call) => {
    const { seed = 1, duration, packets = (options.seed ?? duration) !== undefined } = options;
    const assumed = assumptionsIn(options);
    const stated = statedFlows(given, options, call);
    const { name, router, live } = await readOneInput(source, options, call, "simulate");

    const offers = toOffers(stated, options, router.hardware);
    const steady = steadyRates(router, offers, assumed);
    const run = packets ? runPackets(router, offers, { seed, seconds: duration }, assumed) : undefined;
    const flows = offers.flatMap((offer, index) => {
      const flow = steady.flows[index];
      return flow ? [toFlow(offer, flow, run?.flows[index])] : [];
    });
    const assumptions = [...steady.assumptions, ALWAYS_ASSUMED, ...(run ? runAssumptions(run, duration) : [])];
    return plainData({ ...call.result, device: name, live, flows, assumptions, run: run && toRun(run, seed) });
  });
}
