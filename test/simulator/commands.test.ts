import { describe, expect, test } from "vitest";
import { SimulatedRouter, type RouterOptions } from "../../simulator/router.js";
import { configuring } from "./operator.js";

const PORT = "interface ethernet 1/1";
const GLOBAL = "";
const config = `policy-map gold
policy-map multicast tv
rl-vlan-group 1
 vlan 5
vlan 5
 router-interface ve 5
interface ve 5
vrf red
router mpls
 vpls blue 7`;

const mlx: RouterOptions = { platform: "mlx", firmware: "5.8.0", config };
const cer: RouterOptions = { platform: "cer", config: config.replace("rl-vlan-group 1\n vlan 5\n", "") };

/** The lines that enter a mode, and a line that prints there as it is typed. */
type Row = readonly [mode: string, line: string];

const within = (mode: string, ...lines: string[]): Row[] => lines.map((line) => [mode, line]);

const onBoth = [
  ...within(
    PORT,
    "rate-limit output access-group name ipv4 web policy-map gold",
    "rate-limit strict-acl",
    "priority 7",
    "priority force",
    "drop-precedence 3",
    "drop-precedence force",
    "qos dscp force",
    "qos pcp force",
    "qos decode-cvlan-pcp",
    "qos-tos trust ip-prec",
    "qos-tos mark cos",
    "qos shaper 1000000000",
    "qos shaper priority 7 10000000",
    "qos multicast flow-control",
    "qos multicast shaper guaranteed rate 10000",
    "qos multicast egress-max-buffer port 0 100",
  ),
  ...within("interface ve 5", "qos-tos trust cos", "qos-tos mark dscp"),
  ...within("vlan 5", "priority 1", "ip multicast policy-map tv 10", "ipv6 multicast policy-map tv six"),
  ...within("router mpls;vpls blue 7", "ip multicast policy-map tv streams"),
  ...within("vrf red", "ipv6 multicast-routing policy-map tv six"),
  ...within(
    GLOBAL,
    "qos-tos map cos-dscp 1 2 3 4 5 6 7 63",
    "qos-tos map ip-prec-dscp 0 0 0 0 0 0 0 0",
    "qos-tos map dscp-dscp 1 2 to 63",
    "policy-map multicast hd cir 8000 cbs 4000 priority 7 queue-type 3",
    "ip multicast-routing policy-map tv 199",
  ),
];

const onChassis = [
  ...within(
    PORT,
    "rate-limit input priority q0 policy-map gold",
    "rate-limit input vlan-id 5 policy-map gold",
    "rate-limit input group 1 priority q3 8144 100",
    "rate-limit input access-group 10 priority q1 policy-map gold",
    "rate-limit input access-group 1399 8144 100",
    "rate-limit output access-group name ipv6 six policy-map gold",
    "rate-limit input vrf red access-group 10 policy-map gold",
    "rate-limit input broadcast multicast 521216 64000",
    "qos exp force",
    "qos use-dei",
    "qos scheduler weighted 128 7 6 5 4 3 2 1",
    "qos scheduler mixed 5 4 3 2 1",
    "qos egress-weight unicast 1 multicast 255",
  ),
  ...within("vlan 5", "priority force"),
  ...within("statistics", "tm-voq-collection"),
  ...within(
    GLOBAL,
    "rl-vlan-group 2",
    "ip rate-limit arp policy-map undefined",
    "rl-cpu-copy 7 1000000",
    "qos buffer-pool gold 99",
    "qos buffer-pool bronze 50",
    "qos queue-type 6 buffer-pool gold",
    "qos queue-type 7 buffer-pool bronze",
    "system-init max-tm-queues 4",
    "enable-qos-statistics",
    "snmp-server enable mib np-qos-stat",
  ),
];

const onFixed = [
  ...within(PORT, "rate-limit input unknown-unicast 51200 shutdown", "qos scheduler WRR2", "qos scheduler mixed3"),
  ...within(GLOBAL, "cpu-port", "extended-qos-mode", "qos-multicast mcast-unicast-desc-ratio 2 to 1"),
];

