import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { plansAsMarkdown } from "../../../cli/output/plan-markdown.js";
import { plansAsText } from "../../../cli/output/plan-text.js";
import { groupDiagnostics } from "../../../cli/output/repeats.js";
import { apply, history, loadPlan, plan, render, rollback, validate } from "../../../provider/engine.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { scratch, writeFiles } from "../../support/scratch.js";
import { codesOf } from "./state/support.js";

const meter = (rate: string) => ({ rate, burst: "50ms" });
const TARIFFS = {
  bronze: { input: meter("10Mbps") },
  gold: { input: meter("100Mbps"), output: meter("100Mbps") },
  queued: { hqos: { rate: "200Mbps" } },
  shared: { input: { policyMap: "silver" } },
};
const HEADER = "id,device,port,vlan,tariff,customer,status,temporaryTariff,temporaryUntil";

const row = (number: number, changes: object = {}) => ({
  id: `C${number}`,
  device: `pe${(number % 3) + 1}`,
  port: "1/1",
  vlan: 100 + number,
  tariff: "gold",
  customer: `Firm ${number}`,
  status: "active",
  ...changes,
});
const rows = (count: number, changes: object = {}) => Array.from({ length: count }, (_, index) => row(index, changes));

/** Three simulated routers, and a billing export for them. */
function carrier(head: object = { state: { folder: ".netiron" } }, device: object = {}) {
  const folder = scratch();
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  const names = ["pe1", "pe2", "pe3"];
  const write = (services: object[], { tariffs = {}, cir = "50Mbps" } = {}) => {
    const policyMaps = { silver: { cir, cbs: "50ms" } };
    const devices = names.map((name) => [
      name,
      { platform: "mlx", simulator: { stateFile: `${name}.json` }, policyMaps, ...device },
    ]);
    const lines = services.map((service) => HEADER.split(",").map((key) => service[key] ?? ""));
    writeFiles(folder, {
      "billing.csv": [HEADER, ...lines, ""].join("\n"),
      "p.yaml": stringify({
        version: 1,
        ...head,
        devices: Object.fromEntries(devices),
        tariffs: { ...TARIFFS, ...tariffs },
        serviceSources: [{ csv: "billing.csv", where: { status: "active" } }],
      }),
    });
    return join(folder, "p.yaml");
  };
  const applied = async (...args: Parameters<typeof write>) => {
    const result = await apply(write(...args));
    expect(codesOf(result)).toEqual([]);
    return result;
  };
  const config = (name: string) => new SimulatedRouter({ stateFile: join(folder, `${name}.json`) }).startupConfig();
  return { folder, write, applied, config, configs: () => names.map(config) };
}

const yaml = (policy: object) =>
  join(
    scratch({
      "p.yaml": stringify({ version: 1, devices: { pe1: { platform: "mlx" } }, tariffs: TARIFFS, ...policy }),
    }),
    "p.yaml",
  );
const acme = { device: "pe1", port: "1/1", vlan: 100, tariff: "gold", customer: "Acme" };
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");
const linesOf = async (policy: object) =>
  (await render(yaml(policy))).devices[0].configuration.map((line) => line.trim());
const textOf = ({ devices }, verbosity = "normal") => plansAsText(devices, { verbosity, showsUndo: false });

