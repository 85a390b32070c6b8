import { simulate as steadyRates } from "../../../provider/analysis/load/index.js";
import { MOST_PACKETS, type PacketRun, runPackets } from "../../../provider/analysis/packets/index.js";
import { count, type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { type OfferOptions, statedFlows, toOffers } from "./offers.js";
import { assumptionLines, flowAsJson, flowLines, type FlowRow, packetLines } from "./view.js";
import { readSubjects, type SubjectOptions } from "../../../provider/fleet/analysis-input.js";
import { type AssumptionOptions, assumptionsFrom } from "../../flags/typed-specs.js";

export interface SimulateOptions extends SubjectOptions, AssumptionOptions, OfferOptions {
  readonly packets?: boolean;
  readonly seed?: number;
  /** In seconds. */
  readonly duration?: number;
}

const ALWAYS_ASSUMED = "Rates count the bytes of packets, without preamble and gap.";

function runAssumptions({ isCutShort }: PacketRun, duration: number | undefined): string[] {
  const missed = duration === undefined ? "before every flow had settled" : `short of ${duration} s`;
  const cut = `The run stopped at its bound of ${MOST_PACKETS.toLocaleString("en")} packets, ${missed}.`;
  return [
    "Delay is the time in queues and on the line, without the router's own latency.",
    ...(isCutShort ? [cut] : []),
  ];
}

function withRun(flow: FlowRow, index: number, run: PacketRun | undefined): FlowRow {
  const measured = run?.flows[index];
  if (!measured) return flow;
  const { droppedBy, ...figures } = measured;
  return { ...flow, ...figures, steadyBps: flow.deliveredBps, limitedBy: flow.limitedBy ?? droppedBy };
}

export function simulate(path: string, options: SimulateOptions, output: Output): ExitCode {
  const { packets, seed = 1, duration } = options;
  const given = assumptionsFrom(options);
  const stated = statedFlows(options, output);
  const [subject] = readSubjects(path, options, output, "simulate");
  if (!subject || output.hasErrors) return exitCodes.failed;

  const { name, router } = subject;
  const offers = toOffers(stated, options, router.hardware);
  const steady = steadyRates(router, offers, given);
  const run = packets ? runPackets(router, offers, { seed, seconds: duration }, given) : undefined;
  const flows = offers.flatMap((offer, index) => {
    const flow = steady.flows[index];
    return flow ? [withRun({ ...flow, offer }, index, run)] : [];
  });
  const assumptions = [...steady.assumptions, ALWAYS_ASSUMED, ...(run ? runAssumptions(run, duration) : [])];

  output.text([
    `${name}: ${count(flows.length, "flow")}, ${flows.filter(({ limitedBy }) => limitedBy).length} limited`,
    "",
    ...flowLines(flows),
    ...(run ? packetLines(flows, run, seed) : []),
    ...assumptionLines(assumptions),
  ]);
  output.json({ device: name, flows: flows.map(flowAsJson), assumptions });
  if (run) {
    const { warmUpSeconds, measuredSeconds, isCutShort, queues } = run;
    output.json({ run: { seed, warmUpSeconds, measuredSeconds, isCutShort, queues } });
  }
  return exitCodes.done;
}
