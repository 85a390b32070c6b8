import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { warnOfLeftOutSettings } from "../../../../schema/policy/left-out-settings.js";
import { loadPolicy } from "../../../../schema/policy/load-policy.js";
import { scratch } from "../../../support/scratch.js";
import { load } from "./support.js";

describe("defaults", () => {
  const DEFAULTS = `
defaults:
  jumpHost: { host: bastion.example.net, privateKeyFile: keys/jump }
  legacyAlgorithms: true
  window: [Mon 01:00-02:00 UTC, Tue 01:00-02:00 UTC]
  labels: { role: edge, site: ams }
  profiles: [base]
  prune: true
profiles:
  base: { policyMaps: { G: {} } }
  other: { policyMaps: { H: {} } }`;
  const withDevice = (own: string) => load({ "top/a.yaml": DEFAULTS, "sub/b.yaml": `\ndevices:\n  pe1: ${own}` });

  test("are the keys of a device that says nothing", () => {
    const { device, entries, errors } = withDevice("{}");
    expect(device()).toMatchObject({ prune: true, labels: { role: "edge" }, settings: { legacyAlgorithms: true } });
    expect([entries(), errors]).toEqual([[["G", {}]], []]);
  });

  test("maps merge, lists are replaced, and each path starts at its own file", () => {
    const { device, entries, errors } = withDevice(
      "{ jumpHost: { port: 2222 }, privateKeyFile: id, labels: { site: fra }, window: [Wed 01:00-02:00 UTC], profiles: [other] }",
    );
    expect(device().settings).toEqual({
      jumpHost: { host: "bastion.example.net", privateKeyFile: join("top/keys/jump"), port: 2222 },
      privateKeyFile: join("sub/id"),
      legacyAlgorithms: true,
      window: ["Wed 01:00-02:00 UTC"],
    });
    expect([device().labels, entries(), errors]).toEqual([{ role: "edge", site: "fra" }, [["H", {}]], []]);
    expect(["host", "port"].map((key) => device().locate(["jumpHost", key]).file)).toEqual([
      "top/a.yaml",
      "sub/b.yaml",
    ]);
  });

  test("a device opts out with null", () => {
    const { device, entries, errors } = withDevice(
      "{ jumpHost: null, window: null, labels: { site: null }, profiles: null, prune: null }",
    );
    expect([device().settings, device().labels]).toEqual([{ legacyAlgorithms: true }, { role: "edge" }]);
    expect([device().prune, entries(), errors]).toEqual([false, [], []]);
  });

  test.each([
    ["{ jumpHost: }", "INVALID_VALUE sub/b.yaml:3"],
    ["{ username: null }", "NOTHING_TO_REMOVE sub/b.yaml:3"],
    ["{ jumphost: null }", "UNKNOWN_KEY sub/b.yaml:3"],
    ["{ jumpHost: { host: null } }", "MISSING_KEY sub/b.yaml:3"],
    ["{ window: [null] }", "INVALID_VALUE sub/b.yaml:3"],
  ])("%s is refused", (own, error) => expect(withDevice(own).errors).toEqual([error]));

  test("a host and a simulator replace each other", () => {
    const settings = (shared: string, own: string) =>
      load(`\ndefaults: ${shared}\ndevices: { pe1: ${own} }`).device().settings;
    expect(settings("{ simulator: {} }", "{ host: localhost }")).toEqual({ host: "localhost" });
    expect(settings("{ host: localhost }", "{ simulator: {} }")).toEqual({ simulator: {} });
  });

  test("a mistake in them is told once, on their line", () => {
    const { errors } = load("\ndefaults: { port: 0, profiles: [none] }\ndevices: { pe1: {}, pe2: { port: 22 } }");
    expect(errors).toEqual(["OUT_OF_RANGE a.yaml:2", "UNKNOWN_PROFILE a.yaml:2"]);
  });

  test("a run that is given a device's file without them is warned", () => {
    const folder = scratch({
      "settings.yaml": "version: 1\ndefaults: {}",
      "pe1.yaml": "version: 1\ndevices: { pe1: {} }",
    });
    const warnings = (...names: string[]) => warnOfLeftOutSettings(loadPolicy(names.map((name) => join(folder, name))));
    expect(warnings("pe1.yaml")).toMatchObject([{ code: "PART_OF_POLICY" }]);
    expect([warnings("."), warnings("pe1.yaml", "settings.yaml")]).toEqual([[], []]);
  });

  test("their QoS yields to a profile and to the device", () => {
    const { entries, errors } = load(`
defaults: { policyMaps: { G: { cir: 1Mbps, cbs: 1MB } } }
profiles: { big: { policyMaps: { G: { cbs: 2MB } } } }
devices: { pe1: { profiles: [big], policyMaps: { G: { cir: 2Mbps } } }, pe2: {} }`);
    expect([entries(), errors]).toEqual([[["G", { cir: "2Mbps", cbs: "2MB" }]], []]);
    expect(entries("pe2")).toEqual([["G", { cir: "1Mbps", cbs: "1MB" }]]);
  });

  test("but not silently to a profile that they list themselves", () => {
    const { errors } = load(`
defaults: { profiles: [base], policyMaps: { G: { cir: 2Mbps, cbs: 1MB } } }
profiles: { base: { policyMaps: { G: { cir: 1Mbps, cbs: 1MB } } } }
devices: { pe1: {} }`);
    expect(errors).toEqual(["TWO_OWNERS a.yaml:3"]);
  });
});

