import { expect } from "vitest";
import { simulate } from "../../../provider/analysis/load/index.js";
import { type Assumptions, toOffer } from "../../../provider/analysis/packet.js";
import type { RouterState } from "../../../provider/model/router.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import type { FlowSpec } from "../../../schema/resources/traffic.js";

const MLX = "ver V5.6.0T163\nmodule 1 ni-mlx-8-port-10g-m\nmodule 2 br-mlx-24-port-1gf-x\nmodule 3 ni-mlx-4-port-10g";

function parse(head: string, blocks: string[]) {
  const router = parseRunningConfig([head, ...blocks, "end"].join("\n!\n"), { file: "r.cfg" });
  expect(router.surroundings.unread).toEqual([]);
  return router;
}

/** Slots 1 and 3 have 10G ports, and slot 2 has 1G ports. */
export const mlx = (...blocks: string[]) => parse(MLX, blocks);
export const cer = (...blocks: string[]) => parse("ver V5.6.0T183", blocks);

export const block = (header: string, ...lines: (string | false | undefined)[]) =>
  [header, ...lines.filter(Boolean)].join("\n ");
export const port = (name: string, ...lines: (string | false | undefined)[]) =>
  block(`interface ethernet ${name}`, ...lines);
export const scheduler = (name: string, level: number, ...lines: (string | false | undefined)[]) =>
  block(`hqos scheduler-policy ${name} level level-${level}`, ...lines);
export const feed = (name: string, input: number, child: string, weight?: number) =>
  `scheduler-flow ${name} scheduler-input ${input}${weight ? ` weight ${weight}` : ""} scheduler-policy ${child}`;

export const offersOn = (router: RouterState, out: string, flows: FlowSpec[]) =>
  flows.map((flow) => toOffer({ out, ...flow }, router.hardware));

export const flowsOn = (router: RouterState, out: string, flows: FlowSpec[], assumptions?: Assumptions) =>
  simulate(router, offersOn(router, out, flows), assumptions).flows;

/** To one decimal. */
export const mbps = (bps: number) => Number((bps / 1e6).toFixed(1));

export const delivered = (...args: Parameters<typeof flowsOn>) =>
  flowsOn(...args).map(({ deliveredBps }) => mbps(deliveredBps));

/** One flow for each priority. */
export const each = (priorities: number[], more: Partial<FlowSpec> = {}) =>
  priorities.map((priority) => ({ priority, rate: "10Gbps", ...more }));

export const ALL = [7, 6, 5, 4, 3, 2, 1, 0];

const sampleMaps = [1, 2]
  .flatMap((logical) => [1, 2].map((group) => `LogicalPort${logical}.CustomerGrp${group}`))
  .flatMap((group) => [`${group}.Customer1`, `${group}.Customer2`])
  .map((path, index) => `hqos-map ${path} match vlan ${(index + 1) * 100}`);

/** The guide's Local VPLS tree on port 1/1 (pp.180-200). */
export function guideTree({ customer = "mixed", onPort = [] as string[] } = {}) {
  const weight = (value: number) => (customer === "mixed" ? value : undefined);
  return mlx(
    scheduler(
      "vlan-business",
      0,
      "shaper-rate 10000000",
      "scheduler-type strict",
      feed("LogicalPort1", 7, "logical"),
      feed("LogicalPort2", 6, "logical"),
      feed("Other-traffic", 5, "rest"),
    ),
    scheduler(
      "logical",
      1,
      "shaper-rate 1000000",
      "scheduler-type weighted",
      feed("CustomerGrp1", 3, "group"),
      feed("CustomerGrp2", 2, "group"),
    ),
    scheduler(
      "group",
      2,
      "shaper-rate 20000",
      "scheduler-type strict",
      feed("Customer1", 3, "customer"),
      feed("Customer2", 2, "customer"),
    ),
    scheduler(
      "customer",
      3,
      "shaper-rate 20000",
      `scheduler-type ${customer}`,
      feed("CoS1", 3, "Q2"),
      feed("CoS2", 2, "Q", weight(40)),
      feed("CoS3", 1, "Q", weight(20)),
      feed("CoS4", 0, "Q", weight(20)),
    ),
    scheduler(
      "rest",
      3,
      "shaper-rate 500000",
      "scheduler-type mixed",
      feed("NC2", 7, "Q10"),
      feed("NC1", 6, "Q10"),
      feed("EF", 5, "Q20"),
      ...[10, 10, 20, 40, 40].map((share, input) => feed(`P${input}`, input, "Q", share)),
    ),
    "hqos queue-policy Q",
    ...[2, 10, 20].map((rate) => block(`hqos queue-policy Q${rate}`, `shaper-rate ${rate * 1000}`)),
    port("1/1", "hqos service-policy output vlan-business", ...sampleMaps, ...onPort),
  );
}

export const plainService = [
  scheduler("service", 3, "scheduler-type strict", ...[3, 2, 1, 0].map((input) => feed(`q${input}`, input, "queue"))),
  "hqos queue-policy queue",
];

/** 512 services on port 1/1, with the VLANs 1 to 512. */
export function fullTree() {
  const level = (name: string, depth: number, child: string) =>
    scheduler(name, depth, "scheduler-type weighted", ...ALL.map((input) => feed(`n${input}`, input, child)));
  const paths = ALL.flatMap((a) => ALL.flatMap((b) => ALL.map((c) => `n${a}.n${b}.n${c}`)));
  return mlx(
    level("root", 0, "logical"),
    level("logical", 1, "group"),
    level("group", 2, "service"),
    ...plainService,
    port(
      "1/1",
      "hqos service-policy output root",
      ...paths.map((path, index) => `hqos-map ${path} match vlan ${index + 1}`),
    ),
  );
}
