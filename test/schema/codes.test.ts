import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sarifLog } from "../../cli/output/annotations.js";
import { mergeShards } from "../../provider/fleet/shards/merge.js";
import { catalogue, topics } from "../../schema/diagnostics/codes/index.js";
import { scratch } from "../support/scratch.js";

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

test("shards with a code from a later release are merged, and SARIF names it", async () => {
  const names = ["shard-1.json", "shard-2.json"];
  const later = (name: string) =>
    readFileSync(join("test/fixtures/shards/v1", name), "utf8").replaceAll("UNKNOWN_VLAN", "LATER_CODE");
  const folder = scratch(Object.fromEntries(names.map((name) => [name, later(name)])));
  const { devices, diagnostics } = mergeShards(names.map((name) => join(folder, name)));
  expect(devices.map(({ name }) => name)).toEqual(["pe1", "pe2", "pe3"]);
  const rules = expect.arrayContaining([
    { id: "LATER_CODE", shortDescription: { text: "LATER_CODE" } },
    { id: "NO_ADDRESS", shortDescription: { text: catalogue.NO_ADDRESS.meaning } },
  ]);
  expect(await sarifLog(diagnostics, "0")).toMatchObject({ runs: [{ tool: { driver: { rules } } }] });
});
