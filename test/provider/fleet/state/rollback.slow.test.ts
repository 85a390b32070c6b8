import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { apply, drift, history, rollback } from "../../../../provider/engine.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { namedSpellings } from "../../../../simulator/spelling/named.js";
import { asCer, during, edgeConfig, startLab } from "../../../support/lab.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { anyProfile } from "../../plan/arbitraries/index.js";
import { ACME, codesOf, customer, FOREIGN, GLOBEX, network, onPort } from "./support.js";

const acme = (rate?: string) => ({ rateLimits: { acme: customer(100, rate) } });
const both = { rateLimits: { acme: customer(100), globex: customer(200) } };

describe.each([
  ["with state", { state: { folder: ".netiron" } }],
  ["without state", {}],
])("rollback %s", (_, head) => {
  test("takes the last run back on all its routers, and says that the policy is ahead", async () => {
    const { file, applied, texts } = await network(2, head);
    await applied([acme(), acme()]);
    const before = texts();
    await applied([acme("90Mbps"), both], { message: "Upgrade" });
    const result = await rollback(file);
    expect([result.ok, codesOf(result, "warning"), texts()]).toEqual([true, ["POLICY_AHEAD", "POLICY_AHEAD"], before]);
    expect((await history(file)).runs).toMatchObject([
      { command: "rollback", takesBack: "2" },
      { message: "Upgrade" },
      { id: "1" },
    ]);
    expect((await apply(file)).ok).toBe(true);
  });

  test("takes an earlier run back beside a later one, unless that is in the way", async () => {
    const { router, file, applied } = await network(1, head);
    await applied([acme()]);
    await applied([both]);
    await applied([{ rateLimits: { ...both.rateLimits, acme: customer(100, "90Mbps") } }]);
    const refused = await during(router, () => rollback(file, { run: "1" }));
    expect([refused.typed, refused.diagnostics]).toMatchObject([
      [],
      [{ code: "LATER_CHANGE", hint: expect.stringContaining("Run 3") }],
    ]);
    expect((await rollback(file, { run: "2" })).devices[0].commands).toEqual(onPort(`no ${GLOBEX}`));
    await expect(rollback(file, { run: "9" })).rejects.toMatchObject({ code: "UNKNOWN_RUN" });
  });

  test("sends nothing anywhere if one router was changed by hand since", async () => {
    const { routers, file, applied, texts } = await network(2, head);
    await applied([acme(), acme()]);
    routers[1].configure(onPort(`no ${ACME}`, "rate-limit input vlan-id 100 199992208 8388608"));
    const before = texts();
    expect([codesOf(await rollback(file)), texts()]).toEqual([["LATER_CHANGE"], before]);
    expect((await rollback(file, { devices: ["pe1"] })).ok).toBe(true);
    expect(routers[0].runningConfig()).not.toContain(ACME);
  });

  test("keeps a policy map that someone has come to use", async () => {
    const { router, file, applied } = await network(1, head);
    await applied([{ policyMaps: { gold: { cir: "10Mbps", cbs: "1MB" } } }]);
    router.configure(onPort("rate-limit output policy-map gold"));
    expect(codesOf(await rollback(file))).toEqual(["LATER_CHANGE"]);
  });

  test("after a run that failed, leaves the good run before it alone", async () => {
    const { router, file, write, applied, texts } = await network(1, head);
    await applied([acme()]);
    const before = texts();
    write(both);
    router.fault = (line) => (line === GLOBEX ? "refuse" : undefined);
    expect((await apply(file)).ok).toBe(false);
    expect([(await rollback(file)).devices, texts()]).toEqual([[], before]);
  });
});

test("rollback gives a policer that the run took over back to its owner", async () => {
  const { router, file, write, applied } = await network();
  router.configure(onPort(ACME));
  await applied([acme("90Mbps")]);
  write({});
  expect(codesOf(await rollback(file), "warning")).not.toContain("POLICY_AHEAD");
  await applied([{}]);
  expect(router.runningConfig()).toContain(ACME);
});