describe("a service", () => {
  test("compiles to its tariff's policers, and its id reaches no router", async () => {
    const services = { 'a "b"; reload': acme, whole: { ...acme, port: "1/2", vlan: undefined, tariff: "bronze" } };
    expect(await linesOf({ services })).toEqual([
      "interface ethernet 1/1",
      "rate-limit input vlan-id 100 99992032 5000000",
      "rate-limit output vlan-id 100 99992032 5000000",
      "interface ethernet 1/2",
      "rate-limit input 9992688 500000",
    ]);
  });

  test("may name its device and its tariff in another case", async () => {
    const shouted = { C1: { ...acme, device: "PE1", tariff: "Gold" } };
    expect(await linesOf({ services: shouted })).toEqual(await linesOf({ services: { C1: acme } }));
  });

  test.each([
    [{ tariff: "glod" }, "UNKNOWN_TARIFF", /There is no tariff "glod".*Did you mean "gold"/],
    [{ device: "pe99x" }, "UNKNOWN_DEVICE", /There is no device "pe99x"/],
    [
      { vlan: 100, tariff: "bronze" },
      "DUPLICATE_SERVICE",
      /VLAN 100 .* belongs to Service "C1" of "Acme" \(.*line \d+/,
    ],
    [{ vlan: undefined }, "DUPLICATE_SERVICE", /no VLAN, and so takes the whole/],
    [{ port: "1/2-1/3" }, "INVALID_PORT", /on one port/],
    [{ port: "1/2", innerVlan: 5 }, "CONFLICTING_KEYS", /can match only a whole VLAN/],
    [{ temporaryTariff: "bronze" }, "MISSING_KEY", /temporaryUntil is missing/],
    [{ temporaryTariff: "bronze", temporaryUntil: "2027-02-30" }, "INVALID_VALUE", /"2027-02-30"/],
    [{ temporaryTariff: "bronze", temporaryUntil: "2027-02-03 18:00" }, "INVALID_VALUE", /offset/],
    [{ temporaryTariff: "none", temporaryUntil: "2020-01-01" }, "UNKNOWN_TARIFF", /"none"/],
  ])("with %j is refused, by its name and at its line", async (changes, code, text) => {
    const services = { C1: acme, C2: { ...acme, vlan: 200, customer: "Globex", ...changes } };
    const errors = errorsOf(await validate(yaml({ services })));
    expect(errors).toMatchObject([{ code, subject: 'Service "C2" of "Globex"', line: expect.any(Number) }]);
    expect(`${errors[0].message} ${errors[0].hint}`).toMatch(text);
  });

  test("a repeated id names both rows, and a mistake in every row is told once", async () => {
    const { write } = carrier();
    expect(errorsOf(await validate(write([row(1), row(2, { id: "C1" })])))).toMatchObject([
      { code: "DUPLICATE_SERVICE", line: 3, message: expect.stringMatching(/"C1" is also in .*billing.csv, line 2/) },
    ]);
    expect(errorsOf(await validate(write(rows(300, { tariff: "platinum" }))))).toMatchObject([
      { code: "UNKNOWN_TARIFF", line: 2, message: expect.stringContaining("299 more services") },
    ]);
  });

  test("a mistake in a tariff is told at the tariff's line, once", async () => {
    const { write } = carrier();
    const unsold = await validate(write(rows(3), { tariffs: { unsold: { input: { rate: "1Mbps" } } } }));
    expect(errorsOf(unsold)).toMatchObject([{ code: "MISSING_KEY", subject: 'Tariff "unsold"' }]);

    const file = write(rows(30), { tariffs: { gold: { input: { rate: "1kbps", burst: "1MB" } } } });
    const errors = errorsOf(await validate(file));
    expect(errors).toHaveLength(30);
    expect(readFileSync(file, "utf8").split("\n")[errors[0].line - 1]).toContain("rate: 1kbps");
    expect(groupDiagnostics(errors)).toHaveLength(1);
  });
});

describe("a burst as a time", () => {
  const device = (qos: object) => ({ devices: { pe1: { platform: "mlx", ...qos } } });
  const place = { port: "1/1", direction: "input" };

  test.each([
    [{ rateLimits: { a: { ...place, rate: "80Mbps", burst: "0.05s" } } }, /^rate-limit input \d+ 4000000$/],
    [{ rateLimitTables: { a: { ...place, burst: "500 us", vlans: { 5: "800Mbps" } } } }, /vlan-id 5 \d+ 400000$/],
    [{ policyMaps: { a: { cir: "80Mbps", cbs: "50ms", eir: "8Mbps", ebs: "50ms" } } }, /cbs 500000 eir \d+ ebs 50000$/],
    [{ hqosTemplates: { a: { level: "queue", rate: "100Mbps", burst: "5ms" } } }, /^shaper-burst-size 62$/],
  ])("is what the rate sends in it: %j", async (qos, line) => {
    expect(await linesOf(device(qos))).toContainEqual(expect.stringMatching(line));
  });

  test("needs a rate, and is no size elsewhere", async () => {
    const qos = {
      hqosTemplates: { a: { level: "queue", burst: "5ms" } },
      wredProfiles: { a: { queueType: 0, maxQueueSize: "5ms" } },
    };
    expect(codesOf(await validate(yaml(device(qos)))).sort()).toEqual(["INVALID_UNIT", "MISSING_KEY"]);
  });
});

describe("a plan", () => {
  test("tells a tariff change for 300 customers in one line", async () => {
    const { write, applied } = carrier();
    await applied(rows(300));
    const planned = await plan(write(rows(300), { tariffs: { gold: { ...TARIFFS.gold, input: meter("200Mbps") } } }));
    const line = 'change 300 services on 3 routers: tariff "gold", input 100 Mbit/s to 200 Mbit/s';
    const text = textOf(planned);
    expect(text.slice(text.indexOf("Services:"))).toEqual(["Services:", `  ${line}`, ""]);
    expect(text.filter((each) => /^ {2}change input policer/.test(each))).toEqual([]);
    expect(plansAsMarkdown(planned.devices, [], "normal")[0]).toContain(line);
    expect(textOf(planned, "verbose").filter((each) => /^ {2}change input policer/.test(each))).toHaveLength(300);
  });

  test("counts the services that change through a policy map", async () => {
    const { write, applied } = carrier();
    const services = rows(12, { tariff: "shared" });
    await applied(services);
    const planned = await plan(write(services, { cir: "60Mbps" }));
    expect(textOf(planned)).toContain(
      '  change 12 services on 3 routers: tariff "shared", input 50 Mbit/s to 60 Mbit/s',
    );
    expect(planned.devices[0].effects[0].message).toContain('(Service "C0" of "Firm 0")');
  });

  test("names who is added, moved, ceased and replaced, and so does the history", async () => {
    const { write, applied } = carrier();
    await applied(rows(6));
    const next = [
      row(0, { device: "pe2" }),
      row(1, { port: "1/2" }),
      row(2, { status: "ceased" }),
      row(9, { device: "pe3", vlan: 102, tariff: "bronze" }),
      ...rows(6).slice(3),
    ];
    const text = textOf(await plan(write(next)));
    expect(text.slice(text.indexOf("Services:") + 1, -1).map((line) => line.trim().split(":")[0])).toEqual([
      'move Service "C0" of "Firm 0" from pe1, VLAN 100 on 1/1, to pe2, VLAN 100 on 1/1',
      'move Service "C1" of "Firm 1" on pe2, from VLAN 101 on 1/1 to VLAN 101 on 1/2',
      'add Service "C9" of "Firm 9" on pe3, VLAN 102 on 1/1',
      'cease Service "C2" of "Firm 2" on pe3, VLAN 102 on 1/1',
    ]);
    expect(codesOf(await applied(next), "info")).toContain("MOVE_ORDER");
    const { runs } = await history(write(next), { object: "firm 0" });
    const actions = runs[0].devices.map(({ name, objects }) => `${name} ${objects[0].action} ${objects[0].entry}`);
    expect(actions.sort()).toEqual(['pe1 remove Service "C0" of "Firm 0"', 'pe2 add Service "C0" of "Firm 0"']);
  });

  test.each([
    ["on its port", { vlan: 999 }],
    ["on its VLAN elsewhere", { port: "1/2" }],
    ["in its place", {}],
  ])("sees no rate cut where a fast customer goes and a slow one comes %s", async (_, place) => {
    const { write, applied } = carrier({ state: { folder: ".netiron" }, guards: {} });
    await applied(rows(6));
    const slow = row(0, { tariff: "bronze", ...place });
    expect(codesOf(await apply(write([slow, ...rows(6).slice(1)])))).toEqual(["RATE_CUT"]);
    const { devices } = await applied([{ ...slow, id: "C9" }, ...rows(6).slice(1)]);
    expect(devices[0].shown.risks.cutPercent).toBe(0);
  });

  test("says that a ceased customer loses its policer, though another comes to the port", async () => {
    const { write, applied } = carrier();
    await applied([row(0)]);
    const { devices } = await plan(write([row(3)]));
    expect(plansAsMarkdown(devices, [], "normal")[0]).toContain("leaves traffic without its policer");
  });

  test("names services in spares, and orders their moves between routers", async () => {
    const hqosPolicies = { access: { ports: ["1/1"], rate: "300Mbps", spares: 4 } };
    const { write, applied, config } = carrier(undefined, { hqosPolicies });
    const queued = (number: number, changes = {}) => row(number, { tariff: "queued", ...changes });
    await applied([queued(0), queued(1)]);

    const planned = await plan(write([queued(0, { device: "pe2" }), queued(1)]));
    expect(textOf(planned)).toContain(
      '  move Service "C0" of "Firm 0" from pe1, VLAN 100 on 1/1, to pe2, VLAN 100 on 1/1: tariff "queued", HQoS 200 Mbit/s',
    );
    expect(planned.devices[1].steps).toMatchObject([{ entry: 'Service "C0" of "Firm 0"' }]);
    expect(planned.devices[1].effects.map(({ message }) => message)).toContain(
      'VLAN 101 (Service "C1" of "Firm 1") on 1/1: guaranteed 200 to 150 Mbit/s',
    );

    const order: string[] = [];
    await apply(planned, { onEvent: (event) => event.type === "applying" && order.push(event.device) });
    expect(order).toEqual(["pe2", "pe1"]);

    // Each router would give the newcomer the spare of the one who leaves.
    await applied([queued(0), queued(1, { device: "pe2" }), queued(2)]);
    await applied([queued(0, { device: "pe3" }), queued(1), queued(2, { device: "pe1" })]);
    expect(["pe1", "pe3"].map((name) => config(name).match(/match vlan \d+/g))).toEqual([
      ["match vlan 102"],
      ["match vlan 100"],
    ]);
  });

  test("sends nothing for a new id or customer name", async () => {
    const { applied } = carrier();
    await applied(rows(6));
    const renamed = rows(6).map((each) => ({ ...each, id: `new-${each.id}`, customer: "Merged" }));
    expect((await applied(renamed)).devices.flatMap(({ commands }) => commands)).toEqual([]);
  });
});

describe("a temporary tariff", () => {
  const at = (time: string) => {
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(time) });
    onTestFinished(() => void vi.useRealTimers());
  };
  const boosted = (temporaryUntil: string) => [row(0, { tariff: "bronze", temporaryTariff: "gold", temporaryUntil })];

  test.each([
    ["2027-01-31", "2027-01-31T23:59:59Z", "2027-02-01T00:00:00Z"],
    ["2027-01-31T18:00+01:00", "2027-01-31T16:59:59Z", "2027-01-31T17:00:00Z"],
  ])("until %s is taken back at its end, with no override", async (until, before, after) => {
    const { applied, config } = carrier({ state: { folder: ".netiron" }, guards: {} });
    at(before);
    expect((await applied(boosted(until))).devices[0].services).toMatchObject([{ tariff: "gold", until }]);
    expect(config("pe1")).toContain("rate-limit output vlan-id 100 99992032");
    at(after);
    expect(textOf(await applied(boosted(until))).join("\n")).toContain(
      'back to tariff "bronze", since the temporary "gold" has ended',
    );
    expect(config("pe1").match(/rate-limit.*/g)).toEqual(["rate-limit input vlan-id 100 9992688 500000"]);
  });

  test("that is long over excuses no later cut", async () => {
    const { applied, write } = carrier({ state: { folder: ".netiron" }, guards: {} });
    await applied(boosted("2020-01-31"));
    const slip = write(boosted("2020-01-31"), { tariffs: { bronze: { input: { rate: "10kbps", burst: "64KB" } } } });
    expect(errorsOf(await apply(slip))).toMatchObject([{ code: "RATE_CUT", subject: 'Service "C0" of "Firm 0"' }]);
  });
});

