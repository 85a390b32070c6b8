import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { show, type ShowOptions } from "../../../../provider/engine.js";
import { writeFiles } from "../../../support/scratch.js";
import { carrier, policyText, problemsOf, refusal, saved } from "./support.js";

const namesFor = async (options: ShowOptions, file = saved()) =>
  (await show(file, options)).entries.map(({ name }) => name);

describe("without a router", () => {
  test("a service has its places, its lines, and its rates as written and as they are run", async () => {
    const file = saved();
    const { ok, entries } = await show(file, { search: "C1101" });
    expect([ok, entries]).toMatchObject([
      true,
      [
        {
          device: "pe1",
          type: "Service",
          position: { file, line: 7 },
          service: { customer: "Acme Holdings", port: "1/1", vlan: 100, tariff: "gold", tariffPosition: { line: 3 } },
          lines: [
            "policy-map two",
            " cir 19993520 cbs 65536 eir 9992688 ebs 65536",
            "interface ethernet 1/1",
            " rate-limit input vlan-id 100 8144000 407504",
            " rate-limit output vlan-id 100 policy-map two",
          ],
          rates: [
            { limit: "input", written: { rate: "8150kbps", burst: "50ms" }, planned: { bps: 8_144_000 } },
            { limit: "output", written: { rate: "20Mbps", burst: "64KB" }, planned: { bps: 19_993_520 } },
            { limit: "output excess", written: { rate: "10Mbps" }, planned: { bps: 9_992_688, burstBytes: 65_536 } },
          ],
        },
      ],
    ]);
  });

  test.each<[ShowOptions, string[]]>([
    [{ search: "c1101" }, ["C1101"]],
    [{ search: "ACME" }, ["C2201"]],
    [{ search: "acm" }, ["C1101", "C1102", "C2201"]],
    [{ search: " acme  holdings" }, ["C1101", "C1102"]],
    [{ search: "muller" }, ["C1103"]],
    [{ search: "2201" }, ["C2201"]],
    [{ search: "300" }, ["300"]],
    [{ search: "vlan 300" }, ["C1102", "table"]],
    [{ search: "100" }, ["C1101", "shared", "table", "group", "business"]],
    [{ search: "acm", vlans: [101] }, ["C2201"]],
    [{ vlans: [101], devices: ["pe2"] }, ["C2201"]],
    [{ customers: ["hold", "müller"], vlans: [300] }, ["C1102"]],
    [{ services: ["C1102", "c2201"] }, ["C1102", "C2201"]],
  ])("%j finds %j", async (options, names) => {
    const found = await namesFor(options);
    expect(found).toEqual(names);
  });

  test("a table and a tree show only their part on the VLAN, and point at it", async () => {
    const { entries } = await show(saved(), { vlans: [100] });
    expect(entries.find(({ name }) => name === "table")).toMatchObject({
      position: { line: 33 },
      lines: ["interface ethernet 1/6", " rate-limit input vlan-id 100 4992272 8388608"],
    });
    const tree = entries.find(({ name }) => name === "business");
    expect(tree).toMatchObject({ position: { line: 39 }, rates: [{ planned: { bps: 200e6 } }] });
    expect(tree?.lines.filter((line) => line.includes("hqos-map"))).toEqual([" hqos-map old match vlan 100"]);
  });

  test("an entry on a LAG that only the router knows is found all the same", async () => {
    const entry = "    rateLimits: { up: { port: lag up, direction: input, vlan: 7, rate: 9Mbps, burst: 1MB } }\n";
    const result = await show(saved(policyText() + entry), { vlans: [7] });
    expect([result.ok, problemsOf(result), result.entries[0].name]).toEqual([true, ["warning UNKNOWN_LAG"], "up"]);
  });

  test("a spare's name is said to be a guess, and its queues have their rates", async () => {
    const [entry] = (await show(saved(), { search: "C1102" })).entries;
    expect(entry.lines).toContain(" hqos-map auto-spare1 match vlan 300");
    expect(entry.notes).toEqual([expect.stringContaining("an empty router")]);
    expect(entry.rates.map(({ limit, planned }) => [limit, planned?.bps])).toEqual([
      ["HQoS", 50e6],
      ["HQoS queue 3", 10e6],
    ]);
  });

  test.each([
    ["2999-01-31", { tariff: "open", temporary: { until: "2999-01-31", thenTariff: "gold" } }],
    ["2001-01-31", { tariff: "gold", ended: { tariff: "open", until: "2001-01-31" } }],
  ])("a temporary tariff until %s", async (until, service) => {
    const text = policyText().replace("customer: Müller", `temporaryTariff: open, temporaryUntil: ${until}`);
    expect((await show(saved(text), { search: "C1103" })).entries).toMatchObject([{ service }]);
  });

  test("the lines are in the device's dialect", async () => {
    const file = saved(policyText().replace("    lags:", "    dialect: d.yml\n    lags:"));
    const spelling =
      "{ ours: 'rate-limit {direction} vlan-id {vlan} {rate} {burst}', takes: 'police {direction} vlan {vlan} {rate} {burst}' }";
    writeFiles(dirname(file), { "d.yml": `version: 1\nspellings:\n  - ${spelling}\n` });
    expect((await show(file, { search: "C1101" })).entries[0].lines).toContain(" police input vlan 100 8144000 407504");
  });

  test.each<[ShowOptions, string]>([
    [{ search: "Holdngs" }, 'Did you mean "Acme Holdings"?'],
    [{ services: ["C1101", "D2201"] }, 'Did you mean "C2201"?'],
    [{ customers: ["Mueller"] }, 'Did you mean "Müller"?'],
    [{ search: "299" }, "The nearest VLAN with a service is 300."],
    [{ vlans: [4000] }, "--device"],
    [{ services: ["C1101"], vlans: [101] }, "Leave out"],
    [{ search: "" }, "Try a part"],
  ])("%j finds nothing", async (options, hint) => {
    const { diagnostics } = await refusal(show(saved(), options));
    expect(diagnostics).toMatchObject([{ code: "NOT_FOUND", hint: expect.stringContaining(hint) }]);
  });

  test.each([
    ["another service's tariff", "tariff: open", "tariff: opne", ["warning ERRORS_ELSEWHERE"]],
    ["another entry of the device", "rate: 30Mbps", "rate: 30", ["warning ERRORS_ELSEWHERE"]],
    ["an entry of another device, which is not reviewed", /$/, "    rateLimits: { bad: { port: 1/1 } }\n", []],
  ])("an error in %s does not stop the answer", async (_, from, to, problems) => {
    const result = await show(saved(policyText().replace(from, to)), { search: "C1101" });
    expect([result.ok, problemsOf(result), result.entries[0].lines.length]).toEqual([true, problems, 5]);
  });

  test("a service with an error of its own gives that error, and no invented rates", async () => {
    const unloaded = show(saved(policyText().replace("tariff: queued", "tariff: queud")), { search: "C1102" });
    expect(problemsOf(await refusal(unloaded))).toEqual(["error UNKNOWN_TARIFF"]);
    const result = await show(saved(policyText().replace("cir: 20Mbps", "cir: 20")), { search: "C1101" });
    expect(result).toMatchObject({ ok: false, entries: [{ name: "C1101", lines: [], rates: [] }] });
  });
});