test("rollback puts a ceased ACL policer back in its place among others'", async () => {
  const { router, file, applied, texts } = await network();
  const theirs = (acl: number) => onPort(`rate-limit input access-group ${acl} 8144000 8000000`);
  router.configure(theirs(10));
  await applied([{ rateLimits: { a: { port: "1/1", direction: "input", acl: 20, rate: "100Mbps", burst: "1MB" } } }]);
  router.configure(theirs(30));
  const [[before]] = texts();
  await applied([{}]);
  expect(codesOf(await rollback(file))).toEqual([]);
  expect(router.runningConfig()).toBe(before);
});

test("without state, another policy's runs on this machine are not this one's", async () => {
  const { file, applied, labs } = await network(2, {});
  await applied([acme(), {}]);
  const other = join(scratch({ "p.yaml": stringify({ version: 1, devices: { pe1: labs[1].device } }) }), "p.yaml");
  expect([(await history(file)).runs.length, (await history(other)).runs.length]).toEqual([1, 0]);
  await expect(rollback(other)).rejects.toMatchObject({ code: "UNKNOWN_RUN" });
});

test("without state, rollback keeps to its own policy's runs, and to the address that a run had", async () => {
  const { file, applied, labs, routers, writeDevices } = await network(2, {});
  await applied([acme(), {}]);
  const theirs = { version: 1, devices: { edge: { ...labs[0].device, rateLimits: { globex: customer(200) } } } };
  await apply(join(scratch({ "p.yaml": stringify(theirs) }), "p.yaml"));
  writeDevices({ pe1: { ...labs[0].device, ...acme() } });
  const target = `ssh://127.0.0.1:${labs[1].port}`;
  await apply(file, { target });
  await expect(rollback(file)).rejects.toMatchObject({ code: "UNKNOWN_DEVICE" });
  expect([(await rollback(file, { target })).ok, routers[1].runningConfig()]).toEqual([true, labs[1].first]);
  expect((await rollback(file, { run: "1" })).devices[0].commands).toEqual(onPort(`no ${ACME}`));
  await apply(
    join(scratch({ "p.yaml": stringify({ ...theirs, devices: { edge: { ...labs[0].device, ...both } } }) }), "p.yaml"),
  );
  await rollback(file);
  expect(routers[0].runningConfig()).toContain(ACME);
});

test("on a router with a dialect, a shaper is ceased and comes back", async () => {
  const { file, folder, writeDevices } = await network();
  const { router, device } = await startLab({ spellings: namedSpellings["shaper-rate-only"] });
  const theirs = "qos shaper priority {priority} rate {rate}";
  const spellings = [{ ours: "qos shaper priority {priority} {rate}", prints: theirs, takes: theirs }];
  writeFiles(folder, { "mlx.yaml": stringify({ version: 1, spellings }) });
  const applied = async (profile: object) => {
    writeDevices({ pe1: { ...device, dialect: "mlx.yaml", ...profile } });
    expect(codesOf(await apply(file))).toEqual([]);
    return router.startupConfig();
  };
  const shaped = await applied({ portShapers: { voice: { ports: ["1/1"], priorities: { 7: "5Mbps" } } } });
  expect([shaped, await applied({})]).toEqual([
    expect.stringContaining("priority 7 rate"),
    expect.not.stringContaining("shaper"),
  ]);
  expect([(await rollback(file)).ok, router.startupConfig()]).toEqual([true, shaped]);
});