describe("a device in several files", () => {
  const spread = (first: string, second: string) =>
    load({ "a.yaml": `\ndevices:\n  pe1: ${first}`, "b.yaml": `\n\ndevices:\n  pe1: ${second}` });

  test("has what each of them says, with the sections in their usual order", () => {
    const { policy, device, entries, errors } = spread(
      "{ host: localhost, labels: { a: b }, rateLimitTables: { t: { port: 1/1, direction: input, burst: 1MB, vlans: { 1: 1Mbps } } } }",
      "{ labels: { c: d }, policyMaps: { G: {} }, rateLimitTables: { t: { vlans: { 2: 2Mbps } } } }",
    );
    expect([policy.devices.length, device().labels, errors]).toEqual([1, { a: "b", c: "d" }, []]);
    expect(entries()).toMatchObject([
      ["G", {}],
      ["t", { vlans: { 1: "1Mbps", 2: "2Mbps" } }],
    ]);
    const table = device().declarations[1];
    expect(["1", "2"].map((vlan) => table?.locate?.(["vlans", vlan])?.file)).toEqual(["a.yaml", "b.yaml"]);
    expect(device().locate([]).file).toBe("a.yaml");
  });

  test.each([
    ["port", "{ port: 22 }"],
    ["labels.a", "{ labels: { a: b } }"],
    ["profiles", "{ profiles: [] }"],
    ["cpuPort.rate", "{ cpuPort: { rate: 1Mbps } }"],
  ])("cannot have %s twice", (label, part) => {
    const { errors, diagnostics } = spread(part, part);
    expect(errors).toEqual(["DUPLICATE_KEY b.yaml:4"]);
    expect(diagnostics[0]?.message).toBe(`${label} is also set in a.yaml, on line 3.`);
  });

  test("does not let one file's simulator replace the other's host", () => {
    expect(spread("{ host: localhost }", "{ simulator: {} }").errors).toEqual(["CONFLICTING_KEYS b.yaml:4"]);
  });

  test("a profile stays in one file", () => {
    const text = "\nprofiles: { a: {} }";
    expect(load({ "a.yaml": text, "b.yaml": text }).errors).toEqual(["DUPLICATE_KEY b.yaml:2"]);
  });
});

test("a device's silence hides its own warnings, and neither an error nor another device's warning", () => {
  const { diagnostics } = load(`
defaults: { platform: mlx, firmware: 5.4.0 }
devices:
  pe1: { silence: [UNSUPPORTED_FIRMWARE, OUT_OF_RANGE], vlanPriorities: { a: { vlans: [1], priority: 9 } } }
  pe2: {}
  pe3: { silence: [UNSUPPORTED_FIRMWARE] }`);
  expect(diagnostics.map(({ device, code }) => `${device} ${code}`)).toEqual([
    "pe1 OUT_OF_RANGE",
    "pe2 UNSUPPORTED_FIRMWARE",
  ]);
});
