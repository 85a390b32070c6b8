import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import type { Platform } from "../../schema/hardware/catalogue.js";
import { SimulatedRouter, SimulatorError, type RouterOptions } from "../../simulator/router.js";
import { configuring } from "./operator.js";

const config = `!Current configuration:
!
ver V5.8.0fT163
module 1 ni-mlx-8-port-10g-m
module 4 some-future-card
!
statistics
 extended-counters routed-switched
!
no spanning-tree
!
!
lag "core" static id 1
 ports ethernet 1/7 to 1/8
 primary-port 1/7
 deploy
!
vlan 20 name lab${" "}
 tagged e 1/1 e 9/1${" "}
!
qos-mapping
!
banner motd ^C
interface ethernet 1/3
end
^C
ip proxy-arp
!
vrf red
 rd 1:1
 address-family ipv4
  ip multicast-routing policy-map nested 10
 exit-address-family
exit-vrf
!
hostname edge
!
qos-policy
!
policy-map slow
  cir 8144 cbs 2000
  some-future-setting 1
!
interface ethernet 1/1
 enable
 qos some-future-setting 1
 qos shaper 2002083173
 rate-limit input broadcast 521216 64000
 rate-limit input vlan-id 20 policy-map slow
 rate-limit input access-group 400 8144 100
!
interface ethernet 1/8
 port-name a secondary
!
interface ethernet 9/1
 enable
!
router bgp
 local-as 65001
!
router mpls

 lsp far
  priority 3 3

 vpls blue 7
  vlan 30
   tagged ethe 1/1
!
ipv6 access-list six
 permit ipv6 any any
!
access-list 10 permit any
!
ip ssh  idle-time 10
!
end
`;

describe("loading", () => {
  test.each(["\n", "\r\n"])("what is not modelled prints as it came, with line ends %j", (end) => {
    expect(new SimulatedRouter({ config: config.replaceAll("\n", end) }).runningConfig()).toBe(config);
  });

  test("QoS that is added and removed leaves no trace", async () => {
    const router = new SimulatedRouter({ config });
    const operator = await configuring(router);
    await operator.run("qos-mapping", "exp decode-map a", "qos exp decode-policy a", "qos queue-type 1 wred enable");
    await operator.run("policy-map b", "interface ethernet 4/1", "rate-limit input policy-map b");
    await operator.run("no rate-limit input policy-map b", "no policy-map b", "no qos queue-type 1 wred enable");
    await operator.run("no qos exp decode-policy a", "qos-mapping", "no exp decode-map a");
    const bind = (feature: string): string[] => ["", "no "].map((no) => `${no}ip ${feature} policy-map tv 10`);
    await operator.run("policy-map multicast tv", "vlan 20", "priority 3", "no priority 3", ...bind("multicast"));
    await operator.run("vrf red", ...bind("multicast-routing"), "router mpls", "vpls blue 7", ...bind("multicast"));
    await operator.run("no policy-map multicast tv", "statistics", "tm-voq-collection", "no tm-voq-collection");
    await operator.run("qos-policy", "no rate-limit internal-priority-based", "rate-limit internal-priority-based");
    await operator.run("interface ethernet 1/5", "qos multicast flow-control", "no qos multicast flow-control");
    expect(router.runningConfig()).toBe(config);
  });

  test.each<[RouterOptions, RegExp]>([
    [{ config: "ver V6.0.0jT183" }, /^System: NetIron CER[^]*6\.0\.0jT183/],
    [{ config: "module 3 ni-xmr-4-port-10g" }, /^System Mode: XMR[^]*SL 3: NI-XMR-10Gx4/],
    [{ config: "module 3 ni-xmr-4-port-10g", modules: { 5: "br-mlx-2-port-100g-x" } }, /^System Mode: MLX[^]*SL 5: /],
  ])("the hardware follows from %j", async (options, version) => {
    expect(await (await configuring(options)).send("show version")).toMatch(version);
  });

  test.each<[RouterOptions, RegExp]>([
    [{ platform: "icx" as Platform }, /Unknown platform "icx"/],
    [{ firmware: "latest" }, /Firmware "latest"/],
    [{ modules: { 0: "ni-mlx-8-port-10g-m" } }, /slot 0/],
    [{ modules: { 1: "toaster" } }, /Unknown module "toaster"/],
    [{ platform: "cer", modules: { 1: "ni-mlx-8-port-10g-m" } }, /takes no modules/],
    [{ config: "!\ninterface ethernet 1/1\n rate-limit input 5 5" }, /line 3 .*"rate-limit input 5 5".*below/],
    [{ config: "interface ethernet 7/1\n rate-limit input 8144 5" }, /line 1 .*7\/1/],
    [{ config: "qos queue-type 0 wred drop-precedence 0 min-avg-queue-size 2000" }, /line 1 .*above/],
  ])("%j is an error", (options, message) => {
    expect(() => new SimulatedRouter(options)).toThrow(SimulatorError);
    expect(() => new SimulatedRouter(options)).toThrow(message);
  });

  test("whatever has been typed prints as a configuration that loads and prints the same", () => {
    const curve = "qos queue-type 6 wred drop-precedence 0";
    const steps = [
      ...[64, 1024, 1088, 32768].flatMap((kb) => ["min", "max"].map((end) => [`${curve} ${end}-avg-queue-size ${kb}`])),
      ["qos-mapping", "dscp decode-map a", "dscp-value 1 2 46 to priority 3"],
      ["qos-mapping", "dscp decode-map a", "dscp-value 2 9 to priority 3 drop-precedence 0"],
      ["qos-mapping", "dscp encode-map a", "priority 1 drop-precedence 0 2 to dscp-value 8"],
      ["qos dscp decode-policy a"],
      ["policy-map a", "cir 100000 cbs 2000"],
      ["hqos scheduler-policy r level level-0", "scheduler-flow f scheduler-input 1 scheduler-policy s"],
      ["hqos scheduler-policy s level level-3"],
      ["lag l static", "ports ethernet 1/1 to 1/2", "primary-port 1/1", "deploy"],
      ["lag m static", "ports ethernet 1/3 to 1/6", "primary-port 1/5", "deploy"],
      ["rl-vlan-group 1"],
      ["rl-vlan-group 1", "vlan 5 to 7"],
      ["qos-policy", "rate-limit internal-priority-based"],
      ["policy-map multicast tv cir 5"],
      ["vlan 5"],
      ["vlan 5", "router-interface ve 5"],
      ["interface ve 5", "qos-tos trust cos"],
      ["vlan 5", "ip multicast policy-map tv 5"],
      ["vrf red"],
      ["vrf red", "ip multicast-routing policy-map tv 5"],
      ["router mpls"],
      ["router mpls", "vpls v 1", "vlan 5", "tagged ethernet 1/1"],
      ["router mpls", "vpls v 1", "ipv6 multicast policy-map tv six"],
      ...["1/1", "1/2"].flatMap((port) =>
        [
          "qos multicast flow-control",
          "qos shaper 9999999",
          "rate-limit input group 1 priority q1 8144 100",
          "rate-limit input access-group 400 8144 100",
          "rate-limit input access-group 5 policy-map a",
          "ip access-group 5 in",
          "qos dscp encode-policy a",
          "hqos service-policy output r",
          "hqos-map f match vlan 5",
        ].map((line) => [`interface ethernet ${port}`, line]),
      ),
    ];
    const negated = steps.map((lines) => lines.with(-1, `no ${lines.at(-1) ?? ""}`));
    const history = fc.array(fc.constantFrom(...steps, ...steps, ...negated), { maxLength: 200, size: "max" });
    fc.assert(
      fc.property(history, (typed) => {
        const router = new SimulatedRouter();
        for (const lines of typed) {
          try {
            router.configure(lines);
          } catch (error) {
            expect(error).toBeInstanceOf(SimulatorError);
          }
        }
        expect(new SimulatedRouter({ config: router.runningConfig() }).runningConfig()).toBe(router.runningConfig());
      }),
    );
  });
});

