import { expect, test } from "vitest";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { review } from "../../../provider/review/review.js";
import { edgeConfig, withLines } from "../../support/lab.js";
import { declarationsOf } from "../../support/policy.js";

const meter = { rate: "10Mbps", burst: "64KB" };

// In edge.cfg, VLANs 100 and 200 are on 1/1 and 1/3, 201 is untagged on 1/2, and a VPLS has 300 on 1/3.
function warnings(profile: object, config = edgeConfig, more: object[] = []) {
  const declarations = [...declarationsOf(profile), ...more];
  const { diagnostics } = review(parseRunningConfig(config, { file: "r.cfg" }), { declarations });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return diagnostics
    .filter(({ code }) => code === "VLAN_NOT_ON_PORT" || code === "UNKNOWN_VLAN")
    .map(({ message }) => message);
}

const policer = (port: string, vlan: number, more = {}) => ({
  rateLimits: { p: { port, direction: "input", vlan, ...meter, ...more } },
});
const MISSES = "VLAN 100 is not on port 1/2. It is on 1/1, 1/3.";

test.each([
  ["a policer", policer("1/2", 100)],
  ["an output policer", policer("1/2", 100, { direction: "output" })],
  ["a table's row", { rateLimitTables: { t: { port: "1/2", direction: "input", vlans: { 100: meter, 201: meter } } } }],
  ["an HQoS match", { hqosPolicies: { t: { ports: ["1/1-1/2"], children: { a: { vlan: 100, innerVlan: 7 } } } } }],
])("%s for a VLAN that is not on its port gets a warning", (_, profile) => {
  expect(warnings(profile)).toEqual([MISSES]);
});

test.each([{ input: meter, output: meter }, { hqos: { rate: "10Mbps" } }])("a service with %j gets it", (terms) => {
  const service = { type: "Service", name: "C1", spec: { port: "1/2", vlan: 100, tariff: "gold", terms } };
  const tree = { hqosPolicies: { t: { ports: ["1/2"], spares: 4 } } };
  expect(warnings(tree, edgeConfig, [service])).toEqual([MISSES]);
});

test("the warning can be silenced, and is not added to that of a VLAN that does not exist", () => {
  expect(warnings(policer("1/2", 100, { silence: ["VLAN_NOT_ON_PORT"] }))).toEqual([]);
  expect(warnings(policer("1/2", 999))).toEqual(["The router has no VLAN 999."]);
});

const VLLS =
  "router mpls\n vll a 1\n  vlan 400 inner-vlan 5\n   tagged e 1/4\n vll b 2\n  untagged e 1/5\n vll-local c\n  vlan 401\n   tagged e 1/4\n  untagged e 1/6";

test.each([
  ["tagged", "1/3", 100, ""],
  ["untagged", "1/2", 201, ""],
  ["in a range of ports and of VLANs", "1/5", 411, "vlan 410 to 412\n tag e 1/4 to 1/6"],
  ["a VPLS's endpoint", "1/3", 300, ""],
  [
    "in a VPLS that reuses a global VLAN's number",
    "1/4",
    100,
    "router mpls\n vpls b 2\n  vlan 100\n   untagged ethe 1/4",
  ],
  ["a VLL's endpoint", "1/4", 400, VLLS],
  ["a VLL's untagged end", "1/5", 100, VLLS],
  ["the untagged end after a tagged one", "1/6", 100, VLLS],
  ["in an ESI", "1/4", 500, "esi acme encapsulation cvlan\n vlan 500\n  tagged ethe 1/4"],
  ["a LAG whose other member is listed", "lag to core", 600, "vlan 600\n tagged ethe 1/7"],
  ["in the default VLAN", "1/4", 1, "vlan 1 name DEFAULT-VLAN\n no untagged ethe 1/1"],
  ["in a default VLAN that is not printed", "1/4", 1, ""],
  ["in a renumbered default VLAN", "1/4", 4000, "default-vlan-id 4000\nvlan 4000 name DEFAULT-VLAN"],
  ["perhaps added by MVRP", "1/4", 100, "mvrp enable"],
  ["perhaps in a list that names a LAG", "1/4", 600, "vlan 600\n tagged lag 3"],
])("a port that is %s gets none", (_, port, vlan, lines) => {
  expect(warnings(policer(port, vlan), withLines(lines, edgeConfig))).toEqual([]);
});

test.each([
  ["1/1", 300, "", "VLAN 300 is not on port 1/1. It is on 1/3."],
  ["1/4", 100, VLLS, "VLAN 100 is not on port 1/4. It is on 1/1, 1/3."],
  ["lag to core", 100, "", "VLAN 100 is not on port 1/8. It is on 1/1, 1/3."],
  ["1/1", 600, "vlan 600", "VLAN 600 is not on port 1/1. It has no ports."],
])("%s is known not to have VLAN %i", (port, vlan, lines, message) => {
  expect(warnings(policer(port, vlan), withLines(lines, edgeConfig))).toEqual([message]);
});

test("a text that lists no members tells nothing", () => {
  expect(warnings(policer("1/2", 100), edgeConfig.replace(/^ *(un)?tagged.*\n/gm, ""))).toEqual([]);
});

test.each([
  [[100, 200], ["1/1"], []],
  [["100-199"], ["1/1"], []],
  [[100, 201], ["1/1", "1/2"], []],
  [[100, 201], ["1/1"], ["Group 1 has VLANs that are not on port 1/1: 201."]],
  [[100, 200], ["1/1", "1/2"], ["No VLAN of group 1 is on port 1/2."]],
  [["900-910"], ["1/1"], []],
])("a group of %j on %j", (vlans, ports, messages) => {
  const rateLimits = Object.fromEntries(
    ports.map((port) => [port, { port, direction: "input", vlanGroup: 1, ...meter }]),
  );
  expect(warnings({ vlanGroups: { g: { group: 1, vlans } }, rateLimits })).toEqual(messages);
});
