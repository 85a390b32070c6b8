import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { apply, drift, forget, history, plan, pull, rollback, unlock, validate } from "../../../../provider/engine.js";
import { during, login, startLab } from "../../../support/lab.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { ACME, codesOf, customer, FOREIGN, GLOBEX, network, onPort, textsUnder } from "./support.js";

const acme = { rateLimits: { acme: customer(100) } };
const both = { rateLimits: { acme: customer(100), globex: customer(200) } };
const voice = (ports: string[]) => ({
  decodeMaps: { voice: { field: "dscp", ports, entries: [{ match: ["ef"], priority: 7 }] } },
});

describe("with state, a plan", () => {
  test("removes a ceased customer, and leaves another team's policer", async () => {
    const { router, file, write, applied } = await network();
    router.configure(onPort(FOREIGN));
    await applied([both]);
    write(acme);
    expect(await drift(file)).toMatchObject({ drifted: ["pe1"], devices: [{ unmanaged: ["output policer on 1/1"] }] });
    expect((await during(router, () => apply(file))).typed.filter((line) => line.includes("rate-limit"))).toEqual([
      `no ${GLOBEX}`,
    ]);
    expect(router.startupConfig()).toContain(FOREIGN);
    await applied([acme], { prune: true });
    expect(router.runningConfig()).not.toContain(FOREIGN);
  });

  test("follows a moved port, and sends nothing for a renamed entry", async () => {
    const { router, applied } = await network();
    await applied([acme]);
    const renamed = await during(router, () => applied([{ rateLimits: { initech: customer(100) } }]));
    expect(renamed.typed).toEqual([]);
    const { devices } = await applied([{ rateLimits: { initech: customer(100, "100Mbps", "1/3") } }]);
    expect(devices[0].commands).toEqual([...onPort(`no ${ACME}`), "interface ethernet 1/3", ACME, "exit"]);
  });

  test("takes what the router has already as ours, without a line or a question", async () => {
    const { router, file, applied, state } = await network();
    router.configure(onPort(ACME));
    const first = await during(router, () => applied([acme], { confirm: () => false }));
    expect([first.typed, first.run]).toEqual([[], "1"]);
    const stored = textsUnder(state);
    expect((await apply(file)).run).toBeUndefined();
    expect(textsUnder(state)).toEqual(stored);
    await applied([{}]);
    expect(router.runningConfig()).not.toContain(ACME);
  });

  test("says what it takes over, and whose policer it removes", async () => {
    const { router, file, write, applied } = await network();
    router.configure(onPort(ACME, "rate-limit input vlan-id 200 8144000 8000000"));
    const first = await applied([both]);
    expect([codesOf(first, "warning"), codesOf(first, "info")]).toEqual([
      ["UNSAVED_CHANGES", "NOT_OURS"],
      expect.arrayContaining(["ADOPTED"]),
    ]);
    write(acme);
    expect(await plan(file)).toMatchObject({ devices: [{ steps: [{ entry: 'RateLimit "globex"' }] }] });
    expect(codesOf(await forget(file, { devices: ["pe1"] }), "warning")).toEqual(["STILL_IN_POLICY"]);
    expect((await apply(file)).devices[0].commands).toEqual([]);
  });

  test("refuses another router's backup in place of this one", async () => {
    const { router, file, folder, applied } = await network();
    await applied([acme]);
    writeFiles(folder, { "pe7.cfg": router.runningConfig().replace("hostname pe1", "hostname pe7") });
    expect(codesOf(await pull(file, { running: join(folder, "pe7.cfg") }))).toEqual(["WRONG_BACKUP"]);
  });

  test("leaves another team's binding to our map, and removes the map once it is free", async () => {
    const { router, applied, labs } = await network();
    const theirs = "qos dscp decode-policy voice";
    await applied([voice(["1/1"])]);
    router.configure(["interface ethernet 1/3", theirs]);
    expect((await applied([voice(["1/1"])])).devices[0].commands).toEqual([]);
    expect(codesOf(await applied([{}]), "warning")).toContain("OBJECT_IN_USE");
    expect(router.runningConfig().split(theirs)).toHaveLength(2);
    router.configure(["interface ethernet 1/3", `no ${theirs}`]);
    await applied([{}]);
    expect(router.runningConfig()).toBe(labs[0].first);
  });

  test("tells the policy's changes from drift", async () => {
    const { router, file, write, applied } = await network();
    await applied([{ rateLimits: { ...both.rateLimits, port: { ...customer(100, "100Mbps", "1/3") } } }]);
    router.configure([...onPort(`no ${ACME}`, `no ${GLOBEX}`)]);
    write({
      rateLimits: { acme: customer(100), globex: customer(200, "90Mbps"), port: customer(100, "90Mbps", "1/3") },
    });
    const { devices } = await plan(file);
    expect(devices[0].steps.map(({ cause }) => cause)).toEqual(["drift", "both", "policy"]);
  });

  test.each([
    ["changed", acme, onPort(`no ${ACME}`, "rate-limit input vlan-id 100 199992208 8388608")],
    ["removed", acme, onPort(`no ${ACME}`)],
    ["changed, and ceased in the policy", {}, onPort(`no ${ACME}`, "rate-limit input vlan-id 100 199992208 8388608")],
  ])("refuses to touch a policer that was %s by hand, until it is told to", async (_, profile, lines) => {
    const { router, file, write, applied, state } = await network();
    await applied([acme]);
    router.configure(lines);
    write(profile);
    const stored = textsUnder(state);
    const refused = await during(router, () => apply(file));
    expect([refused.typed, codesOf(refused), textsUnder(state)]).toEqual([[], ["HAND_CHANGE"], stored]);
    await applied([profile], { overwriteHandChanges: true });
    expect((await drift(file)).drifted).toEqual([]);
  });

  test("sees a hand change in the order of ACL policers, and of a setting that was at its default", async () => {
    const acl = (id: number) => ({ port: "1/1", direction: "input", acl: id, rate: "100Mbps", burst: "1MB" });
    const { router, file, applied } = await network();
    await applied([
      { rateLimits: { a: acl(10), b: acl(20) }, portClassifications: { p: { ports: ["1/3"], priority: 0 } } },
    ]);
    const first = "rate-limit input access-group 10 99992032 8388608";
    router.configure([...onPort(`no ${first}`, first), "interface ethernet 1/3", "priority 5"]);
    const messages = (await apply(file)).diagnostics
      .filter(({ code }) => code === "HAND_CHANGE")
      .map(({ message }) => message);
    expect(messages.join()).toMatch(/ACL 10/);
    expect(messages.join()).toMatch(/priority 5/);
  });

  test("does not forget a policer that the router has come to print in a way that cannot be read", async () => {
    const { file, applied, state, writeDevices, labs } = await network();
    await applied([acme]);
    const usual = "rate-limit input vlan-id {vlan} {rate} {burst}";
    const spellings = [{ in: "port", usual, printed: "rate-limit input vlan {vlan} cir {rate} cbs {burst}" } as const];
    const config = labs[0].router.runningConfig();
    const upgraded = await startLab({ config, spellings });
    writeDevices({ pe1: upgraded.device });
    expect(codesOf(await apply(file), "warning")).toContain("UNREADABLE_OBJECT");
    expect(Object.values(textsUnder(join(state, "routers"))).join()).toContain(ACME);
  });
});

