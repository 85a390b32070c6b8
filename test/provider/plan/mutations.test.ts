import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toLines } from "../../../provider/model/command.js";
import { importQos } from "../../../provider/config/import.js";
import { commandsOf, plan } from "../../../provider/plan/plan.js";
import { reviewDevice, validatePolicy } from "../../../provider/review/review-policy.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig, validateRunningConfig } from "../../../provider/config/running-config.js";
import { type Diagnostic, isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { asCer, edgeConfig } from "../../support/lab.js";
import { declarationsOf } from "../../support/policy.js";
import { scratch, writeFiles } from "../../support/scratch.js";
import { anyProfile } from "./arbitraries/index.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };

const [config, policy] = ["cfg", "yaml"].map((type) => readFileSync(`test/fixtures/whole-guide.${type}`, "utf8"));

const ODD_WORDS = [
  "",
  "0",
  "-1",
  "1.5",
  "4095",
  "99999999999999999999",
  "1e9",
  "0/0",
  "9/99",
  "no",
  "to",
  "exit",
  "!",
  "?",
  '"',
  "'",
  "[",
  "{",
  "*a",
  "&a",
  ":",
  "null",
  "__proto__",
  "constructor",
  "é",
  "\t",
  "\x1b[2J",
];

/** Up to four slips: a word replaced, a line lost, repeated, moved, cut short or indented otherwise. */
function mutated(text: string) {
  const words = [...new Set(text.split(/\s+/))];
  const slip = fc.record({
    kind: fc.nat(7),
    at: fc.nat(),
    to: fc.nat(),
    word: fc.oneof(fc.constantFrom(...ODD_WORDS), fc.constantFrom(...words)),
  });
  return fc.array(fc.noBias(slip), { minLength: 1, maxLength: 4 }).map((slips) => {
    const lines = text.split("\n");
    for (const { kind, at, to, word } of slips) {
      const index = at % lines.length;
      const [line, parts] = [lines[index], lines[index].split(" ")];
      if (kind === 0) lines.splice(index, 1);
      else if (kind === 1) lines.splice(to % lines.length, 0, line);
      else if (kind === 2) lines.splice(to % lines.length, 0, ...lines.splice(index, 1));
      else if (kind === 3) lines[index] = line.slice(0, to % (line.length + 1));
      else if (kind === 4) lines[index] = " ".repeat(to % 9) + line.trim();
      else lines[index] = parts.with(to % parts.length, word).join(" ");
    }
    return lines.join("\n");
  });
}

/** Anything thrown but a `NetironError` is a crash, and fails the test. */
function diagnose(work: () => readonly Diagnostic[]) {
  try {
    return work();
  } catch (error) {
    if (error instanceof NetironError) return [error.diagnostic];
    throw error;
  }
}

function expectClear(diagnostics: readonly Diagnostic[]) {
  for (const { message, hint } of diagnostics)
    expect(`${message} ${hint ?? ""}`).not.toMatch(/undefined|NaN|\[object /);
}

test("a mutated configuration gets diagnostics with a place, and its import plans no change", () => {
  let refused = 0;
  const property = fc.property(mutated(config), (text) => {
    const diagnostics = diagnose(() => {
      const running = parseRunningConfig(text, { file: "r.cfg" });
      const { desired } = review(running, { declarations: declarationsOf(importQos(running).profile) });
      expect(toLines(commandsOf(plan(running.qos, desired)))).toEqual([]);
      return validateRunningConfig(running);
    });
    expectClear(diagnostics);
    expect(diagnostics.filter(({ position }) => position?.file !== "r.cfg")).toEqual([]);
    if (diagnostics.some(isError)) refused += 1;
  });
  fc.assert(property, settings);
  expect(refused).toBeGreaterThan(settings.numRuns / 5);
});

test("a mutated policy gets diagnostics with a place, or plans lines that are safe to type", () => {
  const folder = scratch();
  let refused = 0;
  const property = fc.property(mutated(policy), (text) => {
    writeFiles(folder, { "p.yaml": text });
    const diagnostics = diagnose(() => {
      const loaded = loadPolicy([join(folder, "p.yaml")]);
      const found = validatePolicy(loaded);
      for (const device of found.some(isError) ? [] : loaded.devices) {
        const lines = toLines(
          commandsOf(plan(parseRunningConfig(edgeConfig, { file: "r" }).qos, reviewDevice(device).desired)),
        );
        expect(lines.filter((line) => !/^[\w ./:+@-]+$/.test(line) || /undefined|NaN/.test(line))).toEqual([]);
      }
      return found;
    });
    expectClear(diagnostics);
    expect(diagnostics.filter(({ position }) => position?.line === undefined)).toEqual([]);
    if (diagnostics.some(isError)) refused += 1;
  });
  fc.assert(property, settings);
  expect(refused).toBeGreaterThan(settings.numRuns / 2);
});

function pathsIn(value: unknown): string[][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => [[key], ...pathsIn(child).map((path) => [key, ...path])]);
}

test.each([false, true])("any value in any place of any resource gets diagnostics (CES/CER: %s)", (isFixed) => {
  const running = parseRunningConfig(isFixed ? asCer(edgeConfig) : edgeConfig, { file: "r.cfg" });
  const odd = fc.constantFrom<unknown>(
    undefined,
    null,
    -1,
    0,
    1.5,
    1e21,
    "",
    "x y",
    "0bps",
    "0KB",
    true,
    [],
    [[]],
    {},
    { 9: {} },
  );
  const property = fc.property(anyProfile(isFixed), fc.noBias(fc.nat()), odd, (profile, at, value) => {
    const declarations = declarationsOf(profile);
    const paths = declarations.flatMap((declaration) =>
      pathsIn(declaration.spec).map((path) => ({ declaration, path })),
    );
    const { declaration, path } = paths[at % paths.length];
    const parent = path.slice(0, -1).reduce((node, key) => node[key], declaration.spec);
    if (value === undefined) Reflect.deleteProperty(parent, path.at(-1));
    else parent[path.at(-1)] = structuredClone(value);
    const cleaned = JSON.parse(JSON.stringify(declarations));
    const { desired, diagnostics } = review(running, { declarations: cleaned });
    if (diagnostics.some(isError)) return;
    expect(toLines(commandsOf(plan(running.qos, desired))).join("\n")).not.toMatch(/NaN|null|e\+|\d\.\d| -\d/);
  });
  fc.assert(property, settings);
});
