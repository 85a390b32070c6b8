import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readConfigFile } from "../../provider/config/config-file.js";
import { describeHardware, importQos } from "../../provider/config/import.js";
import { validatePolicy } from "../../provider/review/review-policy.js";
import { isError } from "../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import { writePolicy } from "../../schema/policy/write-policy.js";
import { scratch } from "../support/scratch.js";
import { startLanguageServer } from "./language-server.js";

type Server = Awaited<ReturnType<typeof startLanguageServer>>;

const read = (file: string) => readFileSync(file, "utf8");

const filesIn = (folder: string, name: RegExp): string[] =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : filesIn(path, name);
    return name.test(entry.name) ? path : [];
  });

const policiesIn = (folder: string) => filesIn(folder, /\.ya?ml$/).filter((file) => /^version: 1$/m.test(read(file)));

/** The second check shows that the server has found a schema for the file. */
async function expectNoProblems(server: Server, file: string, text: string) {
  expect(await server.problemsIn(file, text), file).toEqual([]);
  expect(await server.problemsIn(file, `${text}\nstray: 1\n`), file).toEqual(["Property stray is not allowed."]);
}

let server: Server;
beforeAll(async () => {
  server = await startLanguageServer(resolve("."), { [pathToFileURL("policy.schema.json").href]: "*.yaml" });
});
afterAll(() => server.stop());

describe("the files that users start from", () => {
  async function open(folder: string, schemas?: Record<string, string>) {
    const opened = await startLanguageServer(folder, schemas);
    onTestFinished(opened.stop);
    return opened;
  }

  /** Puts the schema where `npm install` does. */
  function install(project: string) {
    expect((JSON.parse(read("package.json")) as { files: string[] }).files).toContain("policy.schema.json");
    cpSync("policy.schema.json", join(project, "node_modules/pulumi-netiron/policy.schema.json"));
  }

  test("each example and template names the schema in a comment, and has no problems", async () => {
    const checkout = scratch({ "policy.schema.json": read("policy.schema.json") });
    const policies = [...policiesIn("examples"), ...policiesIn("cli/templates")];
    expect(policies.length).toBeGreaterThanOrEqual(8);
    for (const example of readdirSync("examples")) {
      if (existsSync(join("examples", example, "package.json"))) install(join(checkout, "examples", example));
    }
    install(join(checkout, "cli/templates"));

    const editor = await open(checkout);
    await Promise.all(policies.map((file) => expectNoProblems(editor, join(checkout, file), read(file))));
  });

  test("a new project's settings check a policy without the comment, and a dialect beside it", async () => {
    const project = scratch();
    install(project);
    const settings = JSON.parse(read("cli/templates/_vscode/settings.json")) as Record<string, Record<string, string>>;
    const editor = await open(project, settings["yaml.schemas"]);

    await expectNoProblems(editor, join(project, "policies/devices/pe1.yaml"), "version: 1\ndevices: {}");
    await expectNoProblems(editor, join(project, "policies/mlx.yaml"), read("test/fixtures/dialects/v1/dialect.yaml"));
    expect(await editor.problemsIn(join(project, "Pulumi.yaml"), "name: qos\nruntime: nodejs")).toEqual([]);
  });
});

test.each([
  "test/fixtures/whole-guide.yaml",
  "test/fixtures/traffic/v1/policy.yaml",
  "test/fixtures/traffic/v1/traffic.yaml",
  "test/fixtures/dialects/v1/dialect.yaml",
])("%s has no problems", (file) => expectNoProblems(server, resolve(file), read(file)));

test.each([...filesIn("test/fixtures", /\.cfg$/), ...filesIn("examples", /\.cfg$/)])(
  "the import of %s has no problems",
  async (file) => {
    const running = readConfigFile(file, {});
    const device = { ...describeHardware(running.hardware), ...importQos(running).profile };
    const text = writePolicy({ version: 1, devices: { [running.hostname ?? "router"]: device } });
    await expectNoProblems(server, resolve(`${file}.yaml`), text);
  },
);