describe("an export that is cut between two rows", () => {
  test("ceases nobody, though each router would lose only one", async () => {
    const { applied, write, configs } = carrier();
    await applied(rows(30));
    const [before, file] = [configs(), write(rows(27))];
    expect(codesOf(await plan(file), "warning")).toContain("SERVICES_VANISHED");
    for (const options of [{}, { devices: ["pe1"] }, { skipUnreachable: true }, { allowMassRemoval: ["pe1"] }]) {
      const errors = errorsOf(await apply(file, options));
      expect(errors).toMatchObject([{ code: "SERVICES_VANISHED", message: expect.stringMatching(/^3 .*"Firm 29"/) }]);
    }
    expect(configs()).toEqual(before);

    expect((await apply(file, { allowMassRemoval: true })).ok).toBe(true);
    expect(configs().join()).not.toContain("vlan-id 129");
    expect((await rollback(file)).ok).toBe(true);
    expect(configs().join()).toContain("vlan-id 129");
  });

  test("is refused from a plan file too", async () => {
    const { applied, write, folder } = carrier();
    await applied(rows(30));
    const out = join(folder, "plan.json");
    await plan(write(rows(27)), { out, devices: ["pe1"] });
    expect(codesOf(await apply(await loadPlan(out)))).toEqual(["SERVICES_VANISHED"]);
    await plan(write(rows(29)), { out, devices: ["pe3"] });
    expect((await apply(await loadPlan(out))).devices).toMatchObject([{ status: "applied" }]);
  });

  test.each(["", "actve"])("has its like in the status %j", async (status) => {
    const { applied, write } = carrier();
    await applied(rows(30));
    const emptied = [...rows(27), ...rows(30, { status }).slice(27)];
    expect(codesOf(await apply(write(emptied)))).toEqual(["SERVICES_VANISHED"]);
  });

  test("is refused with prune and no state", async () => {
    const { applied, write } = carrier({}, { prune: true });
    await applied(rows(30));
    expect(codesOf(await apply(write(rows(27))))).toEqual(["SERVICES_VANISHED"]);
    await applied(rows(29));
  });

  test("differs from one deleted row, from rows that say ceased, and from what the limit allows", async () => {
    const { applied, configs } = carrier();
    await applied(rows(30));
    await applied(rows(29));
    await applied([...rows(24), ...rows(29, { status: "ceased" }).slice(24)]);
    expect(
      configs()
        .join()
        .match(/input vlan-id/g),
    ).toHaveLength(24);

    const lenient = carrier({ state: { folder: ".netiron" }, guards: { maxVanishedServices: 3 } });
    await lenient.applied(rows(30));
    await lenient.applied(rows(27));
    expect(codesOf(await apply(lenient.write(rows(23))))).toEqual(["SERVICES_VANISHED"]);
  });
});
