import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { validatePolicy } from "../../../provider/review/review-policy.js";
import { formatDiagnostic } from "../../../schema/diagnostics/format-diagnostic.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { scratch } from "../../support/scratch.js";

function check(files: Record<string, string>) {
  const folder = scratch(files);
  const diagnostics = validatePolicy(loadPolicy([folder])).filter(({ severity }) => severity !== "info");
  return {
    found: diagnostics.map(
      ({ code, position }) => `${code} ${position?.file.slice(folder.length + 1)}:${position?.line}`,
    ),
    text: diagnostics.map((diagnostic) => formatDiagnostic(diagnostic).replaceAll(`${folder}/`, "")).join("\n"),
  };
}

const device = (body: string) => ({ "a.yaml": `version: 1\ndevices:\n  pe1:\n${body.replace(/^/gm, "    ")}\n` });

test("an error has its file, line, excerpt and way out", () => {
  expect(check(device("rateLimits:\n  acme: { port: 1/1, direction: input, rate: 1Mbps, brust: 1MB }")).text).toBe(
    [
      'a.yaml:5:57: error UNKNOWN_KEY: pe1, RateLimit "acme": Unknown key "brust".',
      "  5 |       acme: { port: 1/1, direction: input, rate: 1Mbps, brust: 1MB }",
      "    |                                                         ^",
      '  Did you mean "burst"?',
    ].join("\n"),
  );
});

test("every problem is found at once, also several of one declaration", () => {
  const { found, text } = check(
    device(`platform: mlx
modules: { 1: ni-mlx-8-port-10g-d }
profiles: [missing]
rateLimits:
  acme:
    port: 1/9
    direction: inptu
    vlan: 5000
    rate: 100
    burst: 1mb
hqosPolicies:
  tree:
    ports: [1/1]
    children:
      acme:
        vlan: 100
        queues:
          3: { rate: 500kbps }`),
  );
  expect(found.sort()).toEqual([
    "INVALID_UNIT a.yaml:13",
    "INVALID_VALUE a.yaml:10",
    "MISSING_UNIT a.yaml:12",
    "OUT_OF_RANGE a.yaml:11",
    "OUT_OF_RANGE a.yaml:21",
    "UNKNOWN_PORT a.yaml:9",
    "UNKNOWN_PROFILE a.yaml:6",
    "UNSUPPORTED_MODULE a.yaml:16",
  ]);
  for (const part of ['Did you mean "input"?', "100Mbps", "vlan is 5000, but must be 1 to 4094", "1Mbps to 10Gbps"])
    expect(text).toContain(part);
});

test.each([
  ["broken YAML", { "a.yaml": "version: 1\ndevices:\n  pe1: [\n" }, "YAML_SYNTAX a.yaml:4"],
  ["a repeated key", device('modules:\n  1: ni-mlx-4-port-10g\n  "1": ni-mlx-4-port-10g'), "DUPLICATE_KEY a.yaml:6"],
  ["an alias inside itself", { "a.yaml": "version: 1\ndevices: &all\n  pe1: *all\n" }, "YAML_SYNTAX a.yaml:3"],
  ["an empty file", { "a.yaml": "" }, "NOT_A_POLICY a.yaml:1"],
  ["no version", { "a.yaml": "devices: {}\n" }, "MISSING_KEY a.yaml:1"],
  ["a later version", { "a.yaml": "version: 2\nfuture: true\n" }, "NEWER_FORMAT a.yaml:1"],
  [
    "one value of a device in two files",
    { ...device("port: 22"), "sub/b.yml": device("port: 22")["a.yaml"] },
    "DUPLICATE_KEY sub/b.yml:4",
  ],
  ["an alias without an anchor", device("modules: *cards"), "YAML_SYNTAX a.yaml:4"],
  ["a port in the host", device("host: 127.0.0.1:2222"), "INVALID_VALUE a.yaml:4"],
  [
    "a LAG range across slots",
    device("lags:\n  core: { ports: [1/1, 1/8-2/2], primary: 1/1 }"),
    "INVALID_PORT a.yaml:5",
  ],
  [
    "HQoS on a -D module, by its product name",
    device("modules: { 1: NI-MLX-10Gx8-D }\nhqosPolicies:\n  t: { ports: [1/1] }"),
    "UNSUPPORTED_MODULE a.yaml:6",
  ],
  ["a running configuration", { "a.yaml": "ver V5.6.0T163\n" }, "NOT_A_POLICY a.yaml:undefined"],
  ["a misspelt section", device("ratelimits: {}"), "UNKNOWN_KEY a.yaml:4"],
  ["an empty declaration", device("wredProfiles:\n  bulk:"), "INVALID_VALUE a.yaml:5"],
  ["a host beside a simulator", device("host: pe1\nsimulator: {}"), "CONFLICTING_KEYS a.yaml:5"],
  ["a primary outside its LAG", device("lags:\n  core: { ports: [1/1-1/2], primary: 1/3 }"), "INVALID_PORT a.yaml:5"],
  [
    "a mistake in an unused profile",
    { "a.yaml": "version: 1\nprofiles:\n  p:\n    wredProfiles:\n      w: { queueType: 8 }\n" },
    "OUT_OF_RANGE a.yaml:5",
  ],
])("%s is refused", (_, files, expected) => {
  expect(check(files).found).toEqual([expected]);
});

