import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apply, plan, pull } from "../../../../provider/engine.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { edgeConfig } from "../../../support/lab.js";
import { scratch } from "../../../support/scratch.js";
import { applied, device, onPort, pulledInto, STATE } from "./support.js";

const gold = (cir: number, cbs = 1048576) => ["policy-map gold", `cir ${cir} cbs ${cbs}`, "exit"];
const [M100, M200] = [99992032, 199992208];
const policer = (vlan: number, meter: string) => `rate-limit input vlan-id ${vlan} ${meter}`;
const indented = (text: string) => text.replace(/^(?=.)/gm, "    ");

describe("with a profile that another router uses", () => {
  const GOLD = "policyMaps:\n  gold: { cir: 100Mbps, cbs: 1MB }";
  const ACME = `${GOLD}\nrateLimits:\n  acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }`;
  const own = (qos: string) => device("pe1", `profiles: [all]${qos && "\n"}${qos}`);
  const policy = (shared: string, qos: string) =>
    `version: 1\n${STATE}profiles:\n  all:\n${indented(shared)}\ndevices:\n${own(qos)}${device("pe2", "profiles: [all]")}`;

  test.each([
    [
      "an override is edited",
      GOLD,
      "policyMaps:\n  gold: { cir: 50Mbps } # why",
      gold(M200),
      "policyMaps:\n  gold: { cir: 200Mbps } # why",
    ],
    [
      "an override gains a key",
      GOLD,
      "policyMaps:\n  gold: { cbs: 2MB }",
      gold(M200, 2097152),
      "policyMaps:\n  gold: { cbs: 2MB, cir: 200Mbps }",
    ],
    [
      "an override that equals the profile goes, whatever its unit",
      GOLD,
      "policyMaps:\n  gold: { cir: 0.2Gbps }",
      gold(M100),
      "",
    ],
    [
      "its description stays",
      GOLD,
      "policyMaps:\n  gold: { cir: 200Mbps, description: trial }",
      gold(M100),
      "policyMaps:\n  gold: { description: trial }",
    ],
    ["what is gone becomes null", GOLD, "", ["no policy-map gold"], "policyMaps: { gold: null }"],
    [
      "a map with another label keeps its name",
      "policyMaps:\n  best: { name: gold, cir: 100Mbps, cbs: 1MB }",
      "",
      gold(M200, 2097152),
      "policyMaps:\n  best: { name: gold, cir: 200Mbps, cbs: 2MB }",
    ],
    [
      "a policy map needs no null for the rate",
      ACME,
      "",
      onPort("1/1", `no ${policer(100, `${M100} 8388608`)}`, policer(100, "policy-map gold")),
      "rateLimits:\n  acme: { policyMap: gold }",
    ],
    [
      "a table gets only the rows that differ",
      "rateLimitTables:\n  t: { port: 1/1, direction: input, burst: 1MB, vlans: { 100: 100Mbps, 200: 100Mbps, 201: 100Mbps } }",
      "",
      onPort(
        "1/1",
        ...[100, 200].map((vlan) => `no ${policer(vlan, `${M100} 8388608`)}`),
        policer(100, `${M200} 8388608`),
      ),
      "rateLimitTables:\n  t:\n    vlans:\n      100: 200Mbps\n      200: null",
    ],
    [
      "one port of a list gets an entry of its own",
      "portShapers:\n  up: { ports: [1/1-1/2], rate: 1Gbps }",
      "",
      onPort("1/2", "qos shaper 2000000000"),
      "portShapers:\n  up: { ports: [1/1] }\n  up-e1/2: { ports: [1/2], rate: 2Gbps }",
    ],
    [
      "a single section joins the device's own",
      "bufferPools: { bronze: 80 }",
      "bufferPools: { gold: 90 }",
      ["qos buffer-pool bronze 70"],
      "bufferPools: { gold: 90, bronze: 70 }",
    ],
  ])("%s", async (_, shared, before, lines, after) => {
    const lab = await applied(policy(shared, before));
    lab.byHand(lines);
    expect((await lab.pull()).left).toEqual([]);
    expect(lab.read()).toBe(policy(shared, after));
    expect(await lab.steps()).toEqual([]);
  });

  test("if the device has the label for another entry, the warning has what to write", async () => {
    const text = policy(GOLD, "policyMaps:\n  gold: { name: other, cir: 1Mbps, cbs: 1MB }");
    const lab = await applied(text);
    lab.byHand(gold(M200));
    const { left, diagnostics } = await lab.pull();
    expect(left).toMatchObject([{ code: "PULL_SHARED", write: "gold: { cir: 200Mbps, cbs: 1MB }" }]);
    expect(left[0].message).toContain('the profile "all", and with it pe2');
    expect(diagnostics.at(-1)).toMatchObject({ device: "pe1", line: 6, hint: expect.stringContaining("200Mbps") });
    expect(lab.read()).toBe(text);
  });
});

async function appliedFolder(files: Record<string, string>) {
  const folder = scratch({ ...files, "edge.cfg": edgeConfig });
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await apply(folder, { allowInterruption: true })).toMatchObject({ ok: true });
  return async (lines: string[]) => {
    new SimulatedRouter({ stateFile: join(folder, "pe1.json") }).configure(lines);
    const result = await pull(folder);
    return {
      ...result,
      files: Object.fromEntries(Object.keys(files).map((name) => [name, readFileSync(join(folder, name), "utf8")])),
      steps: (await plan(folder)).devices.flatMap(({ steps }) => steps),
      warning: result.diagnostics.find(({ code }) => code === "PULL_SERVICE"),
    };
  };
}

