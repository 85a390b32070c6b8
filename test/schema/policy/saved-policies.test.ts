import { expect, test } from "vitest";
import type { JsonSchema } from "../../../schema/validation/json-schema.js";
import { parseRate, parseSize } from "../../../schema/values/units.js";
import { YamlFile } from "../../../schema/policy/yaml-file.js";
import { encodings, type Rewrite } from "../../support/encodings.js";
import { device, load, problems } from "../../support/saved-policy.js";

const sample = device(`platform: mlx # Zürich
firmware: "5.10"
prune: true
policyMaps:
  gold: { name: "100", cir: 100 Mbps, cbs: 1MB }
rateLimits:
  "1/10": &policer
    port: 1/1
    direction: input
    vlan: 10
    policyMap: "100"
  "100": { <<: *policer, port: 1/2 }
wredProfiles:
  bulk: { queueType: 0, enabled: false, maxQueueSize: 1MB }
decodeMaps:
  edge:
    name: "yes"
    field: dscp
    ports:
      - 1/3
    entries: [{ match: [ef, 10], priority: 5 }]`);

function meaning(content: string | Buffer) {
  const { devices, diagnostics } = load(content);
  return {
    diagnostics,
    devices: devices.map(({ settings, prune, declarations }) => ({
      settings,
      prune,
      declarations: declarations.map(({ type, name, spec }) => ({ type, name, spec })),
    })),
  };
}

const swap = (from: string | RegExp, to: string) => (text: string) => {
  expect(text).toMatch(from);
  return text.replaceAll(from, to);
};

test("the sample is valid", () => {
  expect(problems(sample).filter((problem) => problem.includes("error"))).toEqual([]);
  expect(meaning(sample).devices[0]?.declarations).toHaveLength(5);
});

test.each(encodings)("a policy with %s reads the same, on the same lines", (_, rewrite) => {
  expect(meaning(rewrite(sample))).toEqual(meaning(sample));
  expect(problems(rewrite(sample.replace("queueType: 0", "queueType: 9")))).toContainEqual(
    expect.stringMatching(/^17:15: error OUT_OF_RANGE/),
  );
});

test.each<[string, Rewrite]>([
  ["no quotes", swap('"', "")],
  ["tabs after colons", swap(": ", ":\t")],
  ["yes", swap("true", "yes")],
  ["ON", swap("true", "ON")],
  ["a quoted boolean", swap("true", '"True"')],
  ["No", swap("false", "No")],
  ["off", swap("false", "off")],
  ["quoted numbers", swap(/(version|vlan|queueType|priority): (\d+)/g, '$1: "$2"')],
  ["a leading zero", swap("vlan: 10", "vlan: 010")],
  ["a leading zero in quotes", swap("vlan: 10", "vlan: '010'")],
  ["choices in another case", (text) => text.replace(/mlx|input|dscp/g, (word) => word.toUpperCase())],
  ["two spaces before a unit", swap("100 Mbps", "100  Mbps")],
  ["document marks", (text) => `---\n${text}...\n`],
  ["a closing ---", (text) => `---\n${text}---\n`],
  ["%YAML 1.2", (text) => `%YAML 1.2\n---\n${text}`],
  ["%YAML 1.1, where yes is a boolean", (text) => `%YAML 1.1\n---\n${text.replaceAll('"', "")}`],
])("a policy with %s reads the same", (_, rewrite) => expect(meaning(rewrite(sample))).toEqual(meaning(sample)));

test("a name keeps its source text, and its own no-break spaces", () => {
  const text = device('username: 007\npolicyMaps:\n  a\u00a0b: { name: 1e3 }\n  "c,\u00a0d": { name: True }');
  expect(meaning(text).devices[0]).toMatchObject({
    settings: { username: "007" },
    declarations: [
      { name: "a\u00a0b", spec: { name: "1e3" } },
      { name: "c,\u00a0d", spec: { name: "True" } },
    ],
  });
});

test("the schema decides at each use of an anchor, and leaves a number-or-text alone", () => {
  const schema: JsonSchema = {
    properties: {
      text: { items: { type: "string" } },
      flag: { items: { type: "boolean" } },
      either: { items: { type: ["number", "string"] } },
      union: { anyOf: [{ type: "boolean" }, { items: { enum: ["on", "auto", "Ab", "aB", 2] } }] },
    },
  };
  const text = 'text: &a [on]\nflag: *a\neither: ["10", 10, on]\nunion: [ON, ab, "2"]';
  expect(new YamlFile("a.yaml", text, schema).value).toEqual({
    text: ["on"],
    flag: [true],
    either: ["10", 10, "on"],
    union: ["on", "ab", 2],
  });
});

