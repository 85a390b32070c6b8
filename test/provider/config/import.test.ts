import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeHardware, importQos } from "../../../provider/config/import.js";
import { renderConfig } from "../../../provider/plan/plan.js";
import { parseRunningConfig, readingWarnings } from "../../../provider/config/running-config.js";
import { writePolicy } from "../../../schema/policy/write-policy.js";

const wholeGuide = readFileSync("test/fixtures/whole-guide.cfg", "utf8");
const parse = (text: string) => parseRunningConfig(text, { file: "r.cfg", hardware: { platform: "mlx" } });

test("an import reads as a person would write it", async () => {
  const running = parse(wholeGuide);
  const { profile, diagnostics } = importQos(running);
  expect([...running.lineDiagnostics, ...diagnostics]).toEqual([]);
  const yaml = writePolicy({ version: 1, devices: { pe2: { ...describeHardware(running.hardware), ...profile } } });
  expect(yaml).not.toContain("s3cret");
  await expect(yaml).toMatchFileSnapshot("../../fixtures/whole-guide.yaml");
});

const abbreviations = {
  "interface ethernet ": "int e",
  "interface ve": "int ve",
  "rate-limit input access-group": "rate-l in access-gr",
  "rate-limit strict-acl": "rate-limit strict",
  "rate-limit output": "rate out",
  "unknown-unicast multicast": "unk multi",
  " priority force": " prio for",
  "qos scheduler weighted": "qos sched wei",
  "multicast shaper best-effort": "multi shap best",
  "enable-qos-statistics": "enable-qos",
  "primary-port": "primary",
  "ports ethernet 1/7 to 1/8": "port e 1/7 ethe 1/8",
  "qos-tos trust ip-prec": "qos-tos tru ip",
  "access-list 10 permit": "acc 10 perm",
};

test.each([
  ["lost indentation", wholeGuide.replace(/^ +/gm, "")],
  ["lost indentation, and a ! between the VPLS instances", wholeGuide.replace(/^ +/gm, "").replaceAll("\n\n", "\n!\n")],
  [
    "lost indentation, and a ! inside qos-mapping",
    wholeGuide.replace(/^ +/gm, "").replace("qos-mapping\n", "qos-mapping\n!\n"),
  ],
  [
    "tabs",
    wholeGuide
      .replace(/^ +/gm, (indent) => "\t".repeat(indent.length))
      .replace(/(?<=\S) /g, "\t")
      .replace("Current\t", "Current "),
  ],
  [
    "abbreviations",
    Object.entries(abbreviations).reduce((text, [long, short]) => text.replaceAll(long, short), wholeGuide),
  ],
])("with %s, it has the same QoS and surroundings", (_, text) => {
  const [found, clean] = [parse(text), parse(wholeGuide)];
  expect(renderConfig(found.qos)).toEqual(renderConfig(clean.qos));
  // A clause also keeps how and where it was written, for `trace` to quote.
  const meaningOf = ({ acls, ...rest }) => ({
    ...rest,
    acls: new Map(
      [...acls].map(([name, clauses]) => [name, clauses.map((clause) => ({ ...clause, line: 0, position: 0 }))]),
    ),
  });
  expect(meaningOf({ ...found.surroundings, unread: [] })).toEqual(meaningOf(clean.surroundings));
  expect(found.hardware).toEqual(clean.hardware);
  // Without its indentation, the priority of VRRP could be the VE's own.
  expect(found.lineDiagnostics.filter(({ position }) => position?.excerpt !== "priority 110")).toEqual([]);
});

test("the lines of a plan read back as what they configure", () => {
  const typed =
    "qos-mapping\ndscp decode-map a\nexit\npcp decode-map b\nexit\nexit\ninterface ethernet 1/1\nqos pcp decode-policy b\nexit\nqos dscp decode-policy a\n";
  const { qos, lineDiagnostics } = parse(typed);
  expect(lineDiagnostics).toEqual([]);
  expect([...qos.objects.keys()].slice(2)).toEqual(["PCP decode binding on 1/1", "global DSCP decode binding"]);
});

test.each([
  ["a binding that could be global", "interface ethernet 1/1\nqos pcp decode-policy 5P3D\n", 2],
  ["a VLAN that could be global", "router mpls\nvpls a 1\nvlan 5\nvlan 6\npriority 7\n", 5],
])("%s is said to be ambiguous", (_, text, line) => {
  expect(readingWarnings(parse(text))).toMatchObject([{ code: "AMBIGUOUS_LINE", position: { line } }]);
});

test("a VLAN under a VPLS is not the global one", () => {
  const { qos } = parse("vlan 5\n priority 2\n!\nrouter mpls\n vpls a 1\n  vlan 5\n   priority 7\n");
  expect(renderConfig(qos)).toEqual(["vlan 5", " priority 2"]);
});

test("the lines of a release before 03.8.00 become the map that an upgrade makes (p.79)", () => {
  const running = parse(
    "ver V3.7.0T163\nport-priority\nqos-tos map dscp-priority 32 to 0\nqos-tos map dscp-priority 0 2 3 4 to 1\nend\n",
  );
  expect(readingWarnings(running).map(({ code }) => code)).toEqual(Array(3).fill("CONVERTED_LINE"));
  expect(describeHardware(running.hardware).firmware).toBeUndefined();
  expect(importQos(running).profile.decodeMaps).toEqual({
    USER_DSCP_MAP: {
      field: "dscp",
      global: true,
      entries: [
        { match: ["cs0", 2, 3, 4], priority: 1 },
        { match: ["cs4"], priority: 0 },
      ],
    },
  });
});
