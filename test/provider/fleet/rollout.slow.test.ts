import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { apply, type EngineEvent, history, plan, rollback, unlock } from "../../../provider/engine.js";
import type { SimulatedRouter } from "../../../simulator/router.js";
import { login } from "../../support/lab.js";
import { scratch } from "../../support/scratch.js";
import { ACME, codesOf, customer, GLOBEX, network } from "./state/support.js";

const acme = { rateLimits: { acme: customer(100) } };
const globex = { rateLimits: { globex: customer(200) } };

describe("the check", () => {
  test("runs after the canary and each wave, with its routers' names as text", async () => {
    const { labs, file, folder, writeDevices } = await network(4);
    const names = ["pe1", "$(false)", "pe3", "pe4"];
    writeDevices(Object.fromEntries(names.map((name, index) => [name, { ...labs[index].device, ...acme }])));
    const log = join(folder, "checks");
    expect((await apply(file, { waveSize: 2, check: `echo "$NETIRON_DEVICES" >> ${log}` })).ok).toBe(true);
    expect(readFileSync(log, "utf8")).toBe("pe1\n$(false) pe3\npe4\n");
  });

  test("that fails stops the run, and its output shows no password", async () => {
    const { file, write } = await network(2);
    write(acme, acme);
    const events: EngineEvent[] = [];
    const result = await apply(file, {
      check: "echo down $NETIRON_PASSWORD >&2; exit 7",
      onEvent: (event) => events.push(event),
    });
    expect(result).toMatchObject({ ok: false, devices: [{ status: "applied" }, { status: "skipped" }] });
    expect(result.diagnostics.at(-1)).toMatchObject({
      code: "CHECK_FAILED",
      message: "The check after pe1 exited with 7.",
    });
    expect(events).toContainEqual({ type: "checkOutput", line: "down (hidden)" });
    expect(JSON.stringify(events)).not.toContain(login.password);
  });

  test("is killed at its time limit, with all that it has started", async () => {
    const { file, folder, write, texts } = await network();
    const before = texts();
    write(acme);
    const check = `sleep 600 & echo $! > ${folder}/pid; wait`;
    const result = await apply(file, { check, checkTimeout: 1, onFailure: "rollback" });
    expect([result.diagnostics.at(-1)?.message, texts()]).toEqual([
      "The check after pe1 did not end within 1 s.",
      before,
    ]);
    const status = `/proc/${readFileSync(join(folder, "pid"), "utf8").trim()}/status`;
    await vi.waitFor(() => expect(existsSync(status) ? readFileSync(status, "utf8") : "zombie").toContain("zombie"));
  });

  test("that an interruption leaves out is no success", async () => {
    const { file, write } = await network();
    write(acme);
    const stop = new AbortController();
    const onEvent = ({ type }: EngineEvent) => type === "finished" && stop.abort();
    expect(codesOf(await apply(file, { check: "true", signal: stop.signal, onEvent }))).toEqual(["INTERRUPTED"]);
  });

  test("must not be empty, as it is when a pipeline's variable is unset", async () => {
    const { file } = await network();
    await expect(apply(file, { check: " " })).rejects.toMatchObject({ code: "INVALID_VALUE" });
  });
});

test("a router that cannot be rolled back needs attention, and a later rollback takes it back", async () => {
  const { routers, file, write, texts } = await network(3);
  const before = texts();
  write(acme, acme, acme);
  routers[2].fault = (line) => (line === ACME ? "refuse" : undefined);
  routers[1].fault = (line) => (line === `no ${ACME}` ? "refuse" : undefined);
  const { devices } = await apply(file, { onFailure: "rollback" });
  expect(devices).toMatchObject([
    { status: "undone", rolledBack: true },
    { status: "attention", remaining: expect.arrayContaining([`no ${ACME}`]) },
    { status: "undone" },
  ]);
  expect((await history(file)).runs[0].devices.map(({ status }) => status)).toEqual(["undone", "applied", "undone"]);
  routers[1].fault = undefined;
  expect([(await rollback(file)).ok, texts()]).toEqual([true, before]);
});

