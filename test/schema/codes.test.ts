import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalogue, topics } from "../../schema/diagnostics/codes/index.js";

const CATALOGUE = join("schema", "diagnostics", "codes");

const sources = ["schema", "provider", "sdk", "cli"]
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".ts") && !file.startsWith(CATALOGUE))
  .map((file) => ({ file, text: readFileSync(file, "utf8") }));

test("the source emits every code of the catalogue", () => {
  const comparisons = /[!=]== "\w+"|: readonly Code\[\] = \[[^\]]*\]|tellsItself\("\w+"\)/g;
  const emitting = sources.map(({ text }) => text.replace(comparisons, "")).join("\n");
  expect(Object.keys(catalogue).filter((code) => !emitting.includes(`"${code}"`))).toEqual([]);
});

test("every code is under exactly one topic", () => {
  const listed = Object.values(topics).flatMap((codes) => Object.keys(codes));
  expect(listed.toSorted()).toEqual(Object.keys(catalogue).toSorted());
});

test("silence takes the codes that the catalogue says it takes", () => {
  const { definitions } = JSON.parse(readFileSync("policy.schema.json", "utf8"));
  const marked = Object.entries(catalogue).flatMap(([code, entry]) => ("canBeSilenced" in entry ? code : []));
  expect(definitions.WarningCode.enum.toSorted()).toEqual(marked.toSorted());
});

test("only the self-test imports the catalogue's texts, so other commands start without them", () => {
  const importers = sources.filter(({ text }) => /^import (?!type )[^;]*\/codes\/\w+\.js";/m.test(text));
  expect(importers.map(({ file }) => file)).toEqual([join("provider", "selftest", "schedule.ts")]);
});
