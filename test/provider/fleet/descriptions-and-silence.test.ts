import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { apply, loadPlan, plan, render, validate } from "../../../provider/engine.js";
import { edgeConfig } from "../../support/lab.js";
import { scratch, writeFiles } from "../../support/scratch.js";

const policy = (note: string, silence = "") => `version: 1
guards: {}
profiles:
  all:
    description: ${note}
    rateProfiles: { slow: { rate: 1Mbps, burst: 1KB, description: ${note} } }
tariffs:
  gold: { input: { rate: 1Mbps, burst: 1MB }, description: ${note} }
services:
  C1: { device: pe1, port: 1/3, vlan: 100, tariff: gold, description: ${note} }
devices:
  pe1:
    description: ${note}
    silence: [${silence}]
    profiles: [all]
    simulator: { stateFile: pe1.json, config: edge.cfg }
    rateLimitTables: { t: { port: 1/1, direction: input, vlans: { 100: slow }, description: ${note} } }
    expectations: { e: { traffic: { in: 1/1, vlan: 100 }, dropped: false, description: ${note} } }
`;

function lab(text: string) {
  const folder = scratch({ "p.yaml": text, "edge.cfg": edgeConfig });
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  return { folder, file: join(folder, "p.yaml"), out: join(folder, "plan.json") };
}

const codes = ({ diagnostics }: { diagnostics: readonly { code: string }[] }) => diagnostics.map(({ code }) => code);

test("a description reaches neither a plan file nor a router, so a new one leaves the plan valid", async () => {
  const { folder, file, out } = lab(policy("first-note"));
  await plan(file, { out });
  writeFiles(folder, { "p.yaml": policy("second-note") });
  const result = await apply(await loadPlan(out, { policy: [file] }));
  expect(result.ok).toBe(true);
  expect(codes(result)).not.toContain("POLICY_CHANGED");
  const router = readFileSync(join(folder, "pe1.json"), "utf8");
  expect(router).toContain("rate-limit input vlan-id 100");
  expect(router + readFileSync(out, "utf8")).not.toContain("-note");
});

test.each([
  ["", true],
  ["BURST_BELOW_FRAME, RATE_ROUNDED", false],
])("a device's silence of [%s] holds for every command, and for a plan file", async (silence, isShown) => {
  const { file, out } = lab(policy("note", silence));
  const planned = await plan(file, { out });
  const results = [planned, await validate(file), await render(file), await apply(await loadPlan(out))];
  expect(results.map((result) => codes(result).includes("BURST_BELOW_FRAME"))).toEqual(Array(4).fill(isShown));
  expect(planned.devices[0].shown.rounded.length > 0).toBe(isShown);
});