describe("a device", () => {
  test("that leaves the policy is reported and not touched, until it is forgotten", async () => {
    const { labs, routers, file, applied, writeDevices } = await network(2);
    await applied([acme, acme]);
    writeDevices({ pe1: { ...labs[0].device, ...acme } });
    const left = await during(routers[1], () => apply(file, { prune: true }));
    expect([left.ok, left.connections, codesOf(left, "warning")]).toEqual([true, 0, ["DEVICE_LEFT"]]);
    await expect(forget(file, { devices: ["pe3"] })).rejects.toMatchObject({ code: "UNKNOWN_DEVICE" });
    expect((await forget(file, { devices: ["pe2"] })).devices).toEqual(["pe2"]);
    expect(codesOf(await plan(file), "warning")).toEqual([]);
    expect(routers[1].runningConfig()).toContain(ACME);
    expect((await history(file, { devices: ["pe2"] })).runs.map(({ command }) => command)).toEqual(["forget", "apply"]);
  });

  test("that is renamed keeps what is ours, and its history", async () => {
    const { labs, router, file, applied, writeDevices, state } = await network();
    await applied([both]);
    writeDevices({ ams1: { ...labs[0].device, ...acme } });
    expect(codesOf(await apply(await plan(file)), "warning")).toEqual([]);
    expect(router.runningConfig()).not.toContain(GLOBEX);
    expect(readdirSync(join(state, "routers"))).toEqual([expect.stringMatching(/^ams1-/)]);
    expect((await history(file, { devices: ["ams1"] })).runs).toHaveLength(2);
  });

  test("may get a new address in one run, and a new name in the next", async () => {
    const { labs, router, file, applied, writeDevices } = await network();
    await applied([both]);
    const device = { ...labs[0].device, host: "localhost" };
    writeDevices({ pe1: { ...device, ...both } });
    await apply(file);
    writeDevices({ ams1: { ...device, ...acme } });
    await apply(file);
    expect(router.runningConfig()).not.toContain(GLOBEX);
  });

  test("whose name now leads to another router is refused", async () => {
    const { labs, routers, file, applied } = await network(2);
    await applied([acme, {}]);
    const target = `ssh://127.0.0.1:${labs[1].port}`;
    const refused = await during(routers[1], () => apply(file, { devices: ["pe1"], target }));
    expect([refused.typed, codesOf(refused)]).toEqual([[], ["OTHER_ROUTER"]]);
  });
});