describe("with live", () => {
  test("it logs in only where the service is, and reads only its counters", async () => {
    const { file, heard, measuring } = await carrier();
    const { result, lines } = await heard(() => show(file, { search: "C1101", ...measuring() }));
    const counters = "show rate-limit counters interface 1/1";
    expect(lines).toEqual([["show running-config", counters, counters], undefined]);
    const [{ live, lines: planned, rates }] = result.entries;
    expect(live).toMatchObject({ status: "matches", lines: planned, dropping: true });
    expect(rates[0]).toMatchObject({ written: { rate: "8150kbps" }, running: { bps: 8_144_000 } });
    expect(live?.counters[0].rows).toMatchObject([
      { direction: "input", service: "C1101", dropping: true },
      { direction: "output", dropping: false },
    ]);
    const quiet = await show(file, { search: "C1103", ...measuring() });
    expect(quiet.entries).toMatchObject([{ live: { dropping: false } }]);
  });

  test("it tells what the router has instead, lacks, or has beside the policy", async () => {
    const { file, pe1 } = await carrier();
    pe1.configure([
      "interface ethernet 1/1",
      "no rate-limit input vlan-id 100 8144000 407504",
      "rate-limit input vlan-id 100 16288000 407504",
      "interface ethernet 1/6",
      "no rate-limit input vlan-id 100 4992272 8388608",
      "interface ethernet 1/7",
      "rate-limit input vlan-id 100 8144000 65536",
    ]);
    const { ok, entries } = await show(file, { vlans: [100], live: true });
    expect([ok, entries.map(({ name, live }) => `${name} ${live?.status}`)]).toEqual([
      true,
      ["C1101 differs", "shared matches", "table missing", "group matches", "business matches", "null undeclared"],
    ]);
    expect(entries[0].rates[0]).toMatchObject({ planned: { bps: 8_144_000 }, running: { bps: 16_288_000 } });
    expect(entries[0].live?.lines).toContain(" rate-limit input vlan-id 100 16288000 407504");
  });

  test("a changed policy map makes the services that use it differ", async () => {
    const { file, pe1 } = await carrier();
    pe1.configure(["policy-map two", "cir 8144000 cbs 65536"]);
    expect((await show(file, { search: "C1103", live: true })).entries).toMatchObject([
      { live: { status: "differs" } },
    ]);
  });

  test("an HQoS service is found in the spare that it really has, on each member of its LAG", async () => {
    const { text, heard } = await carrier();
    const newcomer = "  C0001: { device: pe1, port: lag core, vlan: 101, tariff: queued }\nprofiles:";
    const file = saved(text.replace(/^profiles:/m, newcomer));
    expect((await show(file, { search: "C1102" })).entries[0].lines).not.toContain(
      " hqos-map auto-spare1 match vlan 300",
    );
    const { result, lines } = await heard(() => show(file, { search: "C1102", live: true }));
    expect(lines[0]?.slice(1)).toEqual(
      ["1/3", "1/4"].map((port) => `show hqos statistics ethernet ${port} queue auto-spare1`),
    );
    const [{ live, notes, lines: planned }] = result.entries;
    expect(planned).toContain(" hqos-map auto-spare1 match vlan 300");
    expect([live?.status, notes, live?.counters[0].rows.length]).toEqual(["matches", [], 8]);
  });

  test("a router that is down leaves the policy's answer, and the other router's", async () => {
    const { text, ports } = await carrier();
    const result = await show(saved(text.replace(`port: ${ports[1]}`, "port: 1")), { search: "acm", live: true });
    expect([result.ok, problemsOf(result)]).toEqual([false, ["error CONNECTION_FAILED"]]);
    expect(result.entries.map(({ live }) => live?.status)).toEqual(["matches", "matches", "unreachable"]);
    expect(result.entries[2].lines).toHaveLength(5);
  });

  test("a device that is named is searched for a VLAN that the policy has nothing on", async () => {
    const { file, pe2 } = await carrier();
    pe2.configure(["interface ethernet 1/7", "rate-limit input vlan-id 300 8144000 65536"]);
    const ask = (vlan: number) => show(file, { vlans: [vlan], devices: ["pe2"], live: true });
    expect((await ask(300)).entries).toMatchObject([{ type: null, live: { status: "undeclared" } }]);
    expect(problemsOf(await refusal(ask(301)))).toEqual(["error NOT_FOUND"]);
  });
});
