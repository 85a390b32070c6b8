import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { load } from "./support.js";

/** The profile's entry is on line 4, and the device's on line 8. */
function layered(section: string, inherited: string, own: string) {
  const loaded = load(`
profiles:
  base:
    ${section}: { a: ${inherited} }
devices:
  pe1:
    profiles: [base]
    ${section}: { a: ${own} }
  pe2: { profiles: [base] }
defaults: { policyMaps: { P: { cir: 1Mbps, cbs: 1MB } }, hqosTemplates: { T: { level: 3 } } }`);
  return { ...loaded, entries: (device?: string) => loaded.entries(device).filter(([name]) => name === "a") };
}

const POLICER = "port: 1/1, direction: input";
const DIRECT = `{ ${POLICER}, vlan: 5, rate: 10Mbps, burst: 1MB }`;
const WEIGHTS = "{ 0: 1, 1: 1, 2: 1, 3: 1, 4: 1 }";
const tree = (children: string) => `{ ports: [1/1], children: { ${children} } }`;

describe("a device's entry under the name of its profile's", () => {
  test.each([
    ["one value", "policyMaps", "{ cir: 1Mbps, cbs: 1MB }", "{ cir: 2Mbps }", "{ cir: 2Mbps, cbs: 1MB }"],
    [
      "all values",
      "policyMaps",
      "{ cir: 1Mbps, cbs: 1MB, eir: 1Mbps, ebs: 1MB }",
      "{ cir: 2Mbps, cbs: 2MB }",
      "{ cir: 2Mbps, cbs: 2MB, eir: 1Mbps, ebs: 1MB }",
    ],
    [
      "a map with a name of its own",
      "policyMaps",
      "{ name: G, cir: 1Mbps, cbs: 1MB }",
      "{ cir: 2Mbps }",
      "{ name: G, cir: 2Mbps, cbs: 1MB }",
    ],
    ["a key away", "rateLimits", DIRECT, "{ vlan: null }", `{ ${POLICER}, rate: 10Mbps, burst: 1MB }`],
    [
      "a list",
      "portShapers",
      "{ ports: [1/1, 1/2], rate: 1Gbps }",
      "{ ports: [1/3] }",
      "{ ports: [1/3], rate: 1Gbps }",
    ],
    [
      "rows of a table",
      "rateLimitTables",
      `{ ${POLICER}, burst: 1MB, vlans: { 1: 1Mbps, 2: 2Mbps, 3: { rate: 3Mbps, burst: 2MB } } }`,
      "{ vlans: { 1: ~, 3: { rate: 5Mbps }, 4: 4Mbps } }",
      `{ ${POLICER}, burst: 1MB, vlans: { 2: 2Mbps, 3: { rate: 5Mbps, burst: 2MB }, 4: 4Mbps } }`,
    ],
    [
      "children, also those that are named like keys",
      "hqosPolicies",
      tree("rate: { vlan: 1, rate: 5Mbps }, gone: { vlan: 2 }"),
      "{ children: { rate: { rate: 6Mbps }, gone: null, use: { vlan: 3 } } }",
      tree("rate: { vlan: 1, rate: 6Mbps }, use: { vlan: 3 }"),
    ],
    ["a policy map for a rate", "rateLimits", DIRECT, "{ policyMap: P }", `{ ${POLICER}, vlan: 5, policyMap: P }`],
    [
      "a rate for a policy map",
      "rateLimits",
      `{ ${POLICER}, vlan: 5, policyMap: P }`,
      "{ rate: 10Mbps, burst: 1MB }",
      DIRECT,
    ],
    ["another match", "rateLimits", DIRECT, "{ acl: 7 }", `{ ${POLICER}, acl: 7, rate: 10Mbps, burst: 1MB }`],
    [
      "another scheduler",
      "portSchedulers",
      `{ ports: [1/1], scheduler: mixed, weights: ${WEIGHTS} }`,
      "{ scheduler: strict }",
      "{ ports: [1/1], scheduler: strict }",
    ],
    [
      "a scheduler with fewer weights",
      "portSchedulers",
      "{ ports: [1/1], scheduler: weighted, weights: { 0: 1, 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1, 7: 1 } }",
      "{ scheduler: mixed, weights: { 7: null } }",
      `{ ports: [1/1], scheduler: mixed, weights: ${WEIGHTS} }`,
    ],
    [
      "a template for a node's own values",
      "hqosPolicies",
      tree("x: { vlan: 1, rate: 5Mbps }"),
      "{ children: { x: { use: T } } }",
      tree("x: { vlan: 1, use: T }"),
    ],
    [
      "an expectation",
      "expectations",
      "{ traffic: { in: 1/1, dscp: ef }, priority: 5 }",
      "{ priority: 6, description: why }",
      "{ traffic: { in: 1/1, dscp: ef }, priority: 6, description: why }",
    ],
  ])("overrides %s", (_, section, inherited, own, expected) => {
    const { entries, errors } = layered(section, inherited, own);
    expect(entries()).toEqual([["a", parse(expected)]]);
    expect(entries("pe2")).toEqual([["a", parse(inherited)]]);
    expect(errors).toEqual([]);
  });

  test.each([
    ["rateLimits", DIRECT, `{ ${POLICER}, vlan: 6, rate: 5Mbps, burst: 1MB }`],
    ["rateLimits", DIRECT, `{ ${POLICER}, rate: 5Mbps, burst: 1MB }`],
    ["policyMaps", "{ name: G, cir: 1Mbps, cbs: 1MB }", "{ cir: 2Mbps, cbs: 1MB }"],
    ["portShapers", "{ ports: [1/1], rate: 1Gbps }", "{ ports: [1/1], priorities: { 7: 500Mbps } }"],
    ["hqosTemplates", "{ level: 3, rate: 5Mbps }", "{ level: 3, rate: 5Mbps }"],
    ["expectations", "{ traffic: { in: 1/1 }, priority: 0 }", "{ traffic: { in: 1/2 }, priority: 0 }"],
  ])("is a second entry in %s if it is complete and defines other objects: %s and %s", (section, inherited, own) => {
    const { entries, errors } = layered(section, inherited, own);
    expect(entries()).toEqual([inherited, own].map((spec) => ["a", parse(spec)]));
    expect(errors).toEqual([]);
  });

  test("takes the entry away with null", () => {
    const { entries, errors } = layered("rateLimits", DIRECT, "null");
    expect([entries(), entries("pe2").length, errors]).toEqual([[], 1, []]);
  });

  test.each([
    ["a blank entry", "", "INVALID_VALUE a.yaml:8"],
    ["a blank value", "{ vlan: }", "INVALID_VALUE a.yaml:8"],
    ["a null for nothing", "{ vlna: null }", "NOTHING_TO_REMOVE a.yaml:8"],
    ["a bad value", "{ rate: fast }", "INVALID_UNIT a.yaml:8"],
    ["a misspelt key", "{ rtae: 5Mbps }", "UNKNOWN_KEY a.yaml:8"],
    ["a needed key taken away", "{ port: null }", "MISSING_KEY a.yaml:8"],
    ["keys that exclude each other", "{ rate: 5Mbps, policyMap: P }", "CONFLICTING_KEYS a.yaml:8"],
  ])("is refused for %s", (_, own, error) => {
    expect(layered("rateLimits", DIRECT, own).errors).toContain(error);
  });

  test("leaves an error about an inherited value on the profile's line", () => {
    const { errors } = layered("rateLimits", DIRECT.replace("vlan: 5", "vlan: 5000"), "{ rate: 5Mbps }");
    expect(new Set(errors)).toEqual(new Set(["OUT_OF_RANGE a.yaml:4"]));
  });
});

