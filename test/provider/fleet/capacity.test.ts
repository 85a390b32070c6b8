import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { capacityAsCsv } from "../../../cli/commands/capacity/csv.js";
import { capacityAsMarkdown, capacityAsText } from "../../../cli/commands/capacity/view.js";
import { apply, capacity, plan, render, rollback, validate } from "../../../provider/engine.js";
import { MLX } from "../../cli/report/policies.js";
import { scratch } from "../../support/scratch.js";
import { codesOf, customer, network } from "./state/support.js";

const fileOf = (text: string, name = "p.yaml") => join(scratch({ [name]: text }), name);
const policy = (device: object, head: object = {}) =>
  fileOf(stringify({ version: 1, ...head, devices: { pe1: { ...MLX, ...device } } }, { aliasDuplicateObjects: false }));
const out = (mbps: number, match: object = {}) => ({
  ...{ port: "1/1", direction: "output", rate: `${mbps}Mbps`, burst: "1MB" },
  ...match,
});
const policers = (...all: object[]) => ({ rateLimits: Object.fromEntries(all.map((each, at) => [`p${at}`, each])) });
const tree = (children: object, root: object = {}) => ({
  hqosPolicies: { metro: { ports: ["1/1"], children, ...root } },
});
const shaper = (rate: string) => ({ portShapers: { s: { ports: ["1/1"], rate } } });
const silver = { policyMaps: { silver: { cir: "50Mbps", cbs: "1MB", eir: "25Mbps", ebs: "1MB" } } };
const viaSilver = (vlan: number) => ({ port: "1/1", direction: "output", vlan, policyMap: "silver" });

describe("what is sold", () => {
  test.each<[string, object, [committed: number, peak: number, customers: number]]>([
    ["direct policers, as they are written", policers(out(100, { vlan: 1 }), out(900, { vlan: 2 })), [1000, 1000, 2]],
    ["a map, for each of its users", { ...silver, ...policers(viaSilver(1), viaSilver(2)) }, [100, 150, 2]],
    [
      "a VLAN group, once",
      { vlanGroups: { g: { group: 1, vlans: ["10-19"] } }, ...policers(out(70, { vlanGroup: 1, direction: "input" })) },
      [70, 70, 1],
    ],
    [
      "a VLAN, and not its priority too",
      policers(out(100, { vlan: 1 }), out(10, { vlan: 1, priority: "q3" })),
      [100, 100, 1],
    ],
    ["a whole port, and not an ACL inside it", policers(out(500), out(1, { acl: 10 })), [500, 500, 1]],
    [
      "VLANs above their port's policer",
      policers(out(150), out(100, { vlan: 1 }), out(100, { vlan: 2 })),
      [200, 200, 2],
    ],
    ["a shaped port", { ...shaper("2Gbps"), ...policers(out(3000)) }, [2000, 2000, 1]],
    ["the customers of a shaped port", { ...shaper("9Gbps"), ...policers(out(100, { vlan: 1 })) }, [100, 100, 1]],
    [
      "HQoS services, whatever their groups hold",
      tree({ east: { rate: "1Gbps", children: { a: { vlan: 1, rate: "800Mbps" }, b: { vlan: 2, rate: "800Mbps" } } } }),
      [1600, 1600, 2],
    ],
    [
      "a policer and queues as one customer",
      { ...silver, ...policers(viaSilver(1)), ...tree({ a: { vlan: 1, rate: "60Mbps" } }) },
      [50, 60, 1],
    ],
    [
      "inner VLANs inside their VLAN's policer",
      {
        ...policers(out(150, { vlan: 1 })),
        ...tree({ a: { vlan: 1, innerVlan: 1, rate: "100Mbps" }, b: { vlan: 1, innerVlan: 2, rate: "100Mbps" } }),
      },
      [200, 200, 2],
    ],
    [
      "a service in a spare, and no free one",
      {
        ...tree({ east: { spares: 8, spare: { rate: "1Gbps" } } }, { rate: "5Gbps" }),
        hqosServices: { a: { port: "1/1", vlan: 1, rate: "300Mbps" } },
      },
      [300, 300, 1],
    ],
  ])("counts %s", async (_, device, [committed, peak, customers]) => {
    const file = policy(device);
    const { ports } = (await capacity(file)).devices[0]!;
    const figures = ports.map((port) => [port.committed.bps / 1e6, port.peak.bps / 1e6, port.customers]);
    expect(figures).toEqual([[committed, peak, customers]]);

    const lines = (await render(file)).devices[0]!.configuration;
    const config = fileOf(["ver V5.6.0bT163", "module 1 ni-mlx-8-port-10g-m", ...lines, "end"].join("\n"), "r.cfg");
    expect((await capacity(config)).devices[0]!.ports).toEqual(ports);
  });

  test("a LAG has the speed of all its members, and says what is not known", async () => {
    const lags = { core: { ports: ["1/1-1/3"], primary: "1/2" } };
    const [device] = (await capacity(policy({ lags, ...policers(out(6000, { port: "lag core" })) }))).devices;
    expect(device!.ports).toMatchObject([{ port: "1/2", lag: { name: "core" }, speedBps: 30e9, peak: { ratio: 0.2 } }]);
    expect(device!.assumptions).toEqual([expect.stringContaining("not known whether the members share a policer")]);
  });

  test("an unknown speed gives no ratio, and a service without a rate is told", async () => {
    const file = policy({ modules: undefined, maxOversubscription: 1, ...tree({ a: { vlan: 1 } }) });
    const result = await capacity(file);
    expect(result.devices[0]!.ports).toMatchObject([{ speedBps: null, unlimited: 1, peak: { bps: 0, ratio: null } }]);
    expect(capacityAsText(result.devices).join("\n")).toMatch(/1\/1 +output +unknown +1 \(1 unlimited\)/);
    expect(codesOf(result, "warning")).toEqual(["UNKNOWN_PORT_SPEED"]);
    expect((await capacity(file, { portSpeed: "1Gbps" })).devices[0]!.ports[0]!.speedBps).toBe(1e9);
  });
});

