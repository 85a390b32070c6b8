import { expect, test } from "vitest";
import { importQos } from "../../../provider/config/import.js";
import { renderConfig } from "../../../provider/plan/plan.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig, readingWarnings } from "../../../provider/config/running-config.js";
import { baseConfig } from "../../support/lab.js";

const parse = (text: string) => parseRunningConfig(text, { file: "r.cfg" });

const clean = `ver V5.8.0fT163
module 1 ni-mlx-8-port-10g-m
!
policy-map gold
  cir 99992032 cbs 3125000
!
interface ethernet 1/1
 enable
 qos dscp decode-policy all-zero-map
 rate-limit input access-group 10 policy-map gold
!
`;

test("the hardware and the surroundings are read", () => {
  const { hardware, surroundings, hostname, lineDiagnostics } = parse(baseConfig);
  expect(hardware).toMatchObject({
    platform: "mlx",
    firmware: "5.6.0b",
    lags: [{ name: "to core", ports: ["1/7", "1/8"], primary: "1/8" }],
  });
  expect(hardware.modules?.get(3)).toBe("ni-mlx-8-port-10g-d");
  expect(surroundings).toMatchObject({ vlans: new Set([100, 200]), serviceVlans: new Set([300]) });
  expect([...(surroundings?.acls.keys() ?? [])]).toEqual(["ACL 10", "ACL 20", "ACL 30"]);
  expect([hostname, lineDiagnostics]).toEqual(["pe1.lab", []]);
});

test.each([
  ["CRLF and padding", clean.replaceAll("\n", "   \r\n")],
  ["lost indentation", clean.replace(/^ +/gm, "")],
  ["a margin", clean.replace(/^/gm, "    ")],
  ["abbreviations", clean.replace("interface ethernet", "int e").replace("input access-group", "in access-gr")],
  ["prompts around it", `SSH@pe1#show running-config\n${clean}end\nSSH@pe1#`],
  [
    "a pager's remains",
    clean.replace(
      " rate-limit",
      "--More--, next page: Space, next line: Return key, quit: Control-c\b\b  \b\b rate-limit",
    ),
  ],
  ["commands typed after it", `!Current configuration:\n${clean}end\npolicy-map later\n`],
  ["a banner that looks like QoS", `banner motd ^C\nend\npolicy-map fake\n^C\n${clean}`],
])("a configuration with %s reads like the clean one", (_, text) => {
  expect(renderConfig(parse(text).qos)).toEqual(renderConfig(parse(clean).qos));
  expect(parse(text).lineDiagnostics).toEqual([]);
});

test.each([
  ["SHORT_READ", baseConfig.replace(/^end\n/m, "")],
  ["NOT_A_CONFIGURATION", "Dear colleague,\nhere it is.\n"],
  ["NOT_A_CONFIGURATION", clean + clean],
  ["NOT_A_CONFIGURATION", baseConfig + baseConfig],
  ["NOT_A_CONFIGURATION", "version 15.2\npolicy-map gold\n class voice\nend\n"],
  ["NOT_A_CONFIGURATION", "ver 08.0.30tT311\nvlan 1\nend\n"],
])("%s", (code, text) => {
  expect(() => parse(text)).toThrow(expect.objectContaining({ code }));
});

test("whatever a router prints can be read, and what cannot be managed is reported", () => {
  const running = parse(`ver V5.8.0fT163
module 1 some-new-card
qos-mapping
!
qos-policy
!
policy-map empty
!
hqos scheduler-policy edge-4.2G  level level-0
 shaper-rate 4193280
 shaper-burst-size 10
 scheduler-type strict
!
hqos scheduler-policy orphan  level level-1
!
interface ethernet 1/1
 rate-limit input broadcast unknown-unicast multicast 521216 64000
 rate-limit input something new
 priority 5
end
`);
  expect(readingWarnings(running).map(({ severity, position }) => [severity, position?.line])).toEqual([
    ["warning", 18],
  ]);
  expect(importQos(running)).toEqual({
    profile: {
      portClassifications: { "priority-5": { ports: ["1/1"], priority: 5 } },
      policyMaps: { empty: {} },
      bumRateLimits: { "bum-521216bps": { ports: ["1/1"], rate: "521216bps", burst: "64kbit" } },
      hqosTemplates: { orphan: { level: 1, scheduler: "strict", children: {} } },
      hqosPolicies: { "edge-4.2G": { rate: "4193.28Mbps", scheduler: "strict" } },
    },
    diagnostics: [],
  });
});

test("a configuration without its end is suspected of being cut", () => {
  expect(readingWarnings(parse(clean))).toMatchObject([{ code: "SHORT_READ" }]);
  expect(readingWarnings(parse(`${clean}end\n`))).toEqual([]);
});

test("an object with a line that cannot be read is neither imported nor pruned, and a declaration is warned", () => {
  const running = parse(clean.replace("cbs 3125000", "cbs 3125000 something new"));
  expect(importQos(running)).toMatchObject({ diagnostics: [{ code: "NOT_IMPORTED" }] });
  expect(review(running, { declarations: [], prune: true }).unmanaged).toEqual(["policy map gold"]);
  const declarations = [{ type: "PolicyMap", name: "gold", spec: {} }] as const;
  expect(review(running, { declarations }).diagnostics).toMatchObject([{ severity: "warning", code: "PARTLY_READ" }]);
});