test("each value is edited in the file that decided it", async () => {
  const files = {
    "a.yaml": `version: 1\n${STATE}devices:\n${device("pe1", "profiles: [top]\nportShapers:\n  up: { ports: [1/1] }")}`,
    "b.yaml": "version: 1\ndevices:\n  pe1:\n    portShapers:\n      up: { rate: 1Gbps }\n",
    "c.yaml": "version: 1\ndefaults:\n  policyMaps:\n    gold: { cir: 1Mbps, cbs: 1MB }\n",
    "d.yaml": "version: 1\nprofiles:\n  top:\n    policyMaps:\n      gold: { cir: 100Mbps }\n",
  };
  const pullAfter = await appliedFolder(files);
  expect(await pullAfter([...gold(M200, 2097152), ...onPort("1/1", "qos shaper 2000000000")])).toMatchObject({
    steps: [],
    files: {
      "a.yaml": files["a.yaml"],
      "b.yaml": files["b.yaml"].replace("1Gbps", "2Gbps"),
      "c.yaml": files["c.yaml"].replace("1MB", "2MB"),
      "d.yaml": files["d.yaml"].replace("100Mbps", "200Mbps"),
    },
  });
});

test.each([
  ["stays if it gives the router's size", 1250000 * 2, "cbs: 100ms, cir: 200Mbps"],
  ["becomes a size if it does not", 1250000, "cbs: 1250000B, cir: 200Mbps"],
])("a burst that is a time %s", async (_, bytes, expected) => {
  const written = (values: string) => `\npolicyMaps:\n  gold: { ${values}, description: x }`;
  expect(await pulledInto(written("cbs: 100ms, cir: 100Mbps"), gold(M200, bytes))).toBe(written(expected));
});

describe("a service", () => {
  const [SMALL, BIG] = [`${M100} 10000000`, `${M200} 20000000`];
  const head = (more = "") => `version: 1\n${STATE}devices:
${device("pe1", "hqosPolicies:\n  tree: { ports: [1/3], spares: 3 }")}tariffs:
  small: { input: { rate: 100Mbps, burst: 100ms } }
  big: { input: { rate: 200Mbps, burst: 100ms } }
  q10: { hqos: { rate: 10Mbps } }
  q20: { hqos: { rate: 20Mbps } }\n${more}`;
  const inYaml = (keys = "tariff: small", more = "") => ({
    "p.yaml": `${head(more)}services:
  C1: { device: pe1, port: 1/1, vlan: 100, customer: Acme, ${keys} }
  C2: { device: pe1, port: 1/3, vlan: 200, tariff: q10 }\n`,
  });
  const inCsv = {
    "p.yaml": `${head()}serviceSources: [{ csv: b.csv }]\n`,
    "b.csv": "id,customer,device,port,vlan,tariff\nC1,Acme,pe1,1/1,100,small\n",
  };
  const gone = onPort("1/1", `no ${policer(100, SMALL)}`);
  const changedTo = (meter: string) => [...gone, ...onPort("1/1", policer(100, meter))];

  test.each([
    ["takes the tariff that the router has", changedTo(BIG), "tariff: small", "tariff: big"],
    ["does so for HQoS too", onPort("1/3", "hqos-map auto-spare1 shaper-rate 20000"), "tariff: q10", "tariff: q20"],
    ["goes if it is gone", gone, /^ {2}C1.*\n/m, ""],
  ])("in YAML %s", async (_, lines, from, to) => {
    const files = { "p.yaml": inYaml()["p.yaml"].replace(from, to) };
    expect(await (await appliedFolder(inYaml()))(lines)).toMatchObject({ files, steps: [], warning: undefined });
  });

  const TWIN = "  twin: { input: { rate: 200Mbps, burst: 20Mbit } }\n";
  const TEMPORARY = "tariff: big, temporaryTariff: small, temporaryUntil: 2999-01-01";

  test.each([
    ["a row", inCsv, changedTo(BIG), /tariff "big" has exactly.*Set tariff to "big" in its row on line 2 of .*b\.csv/],
    ["a row that is gone", inCsv, gone, /gone from the router.*remove its row on line 2/],
    ["values of no tariff", inYaml(), changedTo(`${M200} 1000000`), /vlan-id 100 199992208 1000000.*No tariff has/],
    ["values of two tariffs", inYaml(undefined, TWIN), changedTo(BIG), /tariffs "big", "twin" have/],
    ["a temporary tariff", inYaml(TEMPORARY), changedTo(BIG), /unlike the temporary tariff "small"/],
    ["one that may be unlimited now", inYaml(undefined, "  free: {}\n"), gone, /set its tariff to "free"/],
  ])("is only named for %s", async (_, files, lines, text) => {
    const result = await (await appliedFolder(files))(lines);
    expect(result).toMatchObject({ ok: true, files, warning: { subject: 'Service "C1" of "Acme"' } });
    expect(`${result.warning?.message} ${result.warning?.hint}`).toMatch(text);
  });

  test("without a state, a temporary tariff that is over does not become the service's own", async () => {
    const { "p.yaml": text } = inYaml("tariff: small, temporaryTariff: big, temporaryUntil: 2020-01-01");
    const result = await (await appliedFolder({ "p.yaml": text.replace(STATE, "") }))(changedTo(BIG));
    expect(result).toMatchObject({
      edits: [],
      devices: [{ left: [], pending: ["input policer for VLAN 100 on 1/1"] }],
    });
  });
});
