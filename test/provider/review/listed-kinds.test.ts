import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { rulesOf } from "../../../provider/features/index.js";
import type { ObjectKind } from "../../../provider/model/object-kind.js";

const isKind = (value: unknown): value is ObjectKind =>
  typeof value === "object" && value !== null && "key" in value && "commands" in value;

test("every kind that a feature's files export has its rules listed", async () => {
  const files = readdirSync("provider/features", { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".ts"),
  );
  const modules: object[] = await Promise.all(files.map((file) => import(resolve("provider/features", file))));
  const kinds = modules.flatMap((module) => Object.entries(module)).filter(([, value]) => isKind(value));
  expect(kinds.map(([name]) => name)).toContain("policerKind");
  for (const [name, kind] of kinds) expect(rulesOf(kind).length, name).toBeGreaterThan(0);
});

test("a kind that no feature lists is not let through unchecked", () => {
  expect(() => rulesOf({ key: () => "new", commands: () => [] })).toThrow("missing from the `rules` of its feature");
});