test("an override keeps the place of its entry, and so the order of ACL policers", () => {
  const { device } = load(`
profiles:
  base:
    rateLimits:
      first: { ${POLICER}, acl: 1, rate: 1Mbps, burst: 1MB }
      second: { ${POLICER}, acl: 2, rate: 1Mbps, burst: 1MB }
devices:
  pe1:
    profiles: [base]
    policyMaps: { own: {} }
    rateLimits: { first: { rate: 2Mbps } }`);
  expect(device().declarations.map(({ name, rank }) => `${rank} ${name}`)).toEqual(["0 first", "1 second", "2 own"]);
});

test("a single section is overridden where a key repeats, and a whole section can go", () => {
  const { entries, errors } = load(`
profiles:
  a: { statistics: { snmp: true }, policyMaps: { G: {}, H: {} } }
  b: { statistics: { voq: true } }
devices:
  pe1: { profiles: [a, b], statistics: { snmp: false, voq: false }, policyMaps: null }
  pe2: { profiles: [b], statistics: { snmp: true } }
  pe3: { profiles: [b], statistics: null }`);
  expect(entries()).toEqual([["statistics", { snmp: false, voq: false }]]);
  expect(entries("pe2").map(([, spec]) => spec)).toEqual([{ voq: true }, { snmp: true }]);
  expect([entries("pe3"), errors]).toEqual([[], []]);
});

