import { expect, test } from "vitest";
import { importQos } from "../../../provider/config/import.js";
import { renderConfig } from "../../../provider/plan/plan.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig, readingWarnings, validateRunningConfig } from "../../../provider/config/running-config.js";
import { SimulatedRouter } from "../../../simulator/router.js";

// A "|" is a line break.
const textOf = (lines: string) => `${lines.replaceAll("|", "\n")}\n`;
const parse = (lines: string) => parseRunningConfig(textOf(lines), { file: "r.cfg", hardware: { platform: "mlx" } });
const problemsOf = (lines: string) =>
  validateRunningConfig(parse(lines)).map(({ severity, code }) => `${severity} ${code}`);

const LAG = 'lag "u" static id 1| ports ethernet 1/1 to 1/2| primary-port 1/1| deploy|!';
const onBoth = (line: string) => `${LAG}|interface ethernet 1/1| ${line}|!|interface ethernet 1/2| ${line}`;

test.each([
  ["interface ethernet 1/1| enable|!| interface ethernet 1/2|  priority 5", "interface ethernet 1/2| priority 5"],
  ["vlan 10| tagged e 1/1| vlan 20|  priority 4", "vlan 20| priority 4"],
  [
    "interface ethernet 1/1|enable|!|in e 1/2|priority 5|!|vl 20|priority 4",
    "vlan 20| priority 4|interface ethernet 1/2| priority 5",
  ],
  ["vlan 10 to 11| priority 5", "vlan 10| priority 5|vlan 11| priority 5"],
  [
    "interface ethernet 1/1-1/3| qos pcp force",
    [1, 2, 3].map((port) => `interface ethernet 1/${port}| qos pcp force`).join("|"),
  ],
  [onBoth("priority 5"), "interface ethernet 1/1| priority 5"],
  [onBoth("qos-tos trust dscp"), "interface ethernet 1/1| qos-tos trust dscp"],
  [onBoth("qos multicast flow-control"), "interface ethernet 1/1| qos multicast flow-control"],
  [
    `module 1 ni-mlx-4-port-10g|${onBoth("qos multicast flow-control")}`,
    "interface ethernet 1/1| qos multicast flow-control",
  ],
  [
    "policy-map a|!|interface ethernet 1/1| rate-limit input policy-map a| no rate-limit input policy-map a|!|no policy-map a",
    "",
  ],
  [
    "qos-mapping| exp decode-map a|  exp-value 6 7 to priority 5 drop-precedence 2|  no exp-value 7 to priority 5 drop-precedence 2|  no exp-value 6 to priority 5|!|qos exp decode-policy a",
    "qos-mapping| exp decode-map a|  exp-value 7 to priority 5 drop-precedence 0|qos exp decode-policy a",
  ],
])("%s is read", (lines, expected) => {
  expect(problemsOf(lines)).toEqual([]);
  expect(renderConfig(parse(lines).qos).join("|")).toBe(expected);
});

test.each(["priority 5", "qos multicast flow-control"])("the simulator loads %s on each member of a LAG", (line) => {
  expect(new SimulatedRouter({ config: textOf(onBoth(line)) }).runningConfig()).toContain(
    `interface ethernet 1/1\n ${line}`,
  );
});

test.each([
  ["interface ethernet 1/1|enable|!|router pim|priority 3", "error WRONG_MODE"],
  ["interface ethernet 1/1|enable| priority 3", "warning UNMANAGED_LINE"],
  ["interface ethernet 1/1 to 2/2| priority 3", "warning UNMANAGED_LINE"],
  ["interface ethernet 1/1| pr 5", "warning UNMANAGED_LINE"],
  ["vlan 5|!|esi c encapsulation cvlan|vlan 20|priority 3", "warning AMBIGUOUS_LINE"],
  ["interface ve 1| qos dscp force", "warning UNMANAGED_LINE"],
  ["interface ve 1| rate-limit input 8144 64000", "warning UNMANAGED_LINE"],
  ["interface ethernet 1/1| qos queue-type 0 wred enable", "error WRONG_MODE"],
  ["tm-voq-collection", "error WRONG_MODE"],
  [`${LAG}|interface ethernet 1/2| qos scheduler strict`, "error LAG_SECONDARY_PORT"],
])("%s is reported, and gives no object", (lines, problem) => {
  expect([problemsOf(lines), parse(lines).qos.objects.size]).toEqual([[problem], 0]);
});

test.each([
  [
    "a receive ACL's policy map",
    "policy-map copp| cir 993568 cbs 20000|!|ip receive access-list 10 sequence 5 policy-map copp",
  ],
  [
    "a map that is partly read, with its binding",
    "qos-mapping| exp decode-map a|  exp-value 7 to somewhere|!|qos exp decode-policy a",
  ],
  [
    "two rates on what is taken to be one traffic manager",
    "module 2 br-mlx-24-port-1gf-x|interface ethernet 2/1| qos multicast shaper guaranteed rate 1000|interface ethernet 2/13| qos multicast shaper guaranteed rate 5000",
  ],
])("%s is reported, and not pruned", (_, lines) => {
  const running = parse(lines);
  expect(readingWarnings(running)).toHaveLength(1);
  expect(problemsOf(lines)).not.toContain("warning UNUSED");
  expect(review(running, { declarations: [], prune: true }).unmanaged).toEqual([...running.qos.objects.keys()]);
  expect(importQos(running).profile.multicastShapers).toBeUndefined();
});

test("a priority is not removed from under a force that is not declared", () => {
  const previous = [{ type: "PortClassification", name: "c", spec: { ports: ["1/1"], priority: 5 } }] as const;
  const { diagnostics } = review(parse("interface ethernet 1/1| priority 5| priority force"), {
    declarations: [],
    previous,
  });
  expect(diagnostics).toMatchObject([{ severity: "error", code: "OBJECT_IN_USE" }]);
});