describe("the limit", () => {
  const tariffs = { gold: { input: { rate: "500Mbps", burst: "50ms" } } };
  const services = (count: number) =>
    Object.fromEntries(
      [...Array(count).keys()].map((at) => [
        `C${at + 1}`,
        { device: "pe1", port: "2/1", vlan: 100 + at, tariff: "gold", customer: "Acme" },
      ]),
    );
  const messagesFor = async (count: number, limits: object) => {
    const { ok, diagnostics } = await validate(policy(limits, { tariffs, services: services(count) }));
    return [ok, ...diagnostics.filter(({ severity }) => severity !== "info").map(({ message }) => message)];
  };

  test("validate names the port, the ratio, the limit and the service that tips it", async () => {
    expect(await messagesFor(6, { maxOversubscription: 2 })).toEqual([
      true,
      'The input of port 2/1 is sold 3.00 times (3 Gbit/s peak on 1 Gbit/s), and the limit is 2. Service "C5" of "Acme", with VLAN 104, takes it over the limit.',
    ]);
    expect(await messagesFor(4, { maxOversubscription: 2 })).toEqual([true]);
    expect(await messagesFor(60, {})).toEqual([true]);
    expect(await messagesFor(3, { maxCommittedOversubscription: 1 })).toEqual([
      true,
      expect.stringContaining("committed"),
    ]);
  });

  test("a port's own limit wins over its range's and its device's, and must name a port", async () => {
    const withPorts = (ports: object) => messagesFor(6, { maxOversubscription: 1, maxOversubscriptionByPort: ports });
    expect(await withPorts({ "2/1": { peak: 3 }, "2/1-2/8": { peak: 2 } })).toEqual([true]);
    expect(await withPorts({ "2/1": { peak: 3 }, "2-1": { peak: 2 } })).toEqual([false, '"2-1" is no port.']);
  });

  test("only a change that makes it worse is refused", async () => {
    const { router, file, applied, write } = await network();
    const selling = (...rates: string[]) => ({
      maxOversubscription: 1,
      rateLimits: Object.fromEntries(rates.map((rate, at) => [`c${at}`, customer(100 * (at + 1), rate)])),
    });
    await applied([{ ...selling("8Gbps", "8Gbps"), maxOversubscription: 2 }]);
    const before = router.runningConfig();

    write(selling("8Gbps", "9Gbps"));
    const refused = await plan(file);
    expect([refused.ok, codesOf(refused)]).toEqual([false, ["OVERSOLD"]]);
    expect(refused.diagnostics.find(({ code }) => code === "OVERSOLD")!.message).toMatch(
      /would be sold 1\.70 times .* RateLimit "c1", with VLAN 200, raises it from 1\.60\.$/,
    );
    expect(codesOf(await apply(file))).toEqual(["OVERSOLD"]);
    expect(router.runningConfig()).toBe(before);

    expect(codesOf(await applied([selling("7Gbps", "9Gbps")]), "warning")).toEqual(["OVERSOLD"]);
    await applied([selling("6Gbps", "9Gbps")]);
    expect((await rollback(file)).ok).toBe(true);

    // To put back a policer that someone has removed sells nothing.
    write(selling("7Gbps", "9Gbps"));
    router.configure([
      "interface ethernet 1/1",
      `no ${/rate-limit input vlan-id 100 .*/.exec(router.runningConfig())![0]}`,
      "exit",
    ]);
    expect(codesOf(await plan(file))).toEqual([]);
  });
});

describe("names", () => {
  const namedAs = async (names: string[]) => {
    const [device] = (await capacity(policy(policers(out(100))))).devices;
    return names.map((name) => ({ ...device!, name }));
  };

  test("stay text in a spreadsheet", async () => {
    const changed = ["=1+1", " @sum", "-2", "+cmd", "1-2", "007", "1e5", "MAR1", "1-Jan", "TRUE"];
    const kept = ["pe1", "marseille1", 'a,"b"', "1st-pe", "Köln"];
    const csv = capacityAsCsv(await namedAs([...changed, ...kept, "a;=1\n=2"]));
    const { data } = Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true });
    expect(data.map(({ device }) => device)).toEqual([...changed.map((name) => `'${name}`), ...kept, "a;'=1 =2"]);
    expect(data[0]).toMatchObject({ port: "ethernet 1/1", peakBps: "100000000", peakRatio: "0.01", peakLimit: "" });
    expect(csv.startsWith("\uFEFFdevice,")).toBe(true);
  });

  test("stay text in a comment", async () => {
    const [overview] = capacityAsMarkdown(await namedAs(["a|<b>@all"]));
    expect(overview).toContain("| <code>a&#124;&#60;b&#62;&#64;all</code> | <code>1/1</code> | output |");
  });
});
