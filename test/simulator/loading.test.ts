import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import type { Platform } from "../../src/schema/hardware.js";
import { SimulatedRouter, SimulatorError, type RouterOptions } from "../../src/simulator/router.js";
import { configuring } from "./operator.js";

const config = `!Current configuration:
!
ver V5.8.0fT163
module 1 ni-mlx-8-port-10g-m
module 4 some-future-card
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
ip rate-limit arp policy-map slow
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
 qos shaper 2000000000
 rate-limit input broadcast 521216 64000
 rate-limit output access-group 400 8144 100
 rate-limit input vlan-id 20 policy-map slow
!
interface ethernet 1/8
 port-name a secondary
!
interface ethernet 9/1
 enable
!
router mpls

 vpls blue 7
  vlan 30
   tagged ethe 1/1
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
      ...["1/1", "1/2"].flatMap((port) =>
        [
          "rate-limit input access-group 5 policy-map a",
          "ip access-group 5 in",
          "qos dscp encode-policy a",
          "hqos service-policy output r",
          "hqos-map f match vlan 5",
        ].map((line) => [`interface ethernet ${port}`, line]),
      ),
    ];
    const negated = steps.map((lines) => lines.with(-1, `no ${lines.at(-1) ?? ""}`));
    const history = fc.array(fc.constantFrom(...steps, ...steps, ...negated), { maxLength: 80, size: "max" });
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

/** Cases whose fault lies in a command that the simulator keeps as text. They must load. */
const unmodelled = [
  /^(global-)?port-(priority|drop-precedence|scheduler|shaper)-/,
  /^(vlan-)?priority-(force|shaper)-/,
  /^(scheduler|shaper|egress-weight|buffer-pool|cpu-shaper|tos|mcast|multicast|iptv)-/,
  /^(ces|mlx|xmr)-(bum|l2)-/,
  /^(acl-dp-force-4|lag-priority-differs|lag-force-on-secondary)$/,
];

describe.each(["ces-cer", "classification", "hqos", "policing", "queueing"])("the %s cases", (file) => {
  const cases = parse(readFileSync(new URL(`../cases/${file}.yaml`, import.meta.url), "utf8")) as Case[];

  test.each(cases)("$id", ({ id, platform, config, expect: verdict }) => {
    const load = (text: string): string => new SimulatedRouter({ platform, config: text }).runningConfig();
    if (verdict === "reject" && !unmodelled.some((pattern) => pattern.test(id))) {
      expect(() => load(config)).toThrow(SimulatorError);
    } else {
      expect(load(load(config))).toBe(load(config));
    }
  });
});