describe.each([
  { router: mlx, present: [...onBoth, ...onChassis], absent: onFixed },
  { router: cer, present: [...onBoth, ...onFixed], absent: onChassis },
])("on $router.platform", ({ router: options, present, absent }) => {
  test.each(present)("%s: %s prints, loads and is undone", (mode, line) => {
    const router = new SimulatedRouter(options);
    const before = router.runningConfig();
    router.configure([...mode.split(";"), line]);
    const printed = router.runningConfig();
    expect(printed.split("\n").map((each) => each.trim())).toContain(line);

    const loaded = new SimulatedRouter({ ...options, config: printed });
    expect(loaded.runningConfig()).toBe(printed);
    loaded.configure([...mode.split(";"), `no ${line}`]);
    expect(loaded.runningConfig()).toBe(before);
  });

  test.each(absent)("%s: %s is refused", (mode, line) => {
    expect(() => new SimulatedRouter(options).configure([...mode.split(";"), line])).toThrow(/The router refuses/);
  });
});

test.each([
  ...within(
    PORT,
    "rate-limit input access-group 200 8144 100",
    "rate-limit input access-group 1400 8144 100",
    "qos scheduler weighted 0 1 1 1 1 1 1 1",
    "qos egress-weight unicast 1 multicast 256",
    "qos shaper 0",
    "qos multicast egress-max-buffer port 101 0",
  ),
  ...within("vlan 5", "priority 8"),
  ...within("rl-vlan-group 1", "vlan 4095"),
  ...within(
    GLOBAL,
    "rl-cpu-copy 8 1000",
    "qos-tos map cos-dscp 0 0 0 0 0 0 0 64",
    "qos-tos map dscp-dscp 64 to 0",
    "policy-map multicast hd priority 8",
    "policy-map multicast hd queue-type 4",
  ),
])("%s: %s is out of range", async (mode, line) => {
  const operator = await configuring(mlx);
  await operator.run(mode);
  await operator.refused(line, "not between");
});

test.each([
  ...within(GLOBAL, "priority 1", "qos shaper 8333", "qos-tos mark cos", "tm-voq-collection", "rate-limit strict-acl"),
  ...within("vlan 5", "drop-precedence 1", "qos dscp force"),
  ...within("interface ve 5", "priority 1", "qos scheduler strict"),
  ...within("interface loopback 1", "qos-tos trust cos"),
  ...[GLOBAL, PORT, "vrf red"].flatMap((mode) => within(mode, "ip multicast policy-map tv 10")),
])("%s: %s is in the wrong mode, typed or loaded", async (mode, line) => {
  const operator = await configuring(mlx);
  await operator.run(mode);
  await operator.refused(line, /./);
  const text = mode === GLOBAL ? line : `${mode}\n ${line}`;
  expect(() => new SimulatedRouter({ config: `${config}\n${text}` })).toThrow(`"${line}"`);
});

test.each([
  [mlx, PORT, "rate in acc n ipv6 six pri q1 pol gold", "rate-limit input access-group name ipv6 six priority q1"],
  [mlx, PORT, "qos sch mix 5 4 3 2 1", "qos scheduler mixed 5 4 3 2 1"],
  [mlx, PORT, "qos mul sh best r 010", "qos multicast shaper best-effort rate 10"],
  [mlx, GLOBAL, "pol mul hd ci 5 q 1", "policy-map multicast hd cir 5 queue-type 1"],
  [mlx, GLOBAL, "pol mul", "policy-map mul\n"],
  [cer, PORT, "qos sch wrr1", "qos scheduler WRR1"],
  [cer, PORT, "rate in b u m 51200 s", "rate-limit input broadcast unknown-unicast multicast 51200 shutdown"],
])("abbreviation %# prints in full", (options, mode, typed, printed) => {
  const router = new SimulatedRouter(options);
  router.configure([mode, typed]);
  expect(router.runningConfig()).toContain(printed);
});
