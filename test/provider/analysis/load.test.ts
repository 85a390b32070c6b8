import { describe, expect, test } from "vitest";
import { simulate } from "../../../provider/analysis/load/index.js";
import {
  ALL,
  block,
  cer,
  delivered,
  each,
  feed,
  flowsOn,
  fullTree,
  guideTree,
  mbps,
  mlx,
  offersOn,
  plainService,
  port,
  scheduler,
} from "./load-support.js";

const WEIGHTED = "qos scheduler weighted 45 40 35 30 25 20 15 10";
const GUIDE_SHARES = [20.5, 18.2, 15.9, 13.6, 11.4, 9.1, 6.8, 4.5];
/** On such a port, Mbit/s are percent. */
const HUNDRED = { portSpeedBps: 100e6 };

describe("schedulers", () => {
  test("weighted gives the guide's 20.5% to 4.5% (p.128)", () => {
    expect(delivered(mlx(port("1/2", WEIGHTED)), "1/2", each(ALL), HUNDRED)).toEqual(GUIDE_SHARES);
  });

  test("a CER's profile gives the same from its weights (p.56)", () => {
    const assumed = { ...HUNDRED, weights: [10, 15, 20, 25, 30, 35, 40, 45] };
    expect(delivered(cer(port("1/13", "qos scheduler WRR0")), "1/13", each(ALL), assumed)).toEqual(GUIDE_SHARES);
    expect(
      delivered(
        cer(port("1/13", "qos scheduler mixed0")),
        "1/13",
        [{ priority: 5, rate: "65Mbps" }, ...each([2, 1])],
        assumed,
      ),
    ).toEqual([65, 20, 15]);
  });

  test("mixed shares what its strict queues leave (p.129)", () => {
    const router = mlx(port("2/1", "qos scheduler mixed 100 80 60 40 20"));
    const flows = [...each([7, 6, 5], { rate: "300Mbps" }), ...each([4, 3, 2, 1, 0])];
    expect(delivered(router, "2/1", flows)).toEqual([300, 300, 300, 33.3, 26.7, 20, 13.3, 6.7]);
  });

  test("strict carries voice over data (p.59)", () => {
    const flows = flowsOn(cer(), "1/13", [
      { dscp: "ef", rate: "750Mbps" },
      { dscp: 0, rate: "750Mbps" },
    ]);
    expect(flows).toMatchObject([
      { priority: 5, deliveredBps: 750e6, loss: 0, limitedBy: undefined },
      {
        priority: 0,
        deliveredBps: 250e6,
        limitedBy: { element: "scheduler of 1/13 (1 Gbit/s, after strict priority)" },
      },
    ]);
  });

  test("a share that is not used goes to the others", () => {
    const flows = [{ priority: 7, rate: "50Mbps" }, ...each([1, 0])];
    expect(delivered(mlx(port("2/1", WEIGHTED)), "2/1", flows)).toEqual([50, 570, 380]);
    expect(flowsOn(mlx(port("2/1", WEIGHTED)), "2/1", flows)[1]?.limitedBy?.line).toBe(WEIGHTED);
  });

  test("flows in one queue share as they offer, and each port stands alone", () => {
    const flows = [{ rate: "1500Mbps" }, { rate: "500Mbps" }, { out: "2/2", rate: "900Mbps" }, { rate: "0bps" }];
    expect(delivered(mlx(), "2/1", flows)).toEqual([750, 250, 900, 0]);
  });

  test("four queues ignore the first four weights, and shape two priorities together (pp.157-158)", () => {
    const four = (...lines: string[]) => mlx("system-init max-tm-queues 4", port("2/1", ...lines));
    expect(delivered(four("qos scheduler weighted 7 6 5 4 3 2 1 1"), "2/1", each([7, 5, 3, 1]))).toEqual([
      428.6, 285.7, 142.9, 142.9,
    ]);
    const shaped = four("qos shaper priority 3 100000000", "qos shaper priority 7 10000000");
    expect(delivered(shaped, "2/1", each([7, 6, 3]))).toEqual([50, 50, 900]);
  });
});