interface Case {
  id: string;
  platform: Platform;
  expect: "accept" | "warn" | "reject";
  config: string;
}

const CONTEXT =
  /^\s*(!|end$|ver |module |lag |ports |primary-port |deploy|vlan |(un)?tagged |router-interface |interface |router mpls|vpls |pbb|(ip |ipv6 )?access-list |ip access-group |permit |deny )/;

function qosLines(text: string): string[] {
  return text.split("\n").filter((line) => line !== "" && !CONTEXT.test(line.replace(/ +/g, " ")));
}

/** Each block is typed from global mode, on a router that has nothing but its modules. */
function type({ platform, config }: Case): string {
  const blocks = config.split(/\n(?! )/);
  const isModule = (block: string): boolean => block.startsWith("module ");
  const router = new SimulatedRouter({ platform, config: blocks.filter(isModule).join("\n") });
  for (const block of blocks) if (!isModule(block)) router.configure(block.split("\n"));
  return router.runningConfig();
}

function load({ platform }: Case, text: string): string {
  return new SimulatedRouter({ platform, config: text }).runningConfig();
}

describe.each(["ces-cer", "classification", "hqos", "policing", "queueing"])("the %s cases", (file) => {
  const cases = parse(readFileSync(new URL(`../cases/${file}.yaml`, import.meta.url), "utf8")) as Case[];
  const expecting = (...verdicts: Case["expect"][]): Case[] => cases.filter((each) => verdicts.includes(each.expect));

  test.each(expecting("accept", "warn"))("$id loads, and what it prints loads unchanged", (each) => {
    const printed = load(each, each.config);
    expect(load(each, printed)).toBe(printed);
  });

  test.each(expecting("accept"))("$id is modelled, whether it is loaded or typed", (each) => {
    // A line that is kept as text would keep its trailing blank.
    const padded = each.config.replaceAll("\n", " \n");
    expect(qosLines(load(each, padded))).toEqual(qosLines(type(each)));
  });

  test.each(expecting("reject"))("$id is refused, whether it is loaded or typed", (each) => {
    expect(() => load(each, each.config)).toThrow(/^The router refuses line/);
    expect(() => type(each)).toThrow(/^The router refuses "/);
  });
});
