import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { interfaceOf } from "./interface.js";

// Each file is what `interfaceOf` gave for a build of the commit that it is named for.
test.each(readdirSync("test/fixtures/interfaces"))("every export and flag in %s is still there", (file) => {
  const released = readFileSync(`test/fixtures/interfaces/${file}`, "utf8").trim().split(/\r?\n/);
  const offered = new Set(interfaceOf(resolve()));
  expect(released.filter((entry) => !offered.has(entry))).toEqual([]);
});
