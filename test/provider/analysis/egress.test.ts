import { describe, expect, test } from "vitest";
import { sharesOf } from "../../../provider/analysis/egress/shares.js";
import { egressTree, routeOf } from "../../../provider/analysis/egress/tree.js";
import type { Packet } from "../../../provider/analysis/packet.js";
import type { RouterState } from "../../../provider/model/router.js";
import { block, cer, feed, fullTree, guideTree, mbps, mlx, plainService, port, scheduler } from "./load-support.js";

/** Guaranteed and peak, in Mbit/s, by path. */
function shares(router: RouterState, out: string) {
  const all = [...sharesOf(egressTree(router, out))];
  return Object.fromEntries(all.map(([{ path }, share]) => [path, [share.guaranteedBps, share.peakBps].map(mbps)]));
}

const queueOf = (router: RouterState, packet: Packet, priority: number) =>
  routeOf(egressTree(router, "1/1"), packet, priority).at(-1)?.path;

describe("a port without HQoS", () => {
  test("is strict by default, so only queue 7 has a guarantee", () => {
    expect(shares(mlx(), "2/1")).toMatchObject({ "": [1000, 1000], "queue 7": [1000, 1000], "queue 6": [0, 1000] });
  });

  test("gives what a shaped queue leaves to the others", () => {
    const router = mlx(port("2/1", "qos scheduler weighted 1 1 1 1 1 1 1 1", "qos shaper priority 7 10000000"));
    expect(shares(router, "2/1")).toMatchObject({ "queue 7": [10, 10], "queue 0": [141.4, 1000] });
  });

  test("has a shaper at the rounded rate, with its line and its burst (pp.130-131)", () => {
    const { root } = egressTree(mlx(port("1/1", "qos shaper 2000000000", "qos shaper priority 7 2000000000")), "1/1");
    const cause = { line: "qos shaper 2000000000", position: { file: "r.cfg", line: 7 } };
    expect(root.shaper).toMatchObject({ rateBps: 2_002_083_173, burstBytes: 10_000, cause });
    expect(root.children[0]?.shaper).toMatchObject({ rateBps: 2_002_083_173, burstBytes: 3072 });
  });

  test("pairs the priorities with four queues (p.148)", () => {
    const { root } = egressTree(mlx("system-init max-tm-queues 4"), "1/1");
    expect(root.children.map(({ priorities }) => priorities?.join())).toEqual(["6,7", "4,5", "2,3", "0,1"]);
  });

  test("states the speed and the weights that it assumes", () => {
    expect(egressTree(mlx(), "9/1").assumptions).toEqual([expect.stringContaining("--port-speed")]);
    expect(egressTree(mlx(), "9/1", { portSpeedBps: 1e8 }).speedBps).toBe(1e8);
    const profiled = cer(port("1/13", "qos scheduler WRR0"));
    expect(egressTree(profiled, "1/13").assumptions).toEqual([expect.stringContaining("--weights")]);
    expect(shares(profiled, "1/13")["queue 0"]).toEqual([125, 1000]);
  });
});

describe("an HQoS port", () => {
  const withServices = (...maps: string[]) =>
    mlx(
      scheduler(
        "root",
        0,
        "scheduler-type weighted",
        feed("a", 7, "service"),
        feed("b", 6, "service"),
        feed("c", 5, "service"),
      ),
      ...plainService,
      port("1/1", "hqos service-policy output root", ...maps.map((map) => `hqos-map ${map}`)),
    );

  test("has the guarantees of the guide's tree", () => {
    expect(shares(guideTree(), "1/1")).toMatchObject({
      "": [580, 580],
      LogicalPort2: [40, 40],
      "LogicalPort1.CustomerGrp1.Customer1.CoS2": [9, 20],
      "LogicalPort1.CustomerGrp1.Customer2": [0, 20],
      "Other-traffic": [500, 500],
    });
  });

  test("lays a port's override over the template, for that node alone", () => {
    const line = "hqos-map LogicalPort1.CustomerGrp1.Customer1 shaper-rate 15000";
    const router = guideTree({ onPort: [line] });
    expect(shares(router, "1/1")).toMatchObject({
      "LogicalPort1.CustomerGrp1.Customer1": [15, 15],
      "LogicalPort1.CustomerGrp1.Customer2": [5, 20],
      "LogicalPort1.CustomerGrp2.Customer1": [20, 20],
    });
    expect(routeOf(egressTree(router, "1/1"), { vlan: 100 }, 0)[3]?.shaper?.cause.line).toBe(line);
  });

  test("queues by VLAN and priority, and the rest as other traffic (Tables 48 and 49)", () => {
    expect(queueOf(guideTree(), { vlan: 600 }, 6)).toBe("LogicalPort2.CustomerGrp1.Customer2.CoS1");
    expect(queueOf(guideTree(), { vlan: 600 }, 1)).toBe("LogicalPort2.CustomerGrp1.Customer2.CoS4");
    expect(queueOf(guideTree(), { vlan: 999 }, 5)).toBe("Other-traffic.EF");
  });

  test.each([
    [{ vlan: 300, innerVlan: 100 }, "b.q0"],
    [{ vlan: 300, innerVlan: 101 }, "a.q0"],
    [{ vlan: 300, isid: 5000 }, "c.q0"],
    [{ vlan: 200, isid: 5000 }, "default-other.q0"],
    [{}, "default-other.q0"],
  ])("takes the most exact match for %j", (packet, path) => {
    const router = withServices("a match vlan 300", "b match vlan 300 inner-vlan 100", "c match vlan 300 isid 5000");
    expect(queueOf(router, packet, 0)).toBe(path);
  });

  test("serves the default other-traffic branch last, and says so", () => {
    const router = withServices("a match vlan 1", "b match vlan 2", "c match vlan 3");
    expect(shares(router, "1/1")).toMatchObject({ a: [3333.3, 10_000], "default-other": [0, 10_000] });
    expect(egressTree(router, "1/1").assumptions).toEqual([expect.stringContaining("served last")]);
  });

  test("gives no share to a service without a match", () => {
    const router = withServices("a match vlan 1", "b match vlan 2");
    expect(shares(router, "1/1")).toMatchObject({ a: [5000, 10_000], c: [0, 0], "c.q3": [0, 0] });
    expect(shares(withServices(), "1/1")).toMatchObject({ "default-other": [10_000, 10_000] });
  });

  test("gets past omitted queues, undefined policies and circles, and names each", () => {
    const router = mlx(
      scheduler("root", 0, feed("a", 7, "half"), feed("b", 6, "missing"), feed("c", 5, "root")),
      scheduler("half", 3, feed("high", 3, "queue"), feed("low", 1, "queue")),
      block("hqos queue-policy queue"),
      port("1/1", "hqos service-policy output root", "hqos-map a match vlan 1"),
    );
    expect([7, 4, 0].map((priority) => queueOf(router, { vlan: 1 }, priority))).toEqual(["a.high", "a.low", "a.low"]);
    expect(egressTree(router, "1/1").assumptions.join()).toMatch(/has no flow.*b is left out.*c is left out/);
  });

  test("shares a full tree equally among its 512 services", () => {
    const services = [...sharesOf(egressTree(fullTree(), "1/1"))].filter(([{ role }]) => role === "service");
    expect(services.map(([, { guaranteedBps }]) => guaranteedBps)).toEqual(Array(512).fill(10e9 / 512));
  });
});
