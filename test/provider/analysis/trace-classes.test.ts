import { describe, expect, test } from "vitest";
import type { Packet } from "../../../provider/analysis/packet.js";
import { trace } from "../../../provider/analysis/trace/index.js";
import { block, classIn, egress, ingress, routerOf, through } from "./trace-support.js";

const eight = [0, 1, 2, 3, 4, 5, 6, 7];
const four = [0, 1, 2, 3];

const mapping = (header: string, ...entries: string[]) =>
  block("qos-mapping", [header, ...entries.map((entry) => ` ${entry}`)]);
const globally = (field: string, ...entries: string[]) => [
  mapping(`${field} decode-map m`, ...entries),
  `qos ${field} decode-policy m`,
];
const filter = (clause: string, ...port: string[]) => [
  `access-list 100 ${clause}`,
  ingress("ip access-group 100 in", ...port),
];

type Example = [name: string, config: string[], packet: Packet, priority: number, dropPrecedence: number];

describe.each(["mlx", "cer"] as const)("the default tables of an %s", (family) => {
  test("each run of eight DSCPs is a priority, and each pair in it a drop precedence", () => {
    const decoded = Array.from({ length: 64 }, (_, dscp) => classIn(family, [], { dscp }));
    expect(decoded).toEqual(eight.flatMap((priority) => [0, 0, 1, 1, 2, 2, 3, 3].map((drop) => [priority, drop])));
  });

  test("a PCP is its priority", () => {
    expect(eight.map((pcp) => classIn(family, [], { pcp }))).toEqual(eight.map((pcp) => [pcp, 0]));
  });

  test("the 32 classes encode to the even DSCPs, and to their priority as PCP and EXP", () => {
    const marks = eight.flatMap((priority) =>
      four.map(
        (dropPrecedence) =>
          through(family, [egress("qos dscp encode-policy on")], { dscp: 1, priority, dropPrecedence }).egress,
      ),
    );
    expect(marks).toEqual(
      marks.map((_, index) => ({ dscp: 2 * index, pcp: Math.floor(index / 4), exp: Math.floor(index / 4) })),
    );
  });

  test("EF keeps its DSCP, and gets 5 in a tag or a label", () => {
    expect(through(family, [], { dscp: 46 })).toMatchObject({
      priority: 5,
      dropPrecedence: 3,
      queue: "queue 5",
      egress: { dscp: 46, pcp: 5, exp: 5 },
    });
  });
});

