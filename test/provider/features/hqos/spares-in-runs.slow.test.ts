import { join } from "node:path";
import { expect, test } from "vitest";
import { apply, loadPlan, plan, rollback } from "../../../../provider/engine.js";
import { pulledInto } from "../../fleet/pull/support.js";
import { codesOf, network, onPort } from "../../fleet/state/support.js";
import { eastAndWest, inEast, linesFor, mapLines, placesOn, services } from "./support.js";

const withServices = (byVlan: Record<number, object>, east = 4) => ({ ...eastAndWest(east), ...services(byVlan) });

test("the state ceases a deleted service alone, and a rollback brings it back in its spare", async () => {
  const { router, file, applied } = await network();
  await applied([withServices({ 100: inEast(), 200: inEast() })]);
  router.configure(onPort("hqos-map east.auto-spare3 match vlan 300"));
  const before = router.runningConfig();
  const { devices } = await applied([withServices({ 200: inEast() })]);
  expect(devices[0].steps.map(({ summary }) => summary)).toEqual(["remove HQoS service for VLAN 100 on 1/1"]);
  expect(placesOn(router)).toEqual({ 200: "east.auto-spare2", 300: "east.auto-spare3" });
  expect((await rollback(file)).ok).toBe(true);
  expect(router.runningConfig()).toBe(before);
});

test("a rollback does not take a spare from a later customer", async () => {
  const { file, applied } = await network();
  for (const byVlan of [{ 100: inEast() }, {}, { 200: inEast() }]) await applied([withServices(byVlan)]);
  const { diagnostics } = await rollback(file, { run: "2" });
  expect(diagnostics).toMatchObject([
    { code: "LATER_CHANGE", message: expect.stringContaining("in use for vlan 200") },
  ]);
});

test("a policy that has only services remembers them, sees a hand change, and runs from a plan file", async () => {
  const { router, folder, file, applied, write } = await network();
  router.configure(linesFor(router, eastAndWest()));
  await applied([services({ 100: inEast() })]);

  write(services({ 200: inEast() }));
  const out = join(folder, "plan.json");
  await plan(file, { out });
  expect(codesOf(await apply(await loadPlan(out, { policy: [file] })))).toEqual([]);
  expect(placesOn(router)).toEqual({ 200: "east.auto-spare2" });

  router.configure(onPort("hqos-map east.auto-spare2 shaper-rate 50000"));
  expect((await plan(file)).devices[0].steps).toMatchObject([
    { summary: "change HQoS service for VLAN 200 on 1/1", cause: "drift" },
  ]);
});

test.each(["refuse", "disconnect"] as const)(
  "a router that answers the match with %s keeps none of the shapers",
  async (fault) => {
    const { router, file, applied, write } = await network();
    await applied([eastAndWest(4)]);
    const before = router.runningConfig();
    router.fault = (line) => (line.startsWith("hqos-map") && line.includes("match") ? fault : undefined);
    write(withServices({ 100: { ...inEast(), burst: "64KB" } }));
    expect((await apply(file)).devices[0].status).toBe("undone");
    expect(router.runningConfig()).toBe(before);
  },
);

test("a cut of a service's rate points at that service", async () => {
  const { file, applied, write } = await network();
  await applied([withServices({ 100: inEast(), 200: inEast() })]);
  write(withServices({ 100: inEast(), 200: inEast("2Mbps") }));
  const { diagnostics, devices } = await plan(file);
  expect(mapLines(devices[0].commands)).toEqual(["hqos-map east.auto-spare2 shaper-rate 2000"]);
  expect(diagnostics.filter(({ code }) => code === "RATE_CUT")).toMatchObject([
    { message: expect.stringContaining("VLAN 200"), position: { excerpt: expect.stringContaining("rate: 2Mbps") } },
  ]);
});

test("pull takes a service's new rate, and leaves its neighbours and the tree as they are written", async () => {
  const policy = (rate: string) => `
hqosPolicies:
  t: { ports: [1/1], children: { east: { spares: 4 } } }
hqosServices:
  acme: { port: 1/1, vlan: 100, rate: ${rate} }
  globex: { port: 1/1, vlan: 200, rate: 10Mbps }`;
  expect(await pulledInto(policy("100Mbps"), onPort("hqos-map east.auto-spare1 shaper-rate 200000"))).toBe(
    policy("200Mbps"),
  );
});

test.each([
  ["an add", {}, { 100: inEast() }, /^hqos-map .* match/],
  ["a cease", { 100: inEast() }, {}, /^no hqos-map .* shaper-rate/],
])("the next run finishes %s that was cut off half way", async (_, from, to, line) => {
  const { router, file, applied, write } = await network();
  await applied([withServices(to)]);
  const wanted = router.runningConfig();
  await applied([withServices(from)]);
  write(withServices(to));
  // Once it has dropped the connection, the router lets no undo in.
  router.fault = (typed) => {
    if (!line.test(typed)) return undefined;
    router.fault = (later) => (later === "configure terminal" ? "refuse" : undefined);
    return "disconnect";
  };
  expect((await apply(file)).ok).toBe(false);
  router.fault = undefined;
  expect(router.runningConfig().match(/hqos-map.*/g)).toEqual(["hqos-map east.auto-spare1 shaper-rate 100000"]);
  await applied([withServices(to)]);
  expect(router.runningConfig()).toBe(wanted);
});
