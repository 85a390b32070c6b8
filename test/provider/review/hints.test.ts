import { join } from "node:path";
import { expect, test } from "vitest";
import { importPolicy, validate } from "../../../provider/engine.js";
import { scratch } from "../../support/scratch.js";

function policyFile(device: object) {
  return join(scratch({ "p.yaml": JSON.stringify({ version: 1, devices: { pe1: device } }) }), "p.yaml");
}

async function findings(device: object) {
  const { diagnostics } = await validate(policyFile(device));
  return diagnostics.filter(({ severity }) => severity !== "info");
}

const policer = { port: "1/1", direction: "input", rate: "1Mbps", burst: "64KB" };
const onMlx = (more: object) => ({ platform: "mlx", rateLimits: { p: { ...policer, ...more } } });

test.each<[string, string, (value: string) => object]>([
  ["a rate below one step", "100bps", (rate) => onMlx({ rate })],
  ["a rate that is not whole", "10000.5bps", (rate) => onMlx({ rate })],
  ["a burst below one frame", "100B", (burst) => onMlx({ burst })],
  ["a burst that a CER lowers", "100MB", (burst) => ({ ...onMlx({ burst }), platform: "cer" })],
  [
    "a BUM rate below one step",
    "100bps",
    (rate) => ({ platform: "cer", bumRateLimits: { b: { ports: ["1/1"], rate } } }),
  ],
])("the value that is suggested for %s is accepted", async (_, wrong, deviceWith) => {
  const [found] = await findings(deviceWith(wrong));
  const [, suggested] = /(?:Write|Use at least) (\w+)/.exec(found.hint!)!;
  expect(await findings(deviceWith(suggested))).toEqual([]);
});

test("the rate that is suggested for a BUM policer of a configuration is accepted in a policy", async () => {
  const config = "ver V5.6.0T183\ninterface ethernet 1/1\n rate-limit input broadcast 1000000\nend\n";
  const { diagnostics } = await validate(join(scratch({ "r.cfg": config }), "r.cfg"));
  const [, rate] = /Write (\w+)/.exec(diagnostics.find(({ code }) => code === "RATE_ROUNDED")!.hint!)!;
  expect(await findings({ platform: "cer", bumRateLimits: { b: { ports: ["1/1"], rate } } })).toEqual([]);
});

test("an MLX that is too old for BUM policing is told to upgrade, and to which release", async () => {
  const bumRateLimits = { b: { ports: ["1/1"], rate: "10Mbps", burst: "64KB" } };
  const [found] = await findings({ platform: "mlx", firmware: "5.6", bumRateLimits });
  const [, firmware] = /^Upgrade the router to (\S+) or later/.exec(found.hint!)!;
  expect(await findings({ platform: "mlx", firmware, bumRateLimits })).toEqual([]);
});

test("importing a policy does not advise naming it .yaml", async () => {
  await expect(importPolicy(policyFile(onMlx({})))).rejects.toMatchObject({
    code: "NOT_A_CONFIGURATION",
    message: expect.stringMatching(/A policy cannot be used here\.$/),
  });
});

test("an unknown LAG can be silenced where it is only a warning", async () => {
  expect(await findings(onMlx({ port: "lag up" }))).toMatchObject([{ severity: "warning", code: "UNKNOWN_LAG" }]);
  const silenced = onMlx({ port: "lag up", silence: ["UNKNOWN_LAG"] });
  expect(await findings(silenced)).toEqual([]);
  const lags = { other: { ports: ["1/1-1/2"], primary: "1/1" } };
  expect(await findings({ ...silenced, lags })).toMatchObject([{ severity: "error", code: "UNKNOWN_LAG" }]);
});