describe("shapers", () => {
  test("2 Gbit/s runs at 2,002,083,173 bit/s (pp.130-131)", () => {
    const router = mlx(port("1/1", "qos shaper 2000000000"), port("1/2", "qos shaper priority 2 2000000000"));
    expect(flowsOn(router, "1/1", [...each([2]), ...each([2, 0], { out: "1/2" })])).toMatchObject([
      { deliveredBps: 2_002_083_173, limitedBy: { element: "port shaper on 1/1 (2 Gbit/s)" } },
      { deliveredBps: 2_002_083_173, limitedBy: { line: "qos shaper priority 2 2000000000" } },
      { deliveredBps: 10e9 - 2_002_083_173 },
    ]);
  });

  test("a CER's goes in steps of 1 kbit/s (p.58)", () => {
    expect(flowsOn(cer(port("1/1", "qos shaper 5000001")), "1/1", each([0]))[0]?.deliveredBps).toBe(5_001_000);
  });

  test("a multicast shaper holds one class of a whole traffic manager (pp.132-133)", () => {
    const router = mlx(port("3/1", "qos multicast shaper best-effort rate 10000"));
    const flow = { in: "3/1", kind: "multicast", rate: "30Mbps" } as const;
    const flows = [
      flow,
      { ...flow, in: "3/2", kind: "broadcast" as const },
      { ...flow, in: "3/3" },
      { ...flow, priority: 6 },
      { in: "3/1", rate: "30Mbps" },
    ];
    expect(delivered(router, "1/1", flows)).toEqual([5, 5, 30, 30, 30]);
    expect(flowsOn(router, "1/1", flows)[0]?.limitedBy?.line).toBe("qos multicast shaper best-effort rate 10000");
  });

  test("a multicast policy map shapes each stream that its ACL picks (p.134)", () => {
    const router = mlx(
      "policy-map multicast tv cir 8000",
      block("vlan 100", "ip multicast policy-map tv 101"),
      "access-list 101 permit ip any 232.1.1.0 0.0.0.255",
    );
    const streams = ["232.1.1.1", "232.1.1.2", "232.2.2.2"].map((destination) => ({
      vlan: 100,
      kind: "multicast" as const,
      destination,
      rate: "20Mbps",
    }));
    expect(delivered(router, "1/1", streams)).toEqual([8, 8, 20]);
  });
});

describe("HQoS", () => {
  const customer = (priorities: number[], vlan = 100) => each(priorities, { vlan });

  test("weights of 2 and 1 under 1 Gbit/s give 666 and 333 Mbit/s (p.189)", () => {
    const router = mlx(
      scheduler("root", 0, feed("port1", 7, "logical")),
      scheduler(
        "logical",
        1,
        "shaper-rate 1000000",
        "scheduler-type weighted",
        feed("a", 3, "service", 2),
        feed("b", 2, "service", 1),
      ),
      ...plainService,
      port(
        "1/1",
        "hqos service-policy output root",
        "hqos-map port1.a match vlan 10 isid 1000",
        "hqos-map port1.b match vlan 10 isid 2000",
      ),
    );
    const flows = (first: string) => [
      { vlan: 10, isid: 1000, rate: first },
      { vlan: 10, isid: 2000, rate: "2Gbps" },
    ];
    expect(delivered(router, "1/1", flows("2Gbps"))).toEqual([666.7, 333.3]);
    expect(delivered(router, "1/1", flows("100Mbps"))).toEqual([100, 900]);
    expect(flowsOn(router, "1/1", flows("2Gbps"))[0]?.limitedBy?.element).toBe(
      "shaper of port1 on 1/1 (1 Gbit/s, shared by weight)",
    );
  });

  test("a customer of 20 Mbit/s divides it as Figure 14 has it", () => {
    expect(delivered(guideTree(), "1/1", customer([7, 5, 3, 1]))).toEqual([2, 9, 4.5, 4.5]);
    expect(delivered(guideTree(), "1/1", customer([5, 3, 1]))).toEqual([10, 5, 5]);
    expect(delivered(guideTree({ customer: "strict" }), "1/1", customer([7, 5, 3, 1]))).toEqual([2, 18, 0, 0]);
  });

  test("other traffic has three strict queues and five weighted ones (p.206)", () => {
    expect(delivered(guideTree(), "1/1", each(ALL))).toEqual([10, 10, 20, 153.3, 153.3, 76.7, 38.3, 38.3]);
  });

  test("a strict group starves its second customer, and no other group", () => {
    expect(
      delivered(
        guideTree(),
        "1/1",
        [100, 200, 300].flatMap((vlan) => customer([0], vlan)),
      ),
    ).toEqual([20, 0, 20]);
  });

  test("a full tree takes a flow in each of its 2,048 queues", () => {
    const flows = Array.from({ length: 512 }, (_, index) => each([7, 5, 3, 1], { vlan: index + 1, rate: "10Mbps" }));
    expect(delivered(fullTree(), "1/1", flows.flat())).toEqual(flows.flatMap(() => [10, 9.5, 0, 0]));
  });
});