describe("the state", () => {
  test("is only read by plan, drift and history", async () => {
    const { file, write, state } = await network();
    write(acme);
    await Promise.all([plan(file), drift(file), history(file)]);
    expect(existsSync(state)).toBe(false);
  });

  test("is missed aloud by a run on one file, and found by history beside a broken one", async () => {
    const { file, folder, write } = await network(1, {});
    write(acme);
    writeFiles(folder, { "settings.yaml": "version: 1\nstate: { folder: .netiron }\n" });
    expect(codesOf(await plan(file), "warning")).toEqual(["PART_OF_POLICY"]);
    expect(codesOf(await apply(folder), "warning")).toEqual([]);
    writeFiles(folder, { "q.yaml": "<<<<<<< HEAD\n: [" });
    expect((await history(folder)).runs).toHaveLength(1);
  });

  test("holds no credential, and no line that is not QoS", async () => {
    const { applied, state } = await network();
    await applied([both], { check: "echo $NETIRON_PASSWORD # t0ken" });
    const stored = Object.values(textsUnder(state)).join();
    expect(stored).toContain(ACME);
    for (const text of [login.password, login.enablePassword, "t0ken", "port-name", "access-list"])
      expect(stored).not.toContain(text);
  });

  test.each([
    ["cut short", (text: string) => text.slice(0, 40), "STATE_DAMAGED"],
    ["of another shape", (text: string) => text.replace('"lines"', '"rows"'), "STATE_DAMAGED"],
    ["of a later release", (text: string) => text.replace('"version": 1', '"version": 2'), "NEWER_FORMAT"],
  ])("stops a run before any connection if a file is %s", async (_, spoil, code) => {
    const { router, file, write, applied, state } = await network();
    await applied([acme]);
    const [[name, text]] = Object.entries(textsUnder(join(state, "routers")));
    writeFileSync(join(state, "routers", name), spoil(text));
    write(both);
    const { connections } = router.activity;
    await expect(apply(file)).rejects.toMatchObject({ code });
    expect(router.activity.connections).toBe(connections);
    expect(textsUnder(join(state, "routers"))).toEqual({ [name]: spoil(text) });
  });

  test("that cannot be written lets nothing be sent", async () => {
    const { router, file, write, state, labs } = await network();
    write(acme);
    const spoil = () => (writeFiles(state, { runs: "a file, where a folder belongs" }), true);
    await expect(apply(file, { confirm: spoil })).rejects.toMatchObject({ code: "STATE_UNWRITABLE" });
    expect(router.runningConfig()).toBe(labs[0].first);
    rmSync(join(state, "runs"));
    expect((await apply(file)).ok).toBe(true);
  });

  test("stops a run whose routers another run has changed while it asked", async () => {
    const { router, file, write, labs } = await network();
    write(acme);
    const confirm = async () => (await apply(file)).ok && (await rollback(file)).ok;
    await expect(apply(file, { confirm })).rejects.toMatchObject({ code: "ROUTER_MOVED" });
    expect(router.runningConfig()).toBe(labs[0].first);
  });

  test("tells a run whose lock was broken to stop, and still takes its outcome", async () => {
    const { routers, file, write, labs } = await network(2);
    write(acme, acme);
    let broken: Promise<unknown> | undefined;
    const result = await apply(file, {
      pause: 1,
      onEvent: ({ type }) => type === "pause" && (broken = unlock(file, { run: "1" })),
    });
    await broken;
    expect([codesOf(result), routers[1].runningConfig()]).toEqual([["LOCK_BROKEN"], labs[1].first]);
    const { runs } = await history(file, { run: "1" });
    expect(runs[0].devices.map(({ status }) => status)).toEqual(["applied", "undone"]);
  });

  test("guards an unsaved hand change after a run that could not record its end", async () => {
    const { router, file, applied, state } = await network();
    const copy = scratch();
    await applied([both], { onEvent: ({ type }) => type === "finished" && cpSync(state, copy, { recursive: true }) });
    cpSync(copy, state, { recursive: true });
    router.configure(onPort(`no ${ACME}`));
    expect(codesOf(await apply(file))).toEqual(["HAND_CHANGE"]);
  });

  test("keeps a lock while a saved change proves nothing, since the router had it saved before", async () => {
    const { router, file, applied, state } = await network();
    await applied([acme]);
    router.configure(onPort(`no ${ACME}`));
    const copy = scratch();
    const onEvent = ({ type }) => type === "finished" && cpSync(state, copy, { recursive: true });
    await applied([acme], { overwriteHandChanges: true, onEvent });
    cpSync(copy, state, { recursive: true });
    expect(codesOf(await apply(file))).toEqual(["ROUTER_BUSY"]);
  });

  test("is locked before the last look at the router", async () => {
    const { router, file, write } = await network();
    write(acme);
    const onEvent = ({ type }) =>
      type === "wave" && router.configure(onPort("rate-limit input vlan-id 100 8144000 8000000"));
    const result = await during(router, () => apply(file, { onEvent }));
    expect([result.typed, codesOf(result)]).toEqual([[], ["ROUTER_MOVED"]]);
  });

  test("of version 1 opens, with its lock, its journal and its runs", async () => {
    const { router, file, write, state } = await network();
    cpSync("test/fixtures/state/v1", state, { recursive: true });
    router.configure(onPort(ACME, GLOBEX));
    write({});
    expect(codesOf(await apply(file))).toEqual(["ROUTER_BUSY"]);
    await unlock(file, { run: "2" });
    expect((await apply(file)).devices[0].commands).toEqual(onPort(`no ${ACME}`, `no ${GLOBEX}`));
    const { runs } = await history(file, { object: "globex" });
    expect(runs.map(({ id, devices }) => [id, devices[0].status, devices[0].objects[0].action])).toEqual([
      ["4", "applied", "remove"],
      ["2", "applied", "add"],
    ]);
  });
});

