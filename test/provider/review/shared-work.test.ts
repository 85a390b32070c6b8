import { expect, test } from "vitest";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { checkDeclaration } from "../../../provider/review/compile.js";
import { review } from "../../../provider/review/review.js";
import type { Declaration } from "../../../schema/resources/declaration.js";

const routerWith = (...lines: string[]) =>
  parseRunningConfig(["vlan 1 to 9", "!", "interface ethernet 1/1", ...lines.map((line) => ` ${line}`)].join("\n"), {
    file: "pe1.cfg",
    hardware: { platform: "mlx" },
  });

const gold = { input: { rate: "100Mbps", burst: "1000bit" } };

const service = (vlan: number, terms: object = gold, more: object = {}): Declaration => ({
  type: "Service",
  name: `C${vlan}`,
  spec: { port: "1/1", vlan, tariff: "gold", terms, ...more },
});

const told = (code: string, ...declarations: Declaration[]) =>
  review(routerWith(), { declarations })
    .diagnostics.filter((found) => found.code === code)
    .map(({ subject }) => subject);

test("a tariff's rounding is told once, and a warning to each of its services", () => {
  expect(told("RATE_ROUNDED", service(1), service(2))).toEqual(['Service "C1"']);
  expect(told("BURST_BELOW_FRAME", service(1), service(2))).toEqual(['Service "C1"', 'Service "C2"']);
});

test("a service that silences the rounding does not do so for the others", () => {
  const quiet = service(1, gold, { silence: ["RATE_ROUNDED"] });
  expect(told("RATE_ROUNDED", quiet, service(2), service(3))).toEqual(['Service "C2"']);
});

test("a tariff that cannot be converted is an error for each of its services", () => {
  const fractional = { input: { rate: "100000.5bps", burst: "1MB" } };
  expect(told("INVALID_UNIT", service(1, fractional), service(2, fractional))).toEqual([
    'Service "C1"',
    'Service "C2"',
  ]);
});

test("one tariff is rounded for each router's own hardware", () => {
  const rateOn = (platform: "mlx" | "cer") =>
    review({ ...routerWith(), hardware: { platform, lags: [] } }, { declarations: [service(1)] }).declared[0]?.value;
  expect(rateOn("mlx")).toMatchObject({ meter: { rate: { bps: 99_992_032 } } });
  expect(rateOn("cer")).toMatchObject({ meter: { rate: { bps: 100_000_000 } } });
});

test("a spec is checked unless it is the very one that has been", () => {
  const { spec, ...declaration } = service(1);
  const invalid = { ...(spec as object), vlan: 5000 };
  const codesOf = (more: object) =>
    checkDeclaration({ ...declaration, spec, ...more }).diagnostics.map(({ code }) => code);
  expect(codesOf({ checkedSpec: spec, spec: invalid })).toEqual(["OUT_OF_RANGE"]);
  expect(codesOf({ checkedSpec: { ...invalid }, spec: invalid })).toEqual(["OUT_OF_RANGE"]);
  expect(codesOf({ spec: undefined })).not.toEqual([]);
});

test("a review differs from the router only in what is changed, removed or added", () => {
  const router = routerWith(...[1, 2, 3].map((vlan) => `rate-limit input vlan-id ${vlan} 99992032 1000`));
  const faster = { input: { ...gold.input, rate: "200Mbps" } };
  const { desired } = review(router, { declarations: [service(4), service(2, faster), service(1)], prune: true });
  expect(desired.differencesFrom(router.qos).map(({ key, from, to }) => [key, !!from, !!to])).toEqual([
    ["input policer for VLAN 2 on 1/1", true, true],
    ["input policer for VLAN 3 on 1/1", true, false],
    ["input policer for VLAN 4 on 1/1", false, true],
  ]);
  expect(router.qos.differencesFrom(router.qos)).toEqual([]);
});
