import { readFileSync } from "node:fs";
import { expect } from "vitest";

/** For a figure in the manual that a test counts. A failure gives the words to write, and does not print the page. */
export function expectPageToSay(page: string, words: string) {
  const text = readFileSync(page, "utf8").replace(/\s+/g, " ");
  expect(text.includes(words), `Update the figures in ${page}, so that it says "${words}"`).toBe(true);
}