test.each([
  [{ "a.yaml": "state: { folder: a }", "b.yaml": "state: { folder: b }" }, "DUPLICATE_KEY"],
  [{ "a.yaml": "guards: {}", "b.yaml": "guards: {}" }, "DUPLICATE_KEY"],
  [{ "a.yaml": "state: { folder: a, git: origin }" }, "CONFLICTING_KEYS"],
  [{ "a.yaml": "state: {}" }, "MISSING_KEY"],
  [{ "a.yaml": "state: { dir: a }" }, "UNKNOWN_KEY"],
  [{ "a.yaml": "state: { git: --upload-pack=x }" }, "INVALID_VALUE"],
  [{ "a.yaml": "state: { git: origin, branch: 'a:b' }" }, "INVALID_VALUE"],
  [{ "a.yaml": "state: { git: 'https://s3cret@git.example.net/r' }" }, "INVALID_VALUE"],
])("%j is refused at its line", async (files, code) => {
  const folder = scratch(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, `version: 1\n${text}\n`])),
  );
  const { diagnostics } = await validate(folder);
  expect(diagnostics).toMatchObject([{ code, line: 2 }]);
  expect(JSON.stringify([diagnostics, diagnostics[0].position])).not.toContain("s3cret");
});

test("a key at the wrong level is told where it belongs", async () => {
  const folder = scratch({
    "a.yaml": "version: 1\nwindow: daily 01:00-02:00 UTC\ndevices:\n  pe1: { state: { folder: a } }\n",
  });
  const hints = (await validate(folder)).diagnostics.flatMap(({ code, hint }) => (code === "UNKNOWN_KEY" ? hint : []));
  expect(hints).toEqual(["It belongs under a device.", 'It belongs at the top level of a file, beside "version".']);
});
