import { describe, expect, test } from "vitest";
import { join } from "node:path";
import { summaryOf } from "../../../cli/output/plan-text.js";
import { rankedEffects } from "../../../cli/output/worst-effect.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { cleanStart } from "../../../provider/device/transaction/recovery.js";
import { checkGuards, refuseOutsideWindow } from "../../../provider/fleet/guards.js";
import { checkOverrides, flagFor } from "../../../provider/fleet/overrides.js";
import { factsOf, toDevicePlan } from "../../../provider/fleet/plan-facts.js";
import { policyPlanner } from "../../../provider/fleet/policy-planner.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { splitDeviceList } from "../../../schema/values/device-lists.js";
import { holdsFor } from "../../../schema/values/name-matcher.js";
import { withLines } from "../../support/lab.js";
import { scratch } from "../../support/scratch.js";
import { closedWindowText } from "../../support/windows.js";

const KEY = "input policer for VLAN 100 on 1/1";
const line = (bps: number) => `rate-limit input vlan-id 100 ${bps} 8388608`;
const routerWith = (...lines: string[]) => parseRunningConfig(withLines(lines.join("\n")), { file: "r.cfg" });
const policed = (bps?: number) => (bps ? routerWith("interface ethernet 1/1", ` ${line(bps)}`) : routerWith());
const acme = (rate: string) => `rateLimits:
      acme:
        { port: 1/1, direction: input, vlan: 100, burst: 1MB,
          rate: ${rate} }`;

const policyOf = (body: string, top = "") =>
  loadPolicy([
    join(scratch({ "p.yaml": `version: 1\n${top}\ndevices:\n  pe1:\n    prune: true\n    ${body}\n` }), "p.yaml"),
  ]);

function planned(running: ReturnType<typeof routerWith>, body: string, top = "") {
  return policyPlanner({})(policyOf(body, top).devices[0], cleanStart(running), undefined);
}

const verdicts = (...args: Parameters<typeof checkGuards>) =>
  checkGuards(...args).map(({ severity, code }) => `${severity} ${code}`);

describe("a rate cut", () => {
  test.each([
    ["", "error", {}, ["warning RATE_CUT"]],
    ["guards: {}", "error", {}, ["error RATE_CUT"]],
    ["guards: {}", "warning", {}, ["warning RATE_CUT"]],
    ["guards: { maxRateCutPercent: 90 }", "error", {}, []],
    ["guards: {}", "error", { allowRateCut: true }, []],
    ["guards: {}", "error", { allowRateCut: ["pe*"] }, []],
    ["guards: {}", "error", { allowRateCut: ["pe2"] }, ["error RATE_CUT"]],
    ["guards: {}", "error", { allowRateCut: [] }, ["error RATE_CUT"]],
  ] as const)("with %j, as %s, under %j", (top, severity, options, expected) => {
    expect(verdicts(planned(policed(99992032), acme("10Mbps"), top), options, severity)).toEqual(expected);
  });

  test("points to the rate, in the policer or in its map", () => {
    const excerpt = (...args: Parameters<typeof planned>) =>
      checkGuards(planned(...args), {}, "error")[0].position?.excerpt;
    expect(excerpt(policed(99992032), acme("1Mbps"))).toContain("rate: 1Mbps");
    const running = routerWith(
      "policy-map gold",
      " cir 99992032 cbs 1048576",
      "interface ethernet 1/1",
      " rate-limit input policy-map gold",
    );
    const body = `rateLimits: { a: { port: 1/1, direction: input, policyMap: gold } }
    policyMaps:
      gold:
        cbs: 1MB
        cir: 1Mbps`;
    expect(excerpt(running, body)).toContain("cir: 1Mbps");
  });
});

describe("a hand change", () => {
  const changed = (found: number | undefined, body: string, applied = 99992032) => ({
    ...planned(policed(found), body),
    handChanges: [
      { key: KEY, applied: policed(applied).qos.objects.get(KEY), found: policed(found).qos.objects.get(KEY) },
    ],
  });
  const [ours, theirs] = [`"${line(99992032)}"`, `"${line(81440000)}"`];

  test.each([
    [
      81440000,
      acme("100Mbps"),
      `was changed by hand. netiron applied ${ours}, and the router has ${theirs}. The plan would put back what netiron applied.`,
    ],
    [81440000, acme("162880kbps"), `and the router has ${theirs}. The plan would set "${line(162880000)}".`],
    [81440000, "", "The plan would remove it."],
    [undefined, acme("100Mbps"), `was removed by hand. netiron applied ${ours}, and the router has nothing.`],
  ])("tells all three sides: %s", (found, body, message) => {
    expect(checkGuards(changed(found, body), {}, "error")).toMatchObject([
      {
        severity: "error",
        code: "HAND_CHANGE",
        message: expect.stringContaining(message),
        hint: expect.stringMatching(/netiron pull.*--overwrite-hand-changes=pe1/),
      },
    ]);
  });

  test("only its own override lets it pass", () => {
    const plan = changed(81440000, acme("100Mbps"));
    expect(verdicts(plan, { overwriteHandChanges: ["pe1"] }, "error")).toEqual([]);
    expect(verdicts(plan, { overwriteHandChanges: ["pe2"], allowRateCut: true }, "warning")).toEqual([
      "warning HAND_CHANGE",
    ]);
  });

  test("ranks below a deep cut, and above a slight one", () => {
    const ranked = (rate: string) =>
      rankedEffects(toDevicePlan(factsOf(changed(81440000, acme(rate))))).map(({ text }) => text);
    expect(ranked("8144kbps")).toEqual(["cuts a rate by 90%", "overwrites 1 hand change"]);
    expect(ranked("73296kbps")).toEqual(["overwrites 1 hand change", "lowers a rate by 10%"]);
  });

  test("a step says what has caused it", () => {
    expect(summaryOf({ summary: "add it", cause: "drift" })).toBe("add it [drift]");
  });
});

test("a closed window stops only a router that would change", () => {
  const body = `window: ${closedWindowText()}\n    ${acme("100Mbps")}`;
  const changing = planned(policed(), body);
  expect(verdicts(planned(policed(99992032), body), {}, "error")).toEqual([]);
  expect(verdicts(changing, {}, "error")).toEqual(["error OUTSIDE_WINDOW"]);
  expect(verdicts(changing, {}, "warning")).toEqual(["info OUTSIDE_WINDOW"]);
  expect(() => refuseOutsideWindow(changing.device, { outsideWindow: ["pe2"] })).toThrow(/next opens on/);
  expect(() => refuseOutsideWindow(changing.device, { outsideWindow: ["pe1"] })).not.toThrow();
});

test("an override must name a device of the policy", () => {
  const policy = policyOf("");
  expect(() =>
    checkOverrides(policy, { allowRateCut: ["p*"], outsideWindow: true, allowInterruption: [] }),
  ).not.toThrow();
  expect(() => checkOverrides(policy, { outsideWindow: ["pe1", "pe2"] })).toThrow(
    '--outside-window: The policy has no device "pe2".',
  );
});

test.each(["a,b", "pe*", "pe[12]", "{a,b}", "pe 1"])("the hint for the device %s names no other", (name) => {
  const flag = flagFor("allowRateCut", { ...policyOf("").devices[0], name });
  const list = splitDeviceList(/='(.*)'$/.exec(flag)![1]);
  expect([name, "a", "b", "pe1"].filter((each) => holdsFor(list, each))).toEqual([name]);
});