test("a device's rate profile reaches the rows of its profile's table", () => {
  const { device, errors } = load(`
profiles:
  base:
    rateProfiles: { gold: { rate: 1Mbps, burst: 1MB, description: old } }
    rateLimitTables: { t: { ${POLICER}, vlans: { 1: gold } } }
devices:
  pe1: { profiles: [base], rateProfiles: { gold: { rate: 2Mbps } } }`);
  const [table] = device().declarations;
  expect(table?.spec).toHaveProperty("rateProfiles", { gold: { rate: "2Mbps", burst: "1MB" } });
  expect(["rate", "burst"].map((key) => table?.locate?.(["rateProfiles", "gold", key])?.line)).toEqual([7, 4]);
  expect(errors).toEqual([]);
});

describe("profiles that include profiles", () => {
  const diamond = (left: string, right: string, own = "{}") =>
    load(`
profiles:
  base: { policyMaps: { G: { cir: 1Mbps, cbs: 1MB } } }
  left: { profiles: [base], policyMaps: ${left} }
  right: { profiles: [base], policyMaps: ${right} }
devices:
  pe1: { profiles: [left, right, base], policyMaps: ${own} }`);

  test("a diamond counts once, and has the overrides of both sides", () => {
    const { entries, errors, policy } = diamond("{ G: { cir: 2Mbps } }", "{ G: { cbs: 2MB } }");
    expect(entries()).toEqual([["G", { cir: "2Mbps", cbs: "2MB" }]]);
    expect([errors, policy.unusedProfiles]).toEqual([[], []]);
  });

  test.each(["{ cir: 3Mbps }", "null"])("the two sides cannot both decide a value: %s", (right) => {
    const { errors, diagnostics } = diamond("{ G: { cir: 2Mbps } }", `{ G: ${right} }`);
    expect(errors).toEqual(["AMBIGUOUS_OVERRIDE a.yaml:5"]);
    expect(diagnostics[0]?.message).toContain("is also set in a.yaml, on line 4");
    expect(diagnostics[0]?.hint).toContain('Both are inherited by "pe1"');
  });

  test("unless the device decides it", () => {
    const { entries, errors } = diamond("{ G: { cir: 2Mbps } }", "{ G: { cir: 3Mbps } }", "{ G: { cir: 4Mbps } }");
    expect([entries(), errors]).toEqual([[["G", { cir: "4Mbps", cbs: "1MB" }]], []]);
  });

  test("what a profile has taken away can be written anew", () => {
    const { entries, errors } = diamond("{ G: null }", "{ G: null }", "{ G: {} }");
    expect([entries(), errors]).toEqual([[["G", {}]], []]);
  });

  test("siblings that define one object stay an error", () => {
    expect(diamond("{ H: {} }", "{ H: {} }").errors).toEqual(["TWO_OWNERS a.yaml:5"]);
  });

  test("a circle is one error, which names its profiles", () => {
    const { errors, diagnostics } = load(`
profiles:
  a: { profiles: [b] }
  b: { profiles: [a] }
  c: { profiles: [c, missing] }
devices:
  pe1: { profiles: [a] }
  pe2: { profiles: [b] }`);
    expect(errors).toEqual(["PROFILE_CIRCLE a.yaml:4", "PROFILE_CIRCLE a.yaml:5", "UNKNOWN_PROFILE a.yaml:5"]);
    expect(diagnostics[0]?.message).toContain('"a", then "b", then "a"');
  });

  test.each([1, -1])("a chain of thousands ends at a limit, in either order: %i", (step) => {
    const chain = Array.from({ length: 2000 }, (_, index) => `  p${index}: { profiles: [p${index + step}] }`);
    expect(() => load(`\nprofiles:\n${chain.join("\n")}`)).toThrow("the limit is 500");
  });

  test("an unused profile is checked with what it includes", () => {
    expect(
      load(
        "\nprofiles:\n  a: { policyMaps: { G: { cir: 1Mbps, cbs: 1MB } } }\n  b: { profiles: [a], policyMaps: { G: { cir: 2Mbps } } }",
      ).errors,
    ).toEqual([]);
  });

  test("an override that fits two entries is refused", () => {
    const { errors } = load(`
profiles:
  a: { portShapers: { s: { ports: [1/1], rate: 1Gbps } } }
  b: { portShapers: { s: { ports: [1/2], rate: 1Gbps } } }
devices:
  pe1: { profiles: [a, b], portShapers: { s: { rate: 2Gbps } } }
  pe2: { profiles: [a, b], portShapers: { s: { ports: [1/2], rate: 2Gbps } } }`);
    expect(errors).toEqual(["AMBIGUOUS_OVERRIDE a.yaml:6"]);
  });
});
