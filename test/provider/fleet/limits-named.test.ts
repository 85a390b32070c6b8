import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { plansAsMarkdown } from "../../../cli/output/plan-markdown.js";
import { plan, render, simulate, testExpectations, trace } from "../../../provider/engine.js";
import { scratch } from "../../support/scratch.js";

const fileOf = (policy: object) => join(scratch({ "p.yaml": stringify(policy) }), "p.yaml");
const MLX = { simulator: {}, platform: "mlx", modules: { 1: "ni-mlx-8-port-10g-m" } };

const failuresOf = async (file: string) =>
  (await testExpectations(file)).devices.flatMap(({ expectations }) =>
    expectations.flatMap(({ failures }) => failures),
  );

async function limitOf(file: string, flow: object) {
  const { flows } = await simulate(file, [{ out: "1/1", rate: "10Gbps", ...flow }]);
  return [Math.round(flows[0].deliveredBps / 1e6), flows[0].limitedBy?.element];
}

const messagesOf = async (file: string, vlan: number) =>
  (await trace(file, { out: "1/1", vlan })).steps.map(({ message }) => message);

describe("the limit that is named", () => {
  function business(rateLimits: object) {
    const policy = parse(readFileSync("examples/traffic/business.yaml", "utf8"));
    return fileOf({ ...policy, devices: { pe1: { ...policy.devices.pe1, rateLimits } } });
  }
  const policer = (rate: string, more: object = {}) => ({
    port: "1/1",
    direction: "output",
    vlan: 100,
    rate,
    burst: "1MB",
    ...more,
  });
  const arriving = { port: "1/3", direction: "input" };

  test("is a policer behind the shapers, which lose more", async () => {
    const file = business({ cap: policer("20Mbps") });
    const name = "output policer for VLAN 100 on 1/1";
    expect(await failuresOf(file)).toContain(`The traffic keeps 20 Mbit/s, not 666 Mbit/s, because of the ${name}.`);
    expect(await limitOf(file, { vlan: 100 })).toEqual([20, name]);
    expect(await messagesOf(file, 100)).toContain(
      `The ${name} passes 20 Mbit/s (19,993,520 bit/s), with a burst of 1MB`,
    );
  });

  test("is a shaper behind a faster policer", async () => {
    const file = business({ cap: policer("900Mbps", arriving) });
    expect(await limitOf(file, { in: "1/3", vlan: 100 })).toEqual([800, "shaper of east.acme on 1/1 (800 Mbit/s)"]);
  });

  test("is the slower of two policers in a row", async () => {
    const file = business({
      vlan: policer("100Mbps", arriving),
      port: policer("20Mbps", { ...arriving, vlan: undefined }),
    });
    expect(await limitOf(file, { in: "1/3", vlan: 100 })).toEqual([20, "input policer on 1/3"]);
  });

  const tariffs = {
    policed: { output: { rate: "20Mbps", burst: "1MB" } },
    shaped: { hqos: { rate: "100Mbps", queues: { 3: { rate: "10Mbps" } } } },
    open: { hqos: {} },
  };
  const service = (vlan: number, tariff: string, customer: string) => ({
    device: "pe1",
    port: "1/1",
    vlan,
    tariff,
    customer,
  });
  const services = {
    C1: service(100, "policed", "Acme"),
    C2: service(200, "shaped", "Globex"),
    C3: service(300, "open", "Initech"),
  };
  const carrier = (vlan: number, spares = 2) => {
    const children = { east: { weight: 1, rate: "1Gbps", spares, children: { acme: { weight: 1, vlan: 100 } } } };
    const expectations = { it: { traffic: { out: "1/1", vlan }, keeps: "900Mbps" } };
    const pe1 = { ...MLX, hqosPolicies: { tree: { ports: ["1/1"], children } }, expectations };
    return fileOf({ version: 1, tariffs, services, devices: { pe1 } });
  };

  test.each([
    [100, 'output policer for VLAN 100 on 1/1 (Service "C1" of "Acme")', 20],
    [200, 'shaper of east.auto-spare1 on 1/1 (Service "C2" of "Globex", 100 Mbit/s', 100],
  ])("has its service and customer, for VLAN %i", async (vlan, name, megabits) => {
    const file = carrier(vlan);
    expect(await failuresOf(file)).toEqual([
      expect.stringContaining(`${megabits} Mbit/s, not 900 Mbit/s, because of the ${name}`),
    ]);
    expect(await limitOf(file, { vlan })).toEqual([megabits, expect.stringContaining(name)]);
    expect((await messagesOf(file, vlan)).join()).toContain(/Service "\w+" of "\w+"/.exec(name)?.[0]);
  });

  test.each([2, 7])("is a service's share, which is the same with %i spares", async (spares) => {
    expect(await failuresOf(carrier(300, spares))).toEqual([
      'The traffic keeps 450 Mbit/s, not 900 Mbit/s, because that is the share of east.auto-spare2 (Service "C3" of "Initech") while every queue of 1/1 is full.',
    ]);
  });
});

describe("a cut from 100Mbps to 100kbps is in the Markdown table", () => {
  const onPort = { port: "1/1", direction: "input" };
  const meter = (rate: string) => ({ rate, burst: "64KB" });
  const sold = { services: { C1: { device: "pe1", port: "1/1", vlan: 100, tariff: "gold" } } };
  const maps = (cir: string) => ({ policyMaps: { gold: { cir, cbs: "64KB" } } });
  const spares = { hqosPolicies: { tree: { ports: ["1/1"], spares: 4 } } };

  test.each<[string, (rate: string) => [device: object, top?: object]]>([
    [
      "a rate profile",
      (rate) => [
        { rateLimitTables: { t: { ...onPort, vlans: { 100: "gold" } } }, rateProfiles: { gold: meter(rate) } },
      ],
    ],
    ["a policy map", (rate) => [{ ...maps(rate), rateLimits: { p: { ...onPort, vlan: 100, policyMap: "gold" } } }]],
    ["a tariff's policer", (rate) => [{}, { ...sold, tariffs: { gold: { input: meter(rate) } } }]],
    [
      "a tariff's policy map",
      (rate) => [maps(rate), { ...sold, tariffs: { gold: { output: { policyMap: "gold" } } } }],
    ],
    // An HQoS shaper goes no lower than 1Mbps, so both of its rates are ten times as high.
    [
      "a tariff's HQoS service",
      (rate) => [spares, { ...sold, tariffs: { gold: { hqos: { rate: rate.replace("100", "1000") } } } }],
    ],
  ])("for %s", async (_, policyAt) => {
    const [before, after] = ["100Mbps", "100kbps"].map((rate) => {
      const [device, top] = policyAt(rate);
      return fileOf({ version: 1, ...top, devices: { pe1: { ...MLX, ...device } } });
    });
    const [{ configuration }] = (await render(before)).devices;
    const config = ["ver V5.8.0fT163", "module 1 ni-mlx-8-port-10g-m", "!", ...configuration, "end"].join("\n");
    const { devices } = await plan(after, { running: join(scratch({ "r.cfg": config }), "r.cfg") });
    expect(plansAsMarkdown(devices, [], "normal")[0]).toMatch(
      /<code>pe1<\/code> \| .* \| \*\*cuts a rate by 99\.9%\*\* \|/,
    );
  });
});