describe("an MLX", () => {
  test("an EXP is its priority", () => {
    expect(eight.map((exp) => classIn("mlx", [], { exp }))).toEqual(eight.map((exp) => [exp, 0]));
  });

  test.each([
    ["default-map", "7 7 6 6 5 5 4 4 3 3 2 2 1 1 0 0", "7 6 5 4 3 2 1 0"],
    ["7P1D", "7 7 6 6 5 4 5 4 3 3 2 2 1 1 0 0", "7 6 4 4DE 3 2 1 0"],
    ["6P2D", "7 7 6 6 5 4 5 4 3 2 3 2 1 1 0 0", "7 6 4 4DE 2 2DE 1 0"],
    ["5P3D", "7 7 6 6 5 4 5 4 3 2 3 2 1 0 1 0", "7 6 4 4DE 2 2DE 0 0DE"],
    ["all-zero-map", "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0", "0 0 0 0 0 0 0 0"],
  ])("%s is as in Tables 18 and 19", (name, encoded, decoded) => {
    const config = [ingress(`qos pcp decode-policy ${name}`), egress(`qos pcp encode-policy ${name}`)];
    const sent = eight
      .toReversed()
      .flatMap((priority) =>
        [0, 3].map((dropPrecedence) => through("mlx", config, { priority, dropPrecedence }).egress.pcp),
      );
    const received = eight.toReversed().map((pcp) => classIn("mlx", config, { pcp }));
    expect(sent.join(" ")).toBe(encoded);
    expect(received.map(([priority, drop]) => `${priority}${drop ? "DE" : ""}`).join(" ")).toBe(decoded);
  });

  const expEntry = "exp-value 7 to priority 5 drop-precedence 2";
  const legacy = ["qos-tos map dscp-priority 0 2 3 4 to 1", "port-priority"];
  const forces = ["qos pcp force", "qos exp force", "qos dscp force"];
  test.each<Example>([
    ["an EXP entry", globally("exp", expEntry), { exp: 7 }, 5, 2],
    ["its negation", globally("exp", expEntry, `no ${expEntry}`), { exp: 7 }, 5, 0],
    ["a PCP entry", globally("pcp", "pcp-value 6 to priority 4 drop-precedence 2"), { pcp: 6 }, 4, 2],
    ["a converted map", legacy, { dscp: 3 }, 1, 1],
    ["a value that it leaves out", legacy, { dscp: 1 }, 0, 0],
    [
      "a port out of the global map",
      [...globally("dscp", "dscp-value 46 to priority 7"), ingress("qos dscp decode-policy default-map")],
      { dscp: 46 },
      5,
      3,
    ],
    [
      "a forced drop precedence",
      [ingress("drop-precedence 1", "drop-precedence force", "qos dscp force")],
      { dscp: 46 },
      5,
      1,
    ],
    ["a forced PCP", [ingress("qos pcp force")], { pcp: 1, dscp: 46 }, 1, 0],
    ["a force without its field", [ingress("qos pcp force")], { dscp: 46 }, 5, 3],
    ["DSCP over PCP", [ingress(...forces)], { pcp: 7, dscp: 10 }, 1, 1],
    ["EXP over PCP", [ingress(...forces)], { pcp: 7, exp: 2, dscp: 46 }, 2, 0],
    ["merged fields", [], { pcp: 6, dscp: 18 }, 6, 1],
    ["a merged port", [ingress("priority 4")], { dscp: 18 }, 4, 1],
    ["a force alone", [ingress("priority force")], { dscp: 46 }, 0, 3],
    ["a merged VLAN", ["vlan 10\n priority 3"], { vlan: 10, dscp: 8 }, 3, 0],
    ["another VLAN", ["vlan 10\n priority 3"], { vlan: 11, dscp: 8 }, 1, 0],
    [
      "VLAN over port",
      ["vlan 10\n priority 1\n priority force", ingress("priority 6", "priority force")],
      { vlan: 10, dscp: 46 },
      1,
      3,
    ],
    [
      "ACL over port",
      filter("permit ip any any priority-force 2 drop-precedence-force 0", "priority 6", "priority force"),
      { dscp: 46 },
      2,
      0,
    ],
    ["a merged ACL", filter("permit ip any any priority 2 drop-precedence 2"), { dscp: 32 }, 4, 2],
    [
      "an outbound ACL",
      ["access-list 100 permit ip any any priority-force 2", ingress("ip access-group 100 out")],
      { dscp: 32 },
      4,
      0,
    ],
    ["an unused DEI", [], { pcp: 3, dei: true }, 3, 0],
    ["a used DEI", [ingress("qos use-dei")], { pcp: 3, dei: true }, 3, 2],
    ["the customer's tag", [ingress("qos decode-cvlan-pcp")], { pcp: 3 }, 3, 0],
    ["a trusted PCP", [ingress("qos-tos trust cos")], { pcp: 1, dscp: 46 }, 1, 0],
    ["a trusted DSCP", ["qos-tos map dscp-dscp 46 to 10", ingress("qos-tos trust dscp")], { pcp: 7, dscp: 46 }, 1, 1],
    [
      "a VE's trust",
      ["qos-tos map ip-prec-dscp 0 8 16 24 32 56 48 56", "interface ve 9\n qos-tos trust ip-prec"],
      { ve: 9, dscp: 46 },
      7,
      0,
    ],
    ["a stated priority", [ingress("priority 6", "priority force")], { dscp: 46, priority: 2 }, 2, 3],
  ])("%s", (_, config, packet, ...expected) => {
    expect(classIn("mlx", config, packet)).toEqual(expected);
  });

  const off = egress("qos pcp encode-policy off", "qos exp encode-policy off");
  const own = mapping("dscp encode-map m", "priority 5 to dscp-value 34");
  test.each<[string, string[], Packet, object]>([
    [
      "an odd DSCP does not survive encoding",
      [egress("qos dscp encode-policy on")],
      { dscp: 47 },
      { dscp: 46, pcp: 5, exp: 5 },
    ],
    [
      "a map without the switch marks nothing",
      [own, "qos dscp encode-policy m"],
      { dscp: 46 },
      { dscp: 46, pcp: 5, exp: 5 },
    ],
    [
      "a map with it does",
      [own, "qos dscp encode-policy m", egress("qos dscp encode-policy on")],
      { dscp: 46 },
      { dscp: 34, pcp: 5, exp: 5 },
    ],
    ["without encoding, marks are kept", [off], { pcp: 1, exp: 6 }, { pcp: 1, exp: 6 }],
    ["and none is added", [off], { dscp: 46 }, { dscp: 46 }],
    ["but for a new tag's 0", [off], { dscp: 46, vlan: 10 }, { dscp: 46, pcp: 0 }],
    ["an ACL marks the DSCP", filter("permit ip any any dscp-marking 10"), { dscp: 46 }, { dscp: 10, pcp: 5, exp: 5 }],
    [
      "qos-tos marks the DSCP",
      [ingress("qos-tos trust cos", "qos-tos mark dscp")],
      { pcp: 3, dscp: 0 },
      { dscp: 24, pcp: 3, exp: 3 },
    ],
    [
      "qos-tos marks the PCP",
      [ingress("qos-tos trust dscp", "qos-tos mark cos", "priority force")],
      { dscp: 46 },
      { dscp: 46, pcp: 5, exp: 0 },
    ],
  ])("%s", (_, config, packet, marks) => {
    expect(through("mlx", config, packet).egress).toEqual(marks);
  });

  test("the DEI bit leaves as the drop precedence says", () => {
    const lastStep = (dscp: number) => through("mlx", [egress("qos use-dei")], { dscp }).steps.at(-1)?.message;
    expect([lastStep(10), lastStep(14)]).toEqual(["DEI 0, if it leaves tagged", "DEI 1, if it leaves tagged"]);
  });

  test("a step names its line, and its doubt", () => {
    const { steps } = through("mlx", [ingress("priority 4")], { dscp: 18 });
    expect(steps[0]).toEqual({ stage: "decode", message: expect.stringContaining("default map") });
    expect(steps[1]).toMatchObject({
      line: "priority 4",
      position: { file: "r.cfg", line: 5 },
      unverified: expect.stringContaining("Merging"),
    });
  });

  test("without ports, the global maps apply", () => {
    const router = routerOf(
      "mlx",
      ...globally("dscp", "dscp-value 46 to priority 3"),
      "qos pcp encode-policy 5P3D",
      ingress("priority 7"),
    );
    expect(trace(router, { dscp: 46 })).toMatchObject({ priority: 3, queue: undefined, egress: { pcp: 2 } });
  });
});