test("a mistake in a profile is told once, however many devices use it", () => {
  const { found } = check({
    "devices.yaml": "version: 1\ndevices:\n  a: { profiles: [p] }\n  b: { profiles: [p] }\n",
    "profiles.yaml": "version: 1\nprofiles:\n  p:\n    wredProfiles:\n      w: { queueType: 8 }\n",
    "Pulumi.yaml": "name: not-a-policy\n",
    ".github/ci.yaml": "on: push\n",
  });
  expect(found).toEqual(["OUT_OF_RANGE profiles.yaml:5"]);
});

test.each([
  "password: hunter2",
  "pasword: hunter2",
  "enable: hunter2",
  "host: me:hunter2@pe1",
  "enablePassword: hunter2",
  "host: ssh://me:hunter2@pe1",
  'password: "hunter2',
  "simulator: { password: hunter2, platfrom: mlx }",
])("%s is refused without being printed", (line) => {
  const { found, text } = check(device(line));
  expect(found).not.toEqual([]);
  expect(text).not.toContain("hunter2");
});

test("merged values keep their position, and labels of digits their order", () => {
  const files = device(`rateLimits:
  30: &common
    { port: 1/1, direction: input, acl: 30, rate: 1Mbps, burst: 1 }
  10: { <<: *common, acl: 10 }`);
  expect(check(files).found).toEqual(["MISSING_UNIT a.yaml:6", "MISSING_UNIT a.yaml:6"]);
  expect(loadPolicy([scratch(files)]).devices[0]?.declarations.map(({ name }) => name)).toEqual(["30", "10"]);
});

test("names that look like numbers stay as written", () => {
  const files = device("policyMaps:\n  007: {}\n  1.50: {}\n  True: {}");
  expect(loadPolicy([scratch(files)]).devices[0]?.declarations.map(({ name }) => name)).toEqual([
    "007",
    "1.50",
    "True",
  ]);
});

test("a label that only looks like a credential keeps its excerpt", () => {
  expect(check(device("wredProfiles:\n  bypass: { queueType: 8 }")).text).toContain("bypass: { queueType: 8 }");
});

test("the published schema works in a plain validator, as an editor would use it", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(readFileSync("policy.schema.json", "utf8")));
  const example = readFileSync("examples/policy-repo/policies/devices/pe1.yaml", "utf8");
  expect(validate(parse(example))).toBe(true);
  for (const [good, bad] of [
    ["burst:", "brust:"],
    ["2Mbps", "2"],
    ["vlan: 100", "vlan: 5000"],
  ] as const) {
    expect(validate(parse(example.replace(good, bad)))).toBe(false);
  }
});