describe("one line of a device", () => {
  async function judge(line: string) {
    const text = `version: 1\nprofiles: { 100: { policyMaps: { 300: { cir: 1Mbps, cbs: 1MB } } } }\ndevices:\n  pe1:\n    platform: mlx\n    ${line}\n`;
    const file = join(scratch({ "policy.yaml": text }), "policy.yaml");
    const errors = validatePolicy(loadPolicy([file])).filter(isError);
    return { editor: await server.problemsIn(file, text), netiron: errors.map(({ code }) => code) };
  }

  test.each([
    "portShapers: { a: { ports: [1/1], priorities: { 0: 1Mbps, 7: 2Mbps } } }",
    'portShapers: { a: { ports: [1/1], priorities: { "7": 2Mbps } } }',
    "portSchedulers: { a: { ports: [1/1], scheduler: mixed, weights: { 0: 1, 1: 2, 2: 3, 3: 4, 4: 5 } } }",
    "hqosPolicies: { a: { ports: [1/1], children: { 10: { vlan: 10, queues: { 3: { rate: 5Mbps } } } }, other: { queues: { 7: { rate: 5Mbps } } } } }",
    "hqosTemplates: { a: { level: 3, queues: { 0: { rate: 5Mbps } } } }",
    "policyMaps: { 100: { name: 200, cir: 1Mbps, cbs: 1MB } }",
    "profiles: [100]\n    rateLimits: { 1: { port: 1/1, direction: input, policyMap: 300 } }",
    "rateLimitTables: { a: { port: 1/1, direction: input, rateProfiles: { 50: { rate: 50Mbps, burst: 1MB } }, vlans: { 100: 50 } } }",
    "firmware: 5.10",
    "firmware: 5.6.0",
    "host: 192.0.2.1",
    "username: 1234",
    "labels: { rack: 12 }",
    "portShapers: { a: &a { ports: [1/1], priorities: { 7: 2Mbps } }, b: { <<: *a, ports: [1/2] } }",
  ])("the editor and netiron both accept %s", async (line) => {
    expect(await judge(line)).toEqual({ editor: [], netiron: [] });
  });

  test.each([
    ["portShapers: { a: { ports: [1/1], priorities: { 8: 1Mbps } } }", "Property 8 is not allowed", "UNKNOWN_KEY"],
    ["portShapers: { a: { ports: [1/1], priorities: { 77: 1Mbps } } }", "Property 77 is not allowed", "UNKNOWN_KEY"],
    ["portShapers: { a: { ports: [1/1], priorities: { 7: 100 } } }", "Incorrect type", "MISSING_UNIT"],
    ["portShapers: { a: { ports: [1/1], priorities: { 7: fast } } }", "does not match", "INVALID_UNIT"],
    ["portShapers: { a: { ports: [1], rate: 1Mbps } }", "Incorrect type", "INVALID_VALUE"],
    ["portShapers: { a: { rate: 1Mbps } }", 'Missing property "ports"', "MISSING_KEY"],
    [
      "portSchedulers: { a: { ports: [1/1], scheduler: mixed, weights: { 0: 999 } } }",
      "maximum of 128",
      "OUT_OF_RANGE",
    ],
    ["rateLimit: {}", "Property rateLimit is not allowed", "UNKNOWN_KEY"],
  ])("both refuse %s", async (line, message, code) => {
    const { editor, netiron } = await judge(line);
    expect(editor).toEqual([expect.stringContaining(message)]);
    expect(netiron).toContain(code);
  });

  // docs/reference/input.md lists these.
  test.each([
    "prune: yes",
    'port: "22"',
    "rateLimits: { a: { port: 1/1, direction: Input, rate: 1Mbps, burst: 1MB } }",
  ])("netiron reads %s, and the editor asks for the usual spelling", async (line) => {
    const { editor, netiron } = await judge(line);
    expect(editor).not.toEqual([]);
    expect(netiron).toEqual([]);
  });
});

describe("overrides", () => {
  const BASE = `version: 1
profiles:
  base:
    portSchedulers: { a: { ports: [1/1], scheduler: mixed, weights: { 0: 1, 1: 2, 2: 3, 3: 4, 4: 5 } } }
    rateLimits: { a: { port: 1/1, direction: input, vlan: 5, priority: q0, rate: 1Mbps, burst: 1MB } }
    hqosPolicies: { a: { ports: [1/2], children: { x: { vlan: 1 }, y: { vlan: 2 } } } }
    wredProfiles: { a: { queueType: 0 } }
`;
  const places = {
    "a device with profiles": (keys: string) => `devices: { pe1: { platform: mlx, profiles: [base], ${keys} } }`,
    "a profile with profiles": (keys: string) =>
      `  top: { profiles: [base], ${keys} }\ndevices: { pe1: { profiles: [top] } }`,
    "a device under defaults": (keys: string) =>
      `defaults: { profiles: [base] }\ndevices: { pe1: { platform: mlx, ${keys} } }`,
  };

  async function judge(rest: string) {
    const file = join(scratch({ "policy.yaml": BASE + rest }), "policy.yaml");
    const errors = validatePolicy(loadPolicy([file])).filter(isError);
    return { editor: await server.problemsIn(file, BASE + rest), netiron: errors.map(({ code }) => code) };
  }

  test.each(Object.entries(places))("both accept a part of an entry, and null, in %s", async (_, place) => {
    const keys = [
      "description: why",
      "rateLimits: { a: { rate: 2Mbps, vlan: null, priority: null, description: why } }",
      "portSchedulers: { a: { weights: { 0: 9 } } }",
      "hqosPolicies: { a: { children: { x: null, y: { rate: 5Mbps } } } }",
      "wredProfiles: { a: null }",
    ];
    expect(await judge(place(keys.join(", ")))).toEqual({ editor: [], netiron: [] });
  });

  test.each([
    ["rateLimits: { a: { rate: fast } }", "does not match", "INVALID_UNIT"],
    ["rateLimits: { a: { rtae: 1Mbps } }", "Property rtae is not allowed", "UNKNOWN_KEY"],
    ["rateLimits: { a: { direction: up } }", "Value is not accepted", "INVALID_VALUE"],
    ["portSchedulers: { a: { weights: { 0: 999 } } }", "maximum of 128", "OUT_OF_RANGE"],
    ["wredProfiles: { a: { thresholds: [{ min: 64KB }] } }", 'Missing property "dropPrecedence"', "MISSING_KEY"],
  ])("both refuse %s", async (keys, message, code) => {
    const { editor, netiron } = await judge(places["a device with profiles"](keys));
    expect(editor).toEqual([expect.stringContaining(message)]);
    expect(netiron).toContain(code);
  });

  test("the editor takes what may rest on another file", async () => {
    const text =
      "version: 1\ndevices:\n  a: { host: localhost, jumpHost: null }\n  b: { rateLimits: { x: { rate: 1Mbps } } }";
    await expectNoProblems(server, resolve("part.yaml"), text);
  });
});
