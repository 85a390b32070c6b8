import { forms } from "../../../schema/resources/command-forms.js";
import type { Port } from "../../../schema/values/ports.js";
import type { BumRateLimitSpec, BumTraffic, Direction } from "../../../schema/resources/policing.js";
import { formatRate, formatSize } from "../../../schema/values/units.js";
import { type Command, portMode } from "../../model/command.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import type { ObjectKind } from "../../model/object-kind.js";
import { familyIn } from "../../model/hardware.js";
import { LineError, type Words } from "../../model/words.js";
import { bumStep, isNearRate, isSameRate, type PolicedRate, policedRate, writeRate } from "./rates.js";

/** In the order of the guide's example (p.11). */
const ALL_TRAFFIC: readonly BumTraffic[] = ["broadcast", "unknown-unicast", "multicast"];

export interface BumPolicer {
  readonly port: Port;
  readonly traffic: readonly BumTraffic[];
  readonly rate: PolicedRate;
  /** An MLX's line has one, and that of a CES or CER has none. */
  readonly burstBits?: number;
  readonly shutdown: boolean;
}

const inOrder = (traffic: readonly BumTraffic[]): BumTraffic[] => ALL_TRAFFIC.filter((kind) => traffic.includes(kind));

function lineOf({ traffic, rate, burstBits, shutdown }: BumPolicer): string {
  return ["rate-limit input", ...traffic, rate.bps, burstBits ?? [], shutdown ? "shutdown" : []].flat().join(" ");
}

function commandFor(policer: BumPolicer | undefined, prefix: "" | "no "): Command[] {
  if (!policer) return [];
  const form = policer.burstBits === undefined ? forms.fixedBum : forms.chassisBum;
  return [{ mode: portMode(policer.port), text: prefix + lineOf(policer), form }];
}

const differsInRateOnly = (left: BumPolicer, right: BumPolicer): boolean =>
  lineOf({ ...left, rate: right.rate }) === lineOf(right);

export const bumKind: ObjectKind<BumPolicer> = {
  key: ({ port, traffic }) => `${traffic.join(", ")} policer on ${port}`,
  port: ({ port }) => port,
  satisfies: (running, desired, hardware) =>
    differsInRateOnly(running, desired) &&
    isSameRate(running.rate, desired.rate, hardware, bumStep(desired.port, hardware)),
  mayAdjust: (sent, actual) => differsInRateOnly(sent, actual) && isNearRate(sent.rate, actual.rate),
  commands: (from, to) =>
    from && to && lineOf(from) === lineOf(to) ? [] : [...commandFor(from, "no "), ...commandFor(to, "")],
};

/** Reads what follows `rate-limit DIR`, if it is about BUM traffic. */
export function readBum(words: Words, port: Port, direction: Direction): BumPolicer | undefined {
  const traffic: BumTraffic[] = [];
  for (let kind; (kind = words.takeOneOf(ALL_TRAFFIC, 3));) traffic.push(kind);
  if (traffic.length === 0) return undefined;
  if (direction === "output")
    throw new LineError("INVALID_COMMAND", "BUM traffic is policed only as it arrives (QoS guide p.11).");
  const rate = { bps: words.amount("the rate") };
  const burstBits = words.nextIsNumber ? words.amount("the burst") : undefined;
  const shutdown = words.take("shutdown");
  words.end();
  return { port, traffic: inOrder(traffic), rate, burstBits, shutdown };
}

export const bumResource: ResourceType<BumRateLimitSpec> = {
  name: "BumRateLimit",

  compile({ ports, traffic = ALL_TRAFFIC, rate, burst, shutdown = false }, out) {
    const [bps, burstBits] = [
      out.bps(rate, ["rate"]),
      burst === undefined ? undefined : out.bits(burst, ["burst"], rate),
    ];
    for (const [port, at] of out.ports(ports, "ports")) {
      const stepped = policedRate(bps, out.hardware, bumStep(port, out.hardware));
      out.add(bumKind, { port, traffic: inOrder(traffic), rate: stepped, burstBits, shutdown }, [], { port: at });
    }
  },

  import: ({ qos, hardware }) =>
    importByPort(
      qos.all(bumKind).map(({ port, traffic, rate, burstBits, shutdown }) => [
        port,
        {
          traffic: traffic.length < ALL_TRAFFIC.length ? [...traffic] : undefined,
          rate: familyIn(hardware) === "fixed" ? formatRate(rate.bps) : writeRate(rate, hardware),
          burst: burstBits === undefined ? undefined : formatSize(burstBits),
          shutdown: shutdown || undefined,
        },
      ]),
      hardware,
      ({ traffic = ["bum"], rate }) => [...traffic, rate].join("-"),
    ),
};
