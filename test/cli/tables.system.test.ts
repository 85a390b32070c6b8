import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { importQos } from "../../provider/config/import.js";
import { plan, renderConfig } from "../../provider/plan/plan.js";
import { reviewDevice } from "../../provider/review/review-policy.js";
import { parseRunningConfig } from "../../provider/config/running-config.js";
import { isError } from "../../schema/diagnostics/diagnostics.js";
import { writePolicy } from "../../schema/policy/write-policy.js";
import { device, load, problems } from "../support/saved-policy.js";
import { baseConfig, startLab, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";

const GOLD = "rateProfiles:\n  gold: { rate: 100Mbps, burst: 1MB }\n";
const table = (rows: string, more = "") =>
  `rateLimitTables:\n  t:\n    port: 1/1\n    direction: input\n    vlans:\n${rows.replace(/^/gm, "      ")}${more}`;
const rendered = (body: string) => renderConfig(reviewDevice(load(device(body)).devices[0]).desired);
const parse = (lines: string) => parseRunningConfig(withLines(lines), { file: "r.cfg" });

describe("a table", () => {
  test("takes a profile, a rate, numbers or a policy map in a row", () => {
    const rows = "10: gold\n11: 20Mbps\n12: { rate: 30Mbps, burst: 2KB }\n13: { rate: 40Mbps }\n14: { policyMap: m }";
    expect(rendered(`${GOLD}policyMaps: { m: {} }\n${table(rows, "\n    burst: 64KB")}`)).toEqual([
      "policy-map m",
      "interface ethernet 1/1",
      " rate-limit input vlan-id 10 100000000 8388608",
      " rate-limit input vlan-id 11 20000000 524288",
      " rate-limit input vlan-id 12 30000000 16384",
      " rate-limit input vlan-id 13 40000000 524288",
      " rate-limit input vlan-id 14 policy-map m",
    ]);
  });

  test("prefers its own profile to the device's", () => {
    const own = "\n    rateProfiles: { gold: { rate: 1Mbps, burst: 2KB } }";
    expect(rendered(GOLD + table("10: gold", own))[1]).toBe(" rate-limit input vlan-id 10 1000000 16384");
  });

  test("refuses a profile of its own that is called what a rate is", () => {
    expect(problems(device(table("10: 5M", "\n    rateProfiles: { 5M: { rate: 6M, burst: 2KB } }")))).toEqual([
      expect.stringMatching(/^10:25: error INVALID_NAME/),
    ]);
  });

  test("in a profile gets the rates of the device that uses it", () => {
    const { devices, diagnostics } = load(
      `version: 1\nprofiles:\n  p:\n${table("10: gold").replace(/^/gm, "    ")}\ndevices:\n` +
        [1, 2].map((n) => `  r${n}: { profiles: [p], rateProfiles: { gold: { rate: ${n}M, burst: 2KB } } }\n`).join(""),
    );
    expect(diagnostics).toEqual([]);
    expect(devices.map((each) => renderConfig(reviewDevice(each).desired)[1])).toEqual([
      " rate-limit input vlan-id 10 1000000 16384",
      " rate-limit input vlan-id 10 2000000 16384",
    ]);
  });

  test.each([
    ["a misspelt profile", "10: gold\n11: glod", /^12:11: error UNKNOWN_RATE_PROFILE.*"glod"[^]*Did you mean "gold"/],
    ["a name that objects have", "10: constructor", /^11:11: error UNKNOWN_RATE_PROFILE/],
    ["a rate without a unit", "10: 100", /^11:11: error UNKNOWN_RATE_PROFILE[^]*with its unit/],
    ["a rate in bytes", "10: 100MBps", /^11:11: error UNKNOWN_RATE_PROFILE[^]*800Mbps for bytes/],
    ["a rate without a burst", "10: 5Mbps", /^11:11: error MISSING_KEY[^]*Add burst to the table/],
    ["an empty row", "10:", /^11:11: error INVALID_VALUE[^]*Give it a value/],
    ["a misspelt key", "10: { rate: 5M, brust: 1MB }", /^11:27: error UNKNOWN_KEY[^]*"burst"/],
    ["a VLAN out of range", "5000: gold", /^11:11: error OUT_OF_RANGE.*"5000" is not a VLAN from 1 to/],
    ["a range of VLANs", "10-20: gold", /^11:11: error OUT_OF_RANGE[^]*a row of its own/],
    ["a VLAN twice", "10: gold\n10: gold", /^12:11: error DUPLICATE_KEY.*line 11/],
    ["a VLAN in two spellings", "10: gold\n010: gold", /^12:11: error TWO_OWNERS.*VLAN 10 on 1\/1/],
    ["a missing policy map", "10: { policyMap: m }", /^11:17: error UNDEFINED_REFERENCE/],
  ])("with %s gets one error, at its row", (_, rows, expected) => {
    expect(problems(device(GOLD + table(rows)))).toEqual([expect.stringMatching(expected)]);
  });

  test("shows a mistake in a profile once, where the profile stands", () => {
    const twoTables = table("10: gold\n11: gold", "\n  u: { port: 1/2, direction: input, vlans: { 10: gold } }");
    expect(problems(device(GOLD.replace("100Mbps", "100") + twoTables))).toEqual([
      expect.stringMatching(/^5:15: error MISSING_UNIT/),
    ]);
  });

  test("is told of a rule at the profile's field, and can silence it", () => {
    const small = GOLD.replace("1MB", "1KB");
    expect(problems(device(small + table("10: gold\n11: gold")))).toEqual([
      expect.stringMatching(/^5:30: warning BURST_BELOW_FRAME: pe1, RateLimitTable "t"/),
    ]);
    expect(problems(device(small + table("10: gold", "\n    silence: [BURST_BELOW_FRAME]")))).toEqual([]);
  });

  test("clashes with a single policer for one of its VLANs", () => {
    const single = "\nrateLimits:\n  a: { port: 1/1, direction: input, vlan: 10, rate: 1M, burst: 1MB }";
    expect(problems(device(GOLD + table("10: gold") + single))).toEqual([
      expect.stringMatching(/^13:7: error TWO_OWNERS.*RateLimitTable "t" \(.*:11\)/),
    ]);
  });
});

test.each([
  ["a: {}", "MISSING_KEY"],
  ["a: { burst: 1MB }", "MISSING_KEY"],
  ["a: { rate: 1M, policyMap: m }", "CONFLICTING_KEYS"],
  ["20Mbps: { rate: 2Mbps, burst: 1MB }", "INVALID_NAME"],
])("the rate profile %s gets one error, used or not", (profile, code) => {
  for (const use of ["", table(`10: ${profile.split(":")[0]}`)]) {
    expect(problems(device(`rateProfiles:\n  ${profile}\n${use}`))).toEqual([
      expect.stringMatching(`^5:7: error ${code}`),
    ]);
  }
});

describe("a rate profile of a profile", () => {
  const profile = (name: string) => `  ${name}:\n${GOLD.replace(/^(?=.)/gm, "    ")}`;

  test("can be overridden by a device", () => {
    const own = `profiles: [p]\nrateProfiles: { gold: { rate: 5Mbps } }\n${table("10: gold")}`;
    const [pe1] = load(`${device(own)}profiles:\n${profile("p")}`).devices;
    expect(renderConfig(reviewDevice(pe1).desired)[1]).toBe(" rate-limit input vlan-id 10 5000000 8388608");
  });

  test("cannot be redefined by another profile of that device", () => {
    expect(problems(`${device("profiles: [p, q]")}profiles:\n${profile("p")}${profile("q")}`)).toEqual([
      expect.stringMatching(/^\d+:7: error DUPLICATE_KEY.*"gold" is also in .*line \d+/),
    ]);
  });
});

describe("import", () => {
  const onPort = (port: string, meters: string[]) =>
    [`interface ethernet ${port}`, ...meters.map((meter, n) => ` rate-limit input vlan-id ${10 + n} ${meter}`)].join(
      "\n",
    );
  const [gold, odd] = ["99992032 8388608", "16288 16384"];
  const policyOf = (running) => writePolicy({ version: 1, devices: { pe1: importQos(running).profile } });

  test("writes a table for many VLANs, and names the numbers that repeat", () => {
    const many = onPort("1/1", [gold, gold, odd, "policy-map m", "policy-map m"]);
    expect(policyOf(parse(`policy-map m\n!\n${many}\n!\n${onPort("1/2", [gold])}`))).toMatchInlineSnapshot(`
      "version: 1
      devices:
        pe1:
          policyMaps:
            m: {}
          rateProfiles:
            100Mbps-1MB: {rate: 100Mbps, burst: 1MB}
            m: {policyMap: m}
          rateLimitTables:
            e1/1-in:
              port: 1/1
              direction: input
              vlans:
                10: 100Mbps-1MB
                11: 100Mbps-1MB
                12: {rate: 16288bps, burst: 2KB}
                13: m
                14: m
          rateLimits:
            e1/2-in-vlan10: {port: 1/2, direction: input, vlan: 10, rate: 100Mbps, burst: 1MB}
      "
    `);
  });

  test("falls back to single policers where a table cannot say one of them", () => {
    const { profile, diagnostics } = importQos(parse(onPort("1/1", [gold, gold, gold, gold, "policy-map a#b"])));
    expect(Object.keys(profile.rateLimits)).toHaveLength(4);
    expect(diagnostics).toMatchObject([{ code: "NOT_IMPORTED", message: expect.stringContaining("VLAN 14") }]);
  });

  test("plans nothing on its router, whatever the rates and the names of maps", () => {
    const maps = ["m", "100Mbps-1MB", "5M", "map-5M", "100", "__proto__"];
    const meter = fc.constantFrom(gold, odd, "19993520 8388608", ...maps.map((name) => `policy-map ${name}`));
    fc.assert(
      fc.property(fc.array(fc.array(meter, { maxLength: 9 }), { maxLength: 3 }), (ports) => {
        const blocks = [
          ...maps.map((name) => `policy-map ${name}`),
          ...ports.map((each, n) => onPort(`1/${n + 1}`, each)),
        ];
        const running = parse(blocks.join("\n!\n"));
        const { desired, unmanaged, diagnostics } = reviewDevice(load(policyOf(running)).devices[0], running, true);
        expect([diagnostics.filter(isError), unmanaged, plan(running.qos, desired)]).toEqual([[], [], []]);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});

test("a new rate in a profile moves its customers only, also by way of a plan file", async () => {
  const lab = await startLab({ config: baseConfig });
  const policy = (rate: string) =>
    device(
      `host: 127.0.0.1\nport: ${lab.port}\nacceptNewHostKey: true\n${GOLD.replace("100Mbps", rate)}` +
        table("100: gold\n200: { rate: 1Mbps, burst: 1MB }"),
    );
  const cwd = scratch({ "p.yaml": policy("100Mbps") });
  const succeed = async (line: string) =>
    expect(await netiron(line.split(" "), { cwd, env: lab.env })).toMatchObject({ code: 0 });
  await succeed("apply p.yaml --yes");

  writeFiles(cwd, { "p.yaml": policy("20Mbps") });
  await succeed("plan p.yaml --out plan.json");
  expect(JSON.parse(readFileSync(join(cwd, "plan.json"), "utf8")).devices[0].commands).toEqual([
    "interface ethernet 1/1",
    "no rate-limit input vlan-id 100 99992032 8388608",
    "rate-limit input vlan-id 100 19993520 8388608",
    "exit",
  ]);
  await succeed("apply --plan plan.json --yes");
  expect(lab.router.startupConfig()).toContain("vlan-id 100 19993520 8388608\n rate-limit input vlan-id 200 993568");
  await succeed("drift p.yaml");
});
