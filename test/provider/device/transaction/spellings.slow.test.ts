import { describe, expect, test } from "vitest";
import { expectPageToSay } from "../../../support/manual.js";
import { formNames, type SpellingCase, spellingCases } from "../../../support/spellings.js";
import { attemptMove, linesOf, type Move, movesOf } from "./spelling-walk.js";

// The promise of docs/reference/transactions.md on routers that spell a line in their own way, without a dialect. What is checked
// is the router's text, and never what we make of it.

const SEED = Number(process.env.SEED ?? 1);
const cases = spellingCases(SEED);

/** A line that is only removed shows nothing of its unit or order, so the undo learns that from its own first try. */
function retypesUnseenUnit({ way }: SpellingCase, { from, to }: Move, isInterrupted: boolean) {
  const withoutNumbers = (config: string) => new Set(linesOf(config).map((line) => line.replace(/\d+/g, "")));
  const staying = withoutNumbers(to);
  return (
    ["scale", "order"].includes(way) && isInterrupted && [...withoutNumbers(from)].some((line) => !staying.has(line))
  );
}

async function check(each: SpellingCase, move: Move, isInterrupted: boolean) {
  const { router, before, outcome, strange } = await attemptMove(each.spellings, move, isInterrupted);
  const label = `${each.name}; ${move.action}${isInterrupted ? ", interrupted" : ""}: ${outcome.failure?.message}`;
  const [held, old, wanted] = [router.usualConfig(), move.from, move.to].map(linesOf);
  const isExcused = retypesUnseenUnit(each, move, isInterrupted);

  if (!isExcused) expect(strange, label).toEqual([]);
  expect(
    held.filter((line) => !move.onTheWay.has(line)),
    label,
  ).toEqual([]);
  if (outcome.status === "applied") {
    // Pruning leaves what it cannot read, so only the old lines may be left over.
    const missing = move.action === "remove" ? [] : wanted.filter((line) => !held.includes(line));
    const surplus = held.filter((line) => !wanted.includes(line) && !old.includes(line));
    expect([missing, surplus, router.startupConfig()], label).toEqual([[], [], router.runningConfig()]);
    return;
  }
  expect(router.startupConfig(), label).toBe(before);
  if (outcome.status === "attention") {
    expect(isExcused || each.takes === "printed", label).toBe(true);
    expect(linesOf(router.runningConfig()), label).not.toEqual(linesOf(before));
    expect(outcome.remaining.length, label).toBeGreaterThan(2);
    return;
  }
  expect(linesOf(router.runningConfig()), label).toEqual(linesOf(before));
  expect(outcome.failure.code, label).not.toBe("INTERNAL");
  expect(outcome.failure.hint, label).not.toContain("apart from");
  if (outcome.status === "refused") expect(router.activity.commands, label).not.toContain("configure terminal");
}

describe("no run harms the router or says anything untrue", () => {
  test.each(formNames)("%s", async (form) => {
    const own = cases.filter((each) => each.form === form);
    expect(own.length).toBeGreaterThan(0);
    for (const each of own)
      for (const move of movesOf(each))
        for (const isInterrupted of [false, true]) await check(each, move, isInterrupted);
  });
});

test("the manual states the number of runs", () => {
  const runs = (cases.length * 3 * 2).toLocaleString("en");
  expectPageToSay(
    "docs/reference/transactions.md",
    `${runs} runs on ${cases.length} routers, each of which spells one of the ${formNames.length} command forms`,
  );
});
