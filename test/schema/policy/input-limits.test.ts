import { readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { type InputLimit, inputLimits } from "../../../schema/validation/input-limits.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { readText } from "../../../schema/policy/text.js";
import { scratch } from "../../support/scratch.js";
import { device, load } from "../../support/saved-policy.js";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const past = ({ most, what, wayOut }: InputLimit) =>
  expect.objectContaining({
    code: "INPUT_LIMIT",
    message: expect.stringContaining(`${what}, and the limit is ${most.toLocaleString("en")}.`),
    hint: wayOut,
  });

/** For the limits that take long to reach. */
function lower(limit: { most: number }, most: number) {
  const original = limit.most;
  onTestFinished(() => void (limit.most = original));
  limit.most = most;
}

test("25,000 policers that merge one anchor load", () => {
  const first = "  first: &p { port: 1/1, direction: input, rate: 1Mbps, burst: 1MB }";
  const { devices, diagnostics } = load(
    device(`rateLimits:\n${first}\n${lines(24_999, (n) => `  p${n}: { <<: *p, vlan: ${(n % 4000) + 1} }`)}`),
  );
  expect(diagnostics).toEqual([]);
  expect(devices[0]?.declarations).toHaveLength(25_000);
  expect(devices[0]?.declarations.at(-1)?.locate?.(["rate"])?.line).toBe(5);
});

test("1,000 routers that share 100 policers by an alias load", () => {
  const policers = lines(100, (n) => `  p${n}: { port: 1/1, direction: input, vlan: ${n + 1}, policyMap: gold }`);
  const { devices, diagnostics } = load(
    device(`rateLimits: &all\n${policers}`) + lines(999, (n) => `  r${n}: { rateLimits: *all }`),
  );
  expect(diagnostics).toEqual([]);
  expect(devices.flatMap(({ declarations }) => declarations)).toHaveLength(100_000);
});

test("a configuration with 24,000 policers loads", () => {
  const policers = lines(3000, (n) => ` rate-limit input vlan-id ${n + 1} 8144000 64000`);
  const text = lines(8, (n) => `interface ethernet 1/${n + 1}\n${policers}`);
  expect(parseRunningConfig(text, { file: "r.cfg" }).qos.objects.size).toBe(24_000);
});

const ninefold = (n: number) => Array(9).fill(`*a${n}`).join(", ");

test.each([
  [
    "aliases of aliases",
    `a0: &a0 [x]\n${lines(12, (n) => `a${n + 1}: &a${n + 1} [${ninefold(n)}]`)}`,
    "expandedValues",
  ],
  [
    "merges of merges",
    `a0: &a0 {x: 1}\n${lines(30, (n) => `a${n + 1}: &a${n + 1} {l: {<<: *a${n}}, r: {<<: *a${n}}}`)}`,
    "expandedValues",
  ],
  [
    "a chain of merges",
    `a0: &a0 {}\n${lines(2100, (n) => `a${n + 1}: &a${n + 1} {<<: *a${n}, k${n}: 1}`)}`,
    "mergedKeys",
  ],
  ["deep brackets", `a: ${"[".repeat(100_000)}`, "nesting"],
  ["deep lists", `${"- ".repeat(100_000)}x`, "nesting"],
  ["deep aliases", `a0: &a0 []\n${lines(100, (n) => `a${n + 1}: &a${n + 1} [*a${n}]`)}`, "nesting"],
] as const)("%s are refused", (_, text, limit) => expect(load(text).diagnostics).toEqual([past(inputLimits[limit])]));

test("merges that repeat the same keys cost nothing", () => {
  const text = device(`<<:\n  - &a0 { port: 22 }\n${lines(40, (n) => `  - &a${n + 1} { <<: [${ninefold(n)}] }`)}`);
  expect(load(text)).toMatchObject({ diagnostics: [], devices: [{ settings: { port: 22 } }] });
});

test("too large a file is refused", () => {
  const file = join(scratch({ "a.yaml": "" }), "a.yaml");
  truncateSync(file, inputLimits.policyFileBytes.most + 1);
  expect(() => loadPolicy([file])).toThrow(past(inputLimits.policyFileBytes));
  truncateSync(file, inputLimits.fileBytes.most + 1);
  expect(() => readText(file)).toThrow(past(inputLimits.fileBytes));
});

test("too long a line and too many lines are refused", () => {
  const parse = (text: string) => () => parseRunningConfig(text, { file: "r.cfg" });
  expect(parse(`!\n${"x".repeat(inputLimits.lineLength.most + 1)}`)).toThrow(past(inputLimits.lineLength));
  lower(inputLimits.lines, 10);
  expect(parse("!\r".repeat(11))).toThrow(past(inputLimits.lines));
});

test("too many tokens are refused", () => {
  lower(inputLimits.yamlTokens, 5);
  expect(load(device("port: 22")).diagnostics).toEqual([past(inputLimits.yamlTokens)]);
});

test.each(["folderEntries", "policyBytes"] as const)("a folder past %s is refused", (name) => {
  lower(inputLimits[name], 2);
  const folder = scratch({ "a.yaml": "a", "sub/b.yaml": "b: c" });
  expect(() => loadPolicy([folder])).toThrow(past(inputLimits[name]));
});

test("a folder is read once, wherever its links lead", () => {
  const folder = scratch({ "sub/a.yaml": device("port: 22") });
  symlinkSync(folder, join(folder, "sub/loop"));
  symlinkSync(join(folder, "sub"), join(folder, "twice"));
  symlinkSync(join(folder, "gone"), join(folder, "dangling"));
  expect(loadPolicy([folder])).toMatchObject({ diagnostics: [], devices: [{ name: "pe1" }] });
});

test.each(Object.values(inputLimits))("the manual states the limit on $what", ({ most, what }) => {
  expect(readFileSync("docs/reference/input.md", "utf8").toLowerCase()).toContain(
    `| ${what.toLowerCase()} | ${most.toLocaleString("en")} `,
  );
});