describe("rollback to a backup", () => {
  async function backedUp(head?: object) {
    const setup = await network(1, head);
    await setup.applied([acme()]);
    const backup = setup.router.runningConfig();
    writeFiles(setup.folder, { "backup.cfg": backup });
    await setup.applied([{ rateLimits: { acme: customer(100, "90Mbps"), globex: customer(200) } }]);
    setup.router.configure(onPort(FOREIGN));
    return { ...setup, backup, to: join(setup.folder, "backup.cfg") };
  }

  test("restores all QoS without state", async () => {
    const { router, file, backup, to } = await backedUp({});
    expect((await rollback(file, { to })).ok).toBe(true);
    expect(router.startupConfig()).toBe(backup);
  });

  test("leaves what others have added since, unless it prunes, and the rest stays ours", async () => {
    const { router, file, backup, to, applied, labs } = await backedUp();
    expect((await rollback(file, { to })).devices[0].unmanaged).toEqual(["output policer on 1/1"]);
    await rollback(file, { to, prune: true });
    expect(router.runningConfig()).toBe(backup);
    await applied([{}]);
    expect(router.runningConfig()).toBe(labs[0].first);
  });

  test("leaves what others have changed since, and warns of theirs that comes back", async () => {
    const { router, file, folder, to } = await backedUp();
    writeFiles(folder, { "backup.cfg": router.runningConfig() });
    const changed = "rate-limit output 9772800 8000000";
    router.configure(onPort(`no ${FOREIGN}`, changed));
    const left = await during(router, () => rollback(file, { to }));
    expect([left.typed, codesOf(left, "warning")]).toEqual([[], ["NOT_OURS"]]);
    router.configure(onPort(`no ${changed}`));
    expect(codesOf(await rollback(file, { to }), "warning")).toContain("NOT_OURS");
    expect(router.runningConfig()).toContain(FOREIGN);
  });

  test("does not remove a policer whose line in the backup cannot be read", async () => {
    const { router, file, folder, to } = await backedUp();
    writeFiles(folder, { "backup.cfg": router.runningConfig().replace(GLOBEX, `${GLOBEX} colour-aware`) });
    const result = await during(router, () => rollback(file, { to }));
    expect([result.typed, codesOf(result, "warning")]).toEqual([[], ["UNMANAGED_LINE"]]);
  });

  test("stops at a hand change of ours, and a ceased customer comes back as ours", async () => {
    const { router, file, to, applied } = await backedUp();
    await applied([{ rateLimits: { globex: customer(200) } }]);
    router.configure(onPort(`no ${GLOBEX}`, "rate-limit input vlan-id 200 199992208 8388608"));
    expect(codesOf(await rollback(file, { to }))).toEqual(["HAND_CHANGE"]);
    await rollback(file, { to, overwriteHandChanges: ["pe1"] });
    expect((await history(file)).runs[0].overrides).toEqual(["--overwrite-hand-changes=pe1"]);
    expect((await applied([{}])).devices[0].commands).toEqual(onPort(`no ${ACME}`));
  });

  test.each([
    ["of another router", (text: string) => text.replace("hostname pe1", "hostname pe7")],
    ["cut short", (text: string) => text.slice(text.indexOf("ver "), text.indexOf("interface ethernet 1/1"))],
  ])("refuses one that is %s", async (_, spoil) => {
    const { router, file, folder, backup, to } = await backedUp();
    writeFiles(folder, { "backup.cfg": spoil(backup) });
    const refused = await during(router, () => rollback(file, { to }));
    expect([refused.typed, codesOf(refused)]).toEqual([[], ["WRONG_BACKUP"]]);
  });
});

test.each([
  { platform: "mlx", config: edgeConfig },
  { platform: "cer", config: asCer(edgeConfig) },
] as const)("on $platform, the state follows every resource type there and back", async ({ platform, config }) => {
  const profile = anyProfile(platform === "cer");
  const options = { allowMassRemoval: true, allowInterruption: true };
  await network();
  await fc.assert(
    fc.asyncProperty(profile, profile, async (a, b) => {
      const folder = scratch({ "start.cfg": config });
      const file = join(folder, "p.yaml");
      const router = new SimulatedRouter({ config, platform, stateFile: join(folder, "router.json") });
      const applied = async (wanted: object) => {
        const devices = { pe1: { simulator: { platform, stateFile: "router.json", config: "start.cfg" }, ...wanted } };
        writeFiles(folder, { "p.yaml": stringify({ version: 1, state: { folder: "state" }, devices }) });
        const result = await apply(file, options);
        expect(codesOf(result)).toEqual([]);
        expect((await drift(file, { prune: true })).drifted).toEqual([]);
        return { text: router.runningConfig(), hasChanged: result.devices[0].status === "applied" };
      };
      const blank = router.runningConfig();
      const atA = await applied(a);
      fc.pre((await applied(b)).hasChanged);
      expect((await rollback(file, options)).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      expect(router.runningConfig()).toBe(atA.text);
      expect((await applied({})).text).toBe(blank);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 6), endOnFailure: true },
  );
});