describe("a CER", () => {
  const port = (...lines: string[]) => [ingress("priority 2", ...lines)];
  const tagged = { dscp: 46, pcp: 1 };
  test.each<Example>([
    ["takes the DSCP", port(), tagged, 5, 3],
    ["even below the PCP and the port", port(), { dscp: 8, pcp: 7 }, 1, 0],
    ["a forced PCP", port("qos pcp force"), tagged, 1, 0],
    ["DSCP over PCP", port("qos pcp force", "qos dscp force"), tagged, 5, 3],
    ["a forced port", port("priority force"), tagged, 2, 3],
    ["ACL over port", filter("permit ip any any priority-force 7", "priority 2", "priority force"), tagged, 7, 3],
    ["tagged IPv6", port(), { source: "2001:db8::1", dscp: 46, pcp: 4 }, 4, 0],
    ["untagged, and not IP", port(), {}, 2, 0],
    ["no VLAN priority", ["vlan 10\n priority 6"], { vlan: 10, pcp: 1 }, 1, 0],
    ["no DEI", [ingress("qos use-dei")], { pcp: 1, dei: true }, 1, 0],
    ["no map on a port", [ingress("qos dscp decode-policy all-zero-map")], { dscp: 46 }, 5, 3],
  ])("%s", (_, config, packet, ...expected) => {
    expect(classIn("cer", config, packet)).toEqual(expected);
  });

  test("after the custom map of p.45, the PCP follows and the DSCP does not", () => {
    const config = [
      ...globally("dscp", "dscp-value 56 to priority 0 drop-precedence 0"),
      egress("qos dscp encode-policy on"),
    ];
    expect(through("cer", config, { dscp: 56, pcp: 5 })).toMatchObject({
      priority: 0,
      dropPrecedence: 0,
      egress: { dscp: 56, pcp: 0 },
    });
  });

  test("voice goes first, and keeps its DSCP", () => {
    const config = globally("dscp", "dscp-value 46 to priority 7 drop-precedence 0");
    expect(through("cer", config, { dscp: 46 })).toMatchObject({ queue: "queue 7", egress: { dscp: 46 } });
  });

  test("encodes with the default map, whatever is bound", () => {
    expect(through("cer", ["qos pcp encode-policy all-zero-map"], { pcp: 5 }).egress.pcp).toBe(5);
  });
});

test("a map's entry and an ACL's clause are named by their own lines", () => {
  const config = [...globally("dscp", "dscp-value 46 to priority 7"), ...filter("permit ip any any priority-force 2")];
  const [entry, clause, action] = through("mlx", config, { dscp: 46 }).steps.map(({ position }) => position?.line);
  expect([entry, clause, action]).toEqual([6, 10, 10]);
});