describe("policers", () => {
  const twoBuckets = (marks: string) =>
    block("policy-map gold", `cir 100000000 cbs 100000 eir 200000000 ebs 100000 ${marks}`);
  const gold = { in: "1/1", priority: 5, rate: "400Mbps" };

  test("two buckets pass their rates, and the excess competes under its new priority", () => {
    const router = cer(twoBuckets("excess-priority 0"), port("1/1", "rate-limit input policy-map gold"));
    const [flow] = flowsOn(router, "1/2", [gold, { priority: 3, rate: "850Mbps" }]);
    expect(flow).toMatchObject({
      deliveredBps: 150e6,
      priority: 5,
      limitedBy: { element: expect.stringContaining("scheduler") },
      policers: [{ conformingBps: 100e6, excessBps: 200e6, droppedBps: 100e6 }],
      queues: [
        { port: "1/2", path: "queue 5", offeredBps: 100e6, deliveredBps: 100e6 },
        { port: "1/2", path: "queue 0", offeredBps: 200e6, deliveredBps: 50e6 },
      ],
    });
  });

  test("an outbound policer acts on what the queues let through", () => {
    const router = cer(twoBuckets("excess-dscp 8"), port("1/2", "rate-limit output policy-map gold"));
    expect(delivered(router, "1/2", [{ priority: 5, rate: "750Mbps" }, { rate: "750Mbps" }])).toEqual([225, 75]);
  });

  test("a shared policer waits for the narrower ones before it, whatever the order of the flows", () => {
    const router = mlx(port("1/1", "rate-limit input 81440000 800000", "rate-limit input vlan-id 100 40720000 800000"));
    const flows = [
      { in: "1/1", vlan: 200, rate: "122.16Mbps" },
      { in: "1/1", vlan: 100, rate: "1Gbps" },
    ];
    expect(delivered(router, "1/2", flows)).toEqual([61.1, 20.4]);
    expect(delivered(router, "1/2", flows.toReversed())).toEqual([20.4, 61.1]);
    expect(flowsOn(router, "1/2", flows)[1]?.limitedBy?.line).toContain("vlan-id 100");
  });

  test("an ACL that denies a flow leaves nothing of it", () => {
    const router = mlx("access-list 10 deny host 192.0.2.1", port("1/1", "ip access-group 10 in"));
    expect(flowsOn(router, "1/2", [{ ...gold, source: "192.0.2.1" }])).toMatchObject([
      { deliveredBps: 0, loss: 1, queues: [] },
    ]);
  });

  test("more than an ingress port carries is pointed out", () => {
    const { assumptions } = simulate(mlx(), offersOn(mlx(), "1/2", [{ in: "2/1", rate: "2Gbps" }]));
    expect(assumptions).toEqual([expect.stringContaining("although it carries 1 Gbit/s")]);
  });
});

describe("WRED", () => {
  const flows = (green: string) => [
    { dropPrecedence: 0, rate: green },
    { dropPrecedence: 3, rate: "800Mbps" },
  ];
  const early = "qos queue-type 0 wred drop-precedence 3 max-avg-queue-size 256";

  test("the curve that ends first takes the whole loss", () => {
    const router = mlx(`qos queue-type 0 wred enable\n${early}`);
    expect(delivered(router, "2/1", flows("800Mbps"))).toEqual([800, 200]);
    expect(delivered(router, "2/1", flows("1200Mbps"))).toEqual([1000, 0]);
    expect(delivered(router, "2/1", flows("200Mbps"))).toEqual([200, 800]);
  });

  test("the default curves hardly tell small packets apart", () => {
    const [green, red] = flowsOn(mlx("qos queue-type 0 wred enable"), "2/1", flows("800Mbps"));
    const [greenKept, redKept] = [0.02, 0.1].map((most) => 1 - (most * 1000) / 16384) as [number, number];
    expect(green!.deliveredBps / red!.deliveredBps).toBeCloseTo(greenKept / redKept, 6);
    expect(mbps(green!.deliveredBps + red!.deliveredBps)).toBe(1000);
  });

  test("curves that are not enabled do nothing", () => {
    expect(delivered(mlx(early), "2/1", flows("800Mbps"))).toEqual([500, 500]);
  });
});