describe("a customer who moves between routers", () => {
  /** Looks before every line that any router gets, and refuses those that `refuses` picks. */
  function watch(
    routers: SimulatedRouter[],
    vlans: number[],
    refuses: (line: string, router: number) => boolean = () => false,
  ) {
    const unpoliced = new Set<number>();
    const isPoliced = (text: string, vlan: number) =>
      text.includes(`input vlan-id ${vlan} `) ||
      (text.includes("input group 1 ") && new RegExp(`rl-vlan-group 1\\n vlan .*${vlan}`).test(text));
    const look = () => {
      for (const vlan of vlans)
        if (!routers.some((router) => isPoliced(router.runningConfig(), vlan))) unpoliced.add(vlan);
      return [...unpoliced];
    };
    for (const [index, router] of routers.entries())
      router.fault = (line) => (look(), refuses(line, index) ? "refuse" : undefined);
    return look;
  }

  test.each([
    ["with state", undefined, {}],
    ["with prune", {}, { prune: true }],
    ["all at once", undefined, { canary: 0, concurrency: 2 }],
  ])("stays on the old one if the new one fails, %s", async (_, head, options) => {
    const { routers, file, write, applied } = await network(2, head);
    await applied([acme, {}]);
    write({}, acme);
    const unpoliced = watch(routers, [100], (line) => line === ACME);
    const { devices } = await apply(file, options);
    expect([devices.map(({ status }) => status), unpoliced()]).toEqual([["skipped", "undone"], []]);
  });

  describe.each(["stop", "rollback"] as const)("in exchange for another, with %s on a failure,", (onFailure) => {
    test.each([
      [0, GLOBEX],
      [1, ACME],
      [0, `no ${ACME}`],
      [1, `no ${GLOBEX}`],
      [0, "nothing"],
    ])("is policed throughout if router %i refuses %s", async (failing, refused) => {
      const { routers, file, write, applied, texts } = await network(2);
      await applied([acme, globex]);
      const before = texts();
      write(globex, acme);
      const unpoliced = watch(routers, [100, 200], (line, router) => router === failing && line === refused);
      const result = await apply(file, { onFailure });
      expect([result.ok, unpoliced()]).toEqual([refused === "nothing", []]);
      if (onFailure === "rollback" && !result.ok) expect(texts()).toEqual(before);

      const later = watch(routers, [100, 200]);
      await applied([globex, acme]);
      expect([later(), routers.map((router) => router.startupConfig().match(/rate-limit .*/g))]).toEqual([
        [],
        [[GLOBEX], [ACME]],
      ]);
    });
  });

  const grouped = (...vlans: number[]) => ({
    vlanGroups: { g: { group: 1, vlans } },
    rateLimits: { all: { port: "1/1", direction: "input", vlanGroup: 1, rate: "100Mbps", burst: "1MB" } },
  });

  test("out of a VLAN group is policed throughout", async () => {
    const { routers, applied } = await network(2);
    await applied([grouped(100, 300), grouped(200, 400)]);
    const unpoliced = watch(routers, [100, 200]);
    await applied([grouped(200, 300), grouped(100, 400)]);
    expect(unpoliced()).toEqual([]);
  });

  test("is policed throughout a rollback", async () => {
    const { routers, file, applied } = await network(2);
    await applied([{}, acme]);
    await applied([acme, {}]);
    const unpoliced = watch(routers, [100]);
    expect([(await rollback(file)).ok, unpoliced()]).toEqual([true, []]);
  });

  test("is not released by a named canary, or while the new router is down", async () => {
    const { routers, file, write, applied, texts } = await network(2);
    await applied([acme, {}]);
    const before = texts();
    write({}, acme);
    expect(codesOf(await apply(file, { canary: "pe1" }))).toEqual(["MOVE_AT_RISK"]);
    routers[1].isDown = true;
    expect(codesOf(await apply(file, { skipUnreachable: true }))).toEqual(["CONNECTION_FAILED", "MOVE_AT_RISK"]);
    expect(codesOf(await plan(file, { skipUnreachable: true }))).toEqual(["MOVE_AT_RISK"]);
    expect(texts()).toEqual(before);
  });

  test("is not released by a rollback while the old router is down, nor out of a VLAN group", async () => {
    const { routers, file, write, applied, texts } = await network(2);
    await applied([grouped(100, 300), grouped(400)]);
    await applied([grouped(300), grouped(100, 400)]);
    const before = texts();
    routers[0].isDown = true;
    expect(codesOf(await rollback(file, { skipUnreachable: true }))).toContain("MOVE_AT_RISK");
    write(grouped(100, 300), grouped(400));
    expect(codesOf(await apply(file, { skipUnreachable: true }))).toContain("MOVE_AT_RISK");
    expect(texts()).toEqual(before);
  });

  test("is recognised by its rate without state", async () => {
    const whole = { rateLimits: { acme: { ...customer(100), vlan: undefined } } };
    const { applied } = await network(2, {});
    await applied([whole, {}]);
    expect(codesOf(await applied([{}, whole], { prune: true }), "info")).toContain("MOVE_ORDER");
  });

  test("waits for a new router on which an interrupted run has left it half made", async () => {
    const { routers, file, write, applied } = await network(2);
    await applied([acme, {}]);
    write({}, { rateLimits: { ...acme.rateLimits, ...globex.rateLimits } });
    routers[1].fault = (line) => (line === GLOBEX || line === `no ${ACME}` ? "refuse" : undefined);
    expect((await apply(file)).devices[1].status).toBe("attention");
    const unpoliced = watch(routers, [100], (line) => line === GLOBEX);
    expect([(await apply(file)).ok, unpoliced()]).toEqual([false, []]);
  });

  test.each([
    ["between the parts", { pause: 1 }, 2],
    ["half way through its own rollback", { onFailure: "rollback", check: "test $(echo >> n; wc -l < n) -lt 4" }, 6],
  ] as const)(
    "in an exchange that is stopped %s is taken back by a later rollback",
    async (_, options, transactions) => {
      const { file, folder, write, applied, texts } = await network(2);
      await applied([acme, globex]);
      const before = texts();
      write(globex, acme);
      const stop = new AbortController();
      let finished = 0;
      const onEvent = ({ type }: EngineEvent) => type === "finished" && ++finished === transactions && stop.abort();
      const check = "check" in options ? `cd ${folder}; ${options.check}` : undefined;
      const result = await apply(file, { ...options, check, onEvent, signal: stop.signal });
      expect([codesOf(result).length, result.devices.map(({ skipped }) => skipped?.length)]).toEqual([1, [1, 1]]);
      expect((await history(file)).runs[0].devices).toMatchObject(
        [1, 2].map(() => ({ status: "applied", objects: [{ action: "add" }] })),
      );
      expect([(await rollback(file)).ok, texts()]).toEqual([true, before]);
    },
  );

  test("in an exchange whose end was not recorded is taken back whole", async () => {
    const { file, state, write, applied, texts } = await network(2);
    await applied([acme, globex]);
    const before = texts();
    write(globex, acme);
    const copy = scratch();
    await apply(file, { onEvent: ({ type }) => type === "finished" && cpSync(state, copy, { recursive: true }) });
    cpSync(copy, state, { recursive: true });
    await unlock(file, { run: "2" });
    expect([(await rollback(file)).ok, texts()]).toEqual([true, before]);
  });

  test("changes no order where only ports change", async () => {
    const { applied } = await network(2);
    await applied([acme, acme]);
    const moved = { rateLimits: { acme: customer(100, "100Mbps", "1/3") } };
    const events: EngineEvent[] = [];
    await applied([moved, moved], { onEvent: (event) => events.push(event) });
    expect(events.flatMap((event) => (event.type === "applying" ? event.device : []))).toEqual(["pe1", "pe2"]);
  });
});
