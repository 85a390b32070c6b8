import { type Offer, toOffer, toPacket } from "../../../provider/analysis/packet.js";
import type { Hardware } from "../../../provider/model/hardware.js";
import { type FieldPath, NetironError, type Position, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { FlowSpec } from "../../../schema/resources/traffic.js";
import { readTrafficFile } from "../../../schema/policy/traffic-file.js";
import type { Output } from "../../output/output.js";
import { specFrom } from "../../../provider/fleet/typed-specs.js";

export interface OfferOptions {
  readonly offer?: readonly string[];
  readonly traffic?: readonly string[];
  readonly in?: string;
  readonly out?: string;
}

interface StatedFlow {
  readonly spec: FlowSpec;
  readonly locate?: (path: FieldPath) => Position;
}

const EXAMPLE = "--offer vlan=100,priority=5,rate=50Mbps";

const keyFor = (written: string): string =>
  written === "dp" ? "dropPrecedence" : written.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

function parseOffer(text: string): StatedFlow {
  const where = `--offer ${quote(text)}`;
  const words = new Map<string, string>();
  for (const pair of text.split(",").filter((each) => each.trim() !== "")) {
    const [, written, value] = /^([^=]+)=(.+)$/.exec(pair.trim()) ?? [];
    if (written === undefined || value === undefined)
      throw new NetironError("INVALID_VALUE", `${where}: ${quote(pair)} is not key=value.`, `Write it as ${EXAMPLE}.`);
    const key = keyFor(written.trim());
    if (words.has(key))
      throw new NetironError("DUPLICATE_KEY", `${where} has ${key} twice.`, "Give each flow an --offer of its own.");
    words.set(key, value.trim());
  }
  return { spec: specFrom("FlowSpec", Object.fromEntries(words), where) };
}

/** Those of the files, and then those of the command line. */
export function statedFlows({ traffic = [], offer = [] }: OfferOptions, output: Output): StatedFlow[] {
  const files = traffic.map((file) => readTrafficFile(file));
  output.report(files.flatMap(({ diagnostics }) => diagnostics));
  const flows = [...files.flatMap((file) => file.flows), ...offer.map(parseOffer)];
  if (flows.length > 0 || output.hasErrors) return flows;
  throw new NetironError("MISSING_KEY", "No flow is offered.", `Pass ${EXAMPLE}, or list flows in a --traffic file.`);
}

export function toOffers(flows: readonly StatedFlow[], options: OfferOptions, hardware: Hardware): Offer[] {
  const ports = toPacket(specFrom("PacketSpec", { in: options.in, out: options.out }), hardware);
  return flows.map(({ spec, locate }, index) => {
    const offer = toOffer(spec, hardware, locate);
    const packet = { ...ports, ...offer.packet };
    if (packet.out !== undefined) return { ...offer, packet };
    const message = `Flow ${index + 1} has no port to leave by.`;
    throw new NetironError(
      "MISSING_KEY",
      message,
      "Pass --out, as in --out 1/2, or give the flow an out.",
      locate?.([]),
    );
  });
}