test("own keys win over merged ones, and earlier merges over later", () => {
  const { value } = new YamlFile("a.yaml", "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}");
  expect(value).toMatchObject({ c: { x: 3, y: 1, z: 2 } });
});

test("octal under %YAML 1.1 keeps its value, with a warning", () => {
  const { devices, diagnostics } = meaning(`%YAML 1.1\n---\n${device("port: 022")}`);
  expect(devices[0]?.settings.port).toBe(18);
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "OCTAL_NUMBER", position: { line: 6 } }]);
});

const policer = (rate: string, burst = "1MB") =>
  device(`rateLimits:\n  a: { port: 1/1, direction: input, rate: ${rate}, burst: ${burst} }`);

test.each([
  ["a tab as indentation", "version: 1\ndevices:\n\tpe1:\n\t\tport: 22\n", /^3:1: .*indented with a tab/],
  ["a code fence", `\`\`\`yaml\n${device("port: 22")}\`\`\`\n`, /^1:1: .*code fence/],
  ["curly quotes", device("host: “pe1”"), /^4:11: error CURLY_QUOTES/],
  ["curly quotes around a key", device("‘host’: pe1"), /^4:5: error CURLY_QUOTES/],
  ["curly quotes around free text", device("username: “me”"), /^4:15: warning CURLY_QUOTES/],
  ["curly quotes in Windows-1252", Buffer.from(device("host: \x93pe1\x94"), "latin1"), /^4:11: error CURLY_QUOTES/],
  ["a curly closing quote", device('host: "pe1”\nport: 22'), /^4:11: .*not closed[^]*curly/],
  ["an unclosed quote", device('host: "pe1\nport: 22\nusername: "me"'), /^4:11: .*quote is not closed/],
  ["an unclosed single quote", device("host: 'pe1\nport: 22"), /^4:11: .*quote is not closed/],
  ["a quote closed by the next", device('simulator: { platform: "mlx, stateFile: "a" }'), /^4:28: .*not closed/],
  ["an invisible character", device("ho\u200bst: pe1"), /^4:5: .*invisible character/],
  ["a repeated key", device('policyMaps:\n  100: {}\n  "100": {}'), /^6:7: error DUPLICATE_KEY.*on line 5/],
  ["two documents", `${device("port: 22")}---\nversion: 1\n`, /^5:1: .*several documents/],
  ["a merge of a number", device("port: &a 22\n<<: *a"), /^5:5: .*can be merged/],
  ["a merge into itself", device("simulator: &a\n  <<: *a"), /^5:11: .*inside its own anchor/],
  ["a mistake behind a merge", device("simulator: &a\n  platform: mlx\n  stateFile: a\n<<: *a"), /^6:7: .*Unknown key/],
  ["a word that is no boolean", device("prune: maybe"), /^4:5: .*must be true or false/],
  ["a later version in quotes", 'version: "2"\n', /^1:1: error NEWER_FORMAT/],
  ["bytes a second", policer("100MB/s"), "Write 100Mbps for bits, or 800Mbps for bytes."],
  ["a unit in capitals", policer("1 GBPS"), "Write 1Gbps for bits, or 8Gbps for bytes."],
  ["a decimal comma", policer("1,5G"), /"1,5G"[^]*Write 1\.5G\./],
  ["a comma before three digits", policer("1,500 kbps"), "Write 1500kbps, or 1.500kbps."],
  ["a size in mb", policer("1G", "1mb"), "Write 1MB for bytes, or 1Mbit for bits."],
  ["a size in k", policer("1G", "64k"), "Write 64KB for bytes, or 64Kbit for bits."],
])("%s is named", (_, content, expected) => {
  expect(problems(content).filter((problem) => !problem.includes("UNVERIFIED"))).toHaveLength(1);
  expect(problems(content)[0]).toMatch(expected);
});

test.each(["100 Mbit/s", "100 MBit/s", "100Mb/s", "100 mbps", "100 Mbits/sec", "100MBIT", "0.1G"])(
  "%s is 100 Mbit/s",
  (text) => expect(parseRate(text)).toBe(100e6),
);

test.each([
  ["1 KiB", 8192],
  ["8 MBit", 8e6],
  ["8mbit", 8e6],
])("%s is %d bits", (text, bits) => expect(parseSize(text)).toBe(bits));

test.each(["snmp-server community hunter2 ro\nhostname pe1\n", device("password: *hunter2")])(
  "%j is refused without its secret",
  (text) => {
    expect(problems(text)).toHaveLength(1);
    expect(problems(text)[0]).not.toContain("hunter2");
  },
);
