import { afterEach, expect, test, vi } from "vitest";
import { plansAsMarkdown } from "../../../cli/output/plan-markdown.js";
import { apply, drift, plan, rollback } from "../../../provider/engine.js";
import { ACME, codesOf, customer, network, onPort } from "./state/support.js";

afterEach(() => vi.useRealTimers());

const acmeAt = (rate: string) => ({ rateLimits: { acme: customer(100, rate) } });

test("a hand change is told from the policy's, and stays until it may be overwritten", async () => {
  const { router, file, applied, write } = await network();
  await applied([acmeAt("100Mbps")]);
  router.configure(onPort(`no ${ACME}`, ACME.replace("99992032", "81440000")));
  write({ rateLimits: { acme: customer(100), globex: customer(200) } });

  expect(codesOf(await drift(file), "warning")).toEqual(["HAND_CHANGE"]);
  const comment = plansAsMarkdown((await plan(file)).devices, [], "normal").join("\n");
  expect(comment).toContain("| 2 changes, 1 from drift | **overwrites 1 hand change** |");
  expect(comment).toContain("change input policer for VLAN 100 on 1/1 [drift]");
  expect(comment).toContain("add input policer for VLAN 200 on 1/1 [policy change]");
  expect(codesOf(await apply(file))).toEqual(["HAND_CHANGE"]);
  expect(router.runningConfig()).not.toContain(ACME);
  expect((await apply(file, { overwriteHandChanges: ["pe1"] })).ok).toBe(true);
  expect(router.runningConfig()).toContain(ACME);
});

test("a rollback that cuts a rate needs the override, which may name any device of the policy", async () => {
  const { router, file, applied } = await network(2, { state: { folder: ".netiron" }, guards: {} });
  await applied([acmeAt("100Mbps")]);
  await applied([acmeAt("1Gbps")]);
  expect(codesOf(await rollback(file, { allowRateCut: ["pe2"] }))).toEqual(["RATE_CUT"]);
  expect((await rollback(file, { allowRateCut: ["pe1"] })).ok).toBe(true);
  expect(router.runningConfig()).toContain(ACME);
});

test("a window that closes during a rollout stops the next router", async () => {
  const { labs, routers, file, write } = await network(2, {});
  const profile = { window: "01:00-04:00 UTC", ...acmeAt("100Mbps") };
  write(profile, profile);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse("2026-01-06T03:59:00Z") });
  const result = await apply(file, {
    onEvent: ({ type }) => type === "finished" && vi.setSystemTime("2026-01-06T04:00:00Z"),
  });
  expect([codesOf(result), result.devices.map(({ status }) => status)]).toEqual([
    ["OUTSIDE_WINDOW"],
    ["applied", "undone"],
  ]);
  expect(routers[1].runningConfig()).toBe(labs[1].first);
});
