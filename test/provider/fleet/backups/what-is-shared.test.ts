import { join } from "node:path";
import { expect, test } from "vitest";
import { importPolicy, render } from "../../../../provider/engine.js";
import { scratch } from "../../../support/scratch.js";
import { backupOf, imported, port } from "./support.js";

test("services in spares stay with their devices, however alike they are", async () => {
  const policy = `version: 1
devices:
  pe1:
    platform: mlx
    hqosPolicies: { business: { ports: [1/3], children: { a: { spares: 4 } } } }
    hqosServices: { acme: { port: 1/3, vlan: 100, rate: 200Mbps } }`;
  const [{ configuration }] = (await render(scratch({ "p.yaml": policy }))).devices;
  const backups = ["pe1", "pe2", "pe3"].map((name) => [name, backupOf(name, ...configuration)]);
  const { textOf } = await imported(Object.fromEntries(backups));
  expect(textOf("profiles/common.yaml")).toContain("spares: 4");
  expect(textOf("profiles/common.yaml")).not.toContain("hqosServices");
  expect(textOf("devices/pe2.yaml")).toContain("vlan: 100");
});

test("a named object that a few routers of a large fleet have alike is shared", async () => {
  const map = "policy-map VPN\n cir 8144000 cbs 1048576\n!";
  const names = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `pe${number}`);
  const backups = names.map((name, index) => [name, index < 3 ? backupOf(name, map) : backupOf(name)]);
  const { files } = await imported(Object.fromEntries(backups));
  expect(files.filter(({ text }) => text.includes("VPN")).map(({ path }) => path)).toEqual([
    expect.stringMatching(/^profiles/),
  ]);
});

test("one router's customers are no profile for another that has half of them by chance", async () => {
  const table = (rates: string) =>
    port("1/1", ...[...rates].map((rate, index) => `rate-limit input vlan-id ${100 + index} policy-map T${rate}`));
  const maps = [1, 2, 3].map((number) => `policy-map T${number}\n cir ${number * 8144000} cbs 1048576\n!`);
  const { files, differences } = await imported({
    pe1: backupOf("pe1", ...maps, table("123123123123")),
    pe2: backupOf("pe2", ...maps, table("123123231231")),
  });
  expect(files.filter(({ text }) => text.includes("rateLimitTables")).map(({ path }) => path)).toEqual([
    "devices/pe1.yaml",
    "devices/pe2.yaml",
  ]);
  expect(differences).toEqual([]);
});

test.each([
  ["!System: NetIron CES (Serial #: X)", "T183", undefined, "ces", false],
  ["!System Mode: XMR", "T163", undefined, "xmr", false],
  ["!System Mode: XMR", "T163", "mlx", "mlx", false],
  ["!System Mode: XMR", "T183", undefined, "cer", true],
  ["!", "T163", undefined, "mlx", true],
] as const)("one backup with %j, %s and the option %s is a %s", async (comment, image, given, platform, isGuess) => {
  const file = join(scratch({ pe1: `${comment}\n!\nver V5.6.0f${image}\n!\nhostname pe1\n!\nend\n` }), "pe1");
  const { policy, diagnostics } = await importPolicy(file, { platform: given });
  expect(policy.devices?.pe1).toMatchObject({ platform });
  expect(diagnostics.some(({ code }) => code === "UNKNOWN_PLATFORM")).toBe(isGuess);
});
