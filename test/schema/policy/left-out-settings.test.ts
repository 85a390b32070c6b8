import { join } from "node:path";
import { expect, test } from "vitest";
import { plan } from "../../../provider/engine.js";
import { warnOfLeftOutSettings } from "../../../schema/policy/left-out-settings.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { scratch } from "../../support/scratch.js";

const DEVICE = "version: 1\nstate: { folder: state }\ndevices: { pe1: {} }";

function warnings(files: Record<string, string>, ...given: string[]) {
  const folder = scratch({ "devices/pe1.yaml": DEVICE, ...files });
  return warnOfLeftOutSettings(loadPolicy(given.map((name) => join(folder, name)))).map(({ message }) => message);
}

test.each([
  ["defaults.yaml", "defaults: { legacyAlgorithms: true }", "defaults"],
  ["customers.yml", "services: {}", "services"],
  ["devices/billing.yaml", "serviceSources: []", "services"],
])("a run without %s is warned", (name, text, lack) => {
  const files = { [name]: `version: 1\n${text}` };
  expect(warnings(files, "devices/pe1.yaml")).toEqual([
    expect.stringMatching(`policy's ${lack}.* not given .*${name}`),
  ]);
  expect(warnings(files, ".")).toEqual([]);
  expect(warnings(files, "devices/pe1.yaml", name)).toEqual([]);
});

test.each([
  ["another policy", "version: 1\ndefaults: {}\nservices: {}\ndevices: { pe2: {} }"],
  ["a Compose file", 'version: "3"\nservices: {}'],
  ["a workflow", "defaults: {}\njobs: {}"],
])("%s is no part of the policy", (_, text) => {
  expect(warnings({ "other.yaml": text }, "devices/pe1.yaml")).toEqual([]);
});

test("a run that fails for lack of the rest is told so too", async () => {
  const folder = scratch({
    "defaults.yaml": "version: 1\ndefaults: { policyMaps: { gold: { cir: 1Mbps, cbs: 1MB } } }",
    "pe1.yaml": "version: 1\ndevices: { pe1: { policyMaps: { gold: { cir: 2Mbps } } } }",
  });
  const { diagnostics } = await plan(join(folder, "pe1.yaml"));
  expect(diagnostics.map(({ code }) => code)).toEqual(expect.arrayContaining(["MISSING_KEY", "PART_OF_POLICY"]));
});
