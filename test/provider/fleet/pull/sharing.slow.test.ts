import { expect, test } from "vitest";
import { applied, device, onPort, STATE } from "./support.js";

const TO_200 = ["policy-map gold", "cir 199992208 cbs 1048576", "exit"];
const PROFILE = "profiles:\n  tariffs:\n    policyMaps:\n      gold: { cir: 100Mbps, cbs: 1MB }\n";
const withProfile = (...names: string[]) =>
  `version: 1\n${STATE}${PROFILE}devices:\n${names.map((name) => device(name, "profiles: [tariffs]")).join("")}`;

const overriding = (name: string, cir: string) =>
  device(name, `profiles: [tariffs]\npolicyMaps:\n  gold: { cir: ${cir} }`);

test("a profile that other routers use stays, and the device gets an override", async () => {
  const lab = await applied(withProfile("pe1", "pe2"));
  lab.byHand(TO_200);
  expect(await lab.pull()).toMatchObject({ ok: true, left: [] });
  expect(lab.read()).toBe(withProfile() + overriding("pe1", "200Mbps") + device("pe2", "profiles: [tariffs]"));
  expect(await lab.steps()).toEqual([]);
});

test("a profile with one user is not shared", async () => {
  const lab = await applied(withProfile("pe1"));
  lab.byHand(TO_200);
  expect((await lab.pull()).left).toEqual([]);
  expect(lab.read()).toBe(withProfile("pe1").replace("100Mbps", "200Mbps"));
});

test("a profile changes if all its routers are read and have the same change", async () => {
  const lab = await applied(withProfile("pe1", "pe2"));
  for (const name of ["pe1", "pe2"]) lab.byHand(TO_200, name);
  const { edits } = await lab.pull({ devices: ["pe1"], dryRun: true });
  expect(edits).toMatchObject([{ removed: [], added: ["    policyMaps:", "      gold: { cir: 200Mbps }"] }]);
  expect((await lab.pull()).left).toEqual([]);
  expect(lab.read()).toBe(withProfile("pe1", "pe2").replace("100Mbps", "200Mbps"));
});

test("different changes to a profile become two overrides", async () => {
  const lab = await applied(withProfile("pe1", "pe2"));
  lab.byHand(TO_200);
  lab.byHand(["policy-map gold", "cir 49996016 cbs 1048576", "exit"], "pe2");
  expect((await lab.pull()).left).toEqual([]);
  expect(lab.read()).toBe(withProfile() + overriding("pe1", "200Mbps") + overriding("pe2", "50Mbps"));
});

const SHAPER = "portShapers:\n  up: { ports: [1/1], rate: 1Gbps }";

test.each([
  [
    "another entry",
    device("pe1", `policyMaps:\n  gold: &g { cir: 100Mbps, cbs: 1MB }\n  b: *g\n${SHAPER}`),
    "the policy map b",
  ],
  [
    "a device that is not chosen",
    device("pe1", `policyMaps: &maps\n  gold: { cir: 100Mbps, cbs: 1MB }\n${SHAPER}`) +
      device("pe2", "policyMaps: *maps"),
    "the device pe2",
  ],
])("an anchor that %s uses stays, and the rest is pulled", async (_, devices, other) => {
  const text = `version: 1\n${STATE}devices:\n${devices}`;
  const lab = await applied(text);
  lab.byHand([...TO_200, ...onPort("1/1", "qos shaper 2000000000")]);
  const { left } = await lab.pull({ devices: ["pe1"] });
  expect(left).toMatchObject([{ code: "PULL_SHARED", write: "gold: { cir: 200Mbps, cbs: 1MB }" }]);
  expect(left[0].message).toContain(`an anchor, and with it ${other}.`);
  expect(lab.read()).toBe(text.replace("1Gbps", "2Gbps"));
});

test("a device whose section is an alias gets a change of its own", async () => {
  const text = `version: 1\n${STATE}devices:\n${device("pe1", "policyMaps: &maps\n  gold: { cir: 100Mbps, cbs: 1MB }")}${device("pe2", "policyMaps: *maps")}`;
  const lab = await applied(text);
  lab.byHand(TO_200, "pe2");
  expect((await lab.pull()).left).toEqual([]);
  expect(lab.read()).toBe(text.replace("*maps", "{ <<: *maps, gold: { cir: 200Mbps, cbs: 1MB } }"));
});

test("an entry that was removed by hand stays while its anchor is in use", async () => {
  const lab = await applied(
    `version: 1\n${STATE}devices:\n${device("pe1", "policyMaps:\n  a: &g { cir: 1Mbps, cbs: 1MB }\n  b: *g")}`,
  );
  lab.byHand(["no policy-map a"]);
  expect(await lab.pull()).toMatchObject({ edits: [], left: [{ code: "PULL_SHARED", write: "# delete the entry a" }] });
});
