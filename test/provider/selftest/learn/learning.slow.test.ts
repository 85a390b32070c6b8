import { describe, expect, test } from "vitest";
import { fitsAlong } from "../../../../provider/config/dialect/shapes.js";
import type { Command } from "../../../../provider/model/command.js";
import { commandsOf, plan, undoOf } from "../../../../provider/plan/plan.js";
import { forms } from "../../../../schema/resources/command-forms.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { stateOf } from "../support.js";
import { expectPageToSay } from "../../../support/manual.js";
import { reviewOn } from "../../../support/policy.js";
import { ownSpellingCases, type SpellingCase, spellingCases } from "../../../support/spellings.js";
import { learnFrom, scheduleFor, troubleWith } from "./support.js";

const cases = spellingCases(Number(process.env.SEED ?? 1));

const isRefused = (each: SpellingCase, ...names: string[]) => names.includes(each.form) && each.takes === "printed";

/** What cannot be learned, with the words of docs/tasks/dialects.md. */
const UNLEARNABLE = {
  "The form has no probe": ({ form }: SpellingCase) =>
    ["extendedQosMode", "tmQueues", "multicastTuning"].includes(form),
  "The router refuses our removal, and has another way back": (each: SpellingCase) =>
    isRefused(each, "decodeEntryRemoval", "strictScheduler"),
  "The router refuses our only way to remove an object": (each: SpellingCase) =>
    isRefused(each, "mapRemoval", "hqosRemoval"),
};

const [unprobed = [], refused = [], stuck = []] = Object.values(UNLEARNABLE).map((test) => cases.filter(test));
const learnable = cases.filter((each) => !Object.values(UNLEARNABLE).some((test) => test(each)));

/** To be quick: the form's probes that send a line of the same shape as the case's policies do. */
function probesFor({ config, form, policies }: SpellingCase) {
  const shapesOf = (commands: readonly Command[]) =>
    commands.filter((command) => command.form === forms[form]).map((command) => fitsAlong(command).at(-1)?.shape);
  const router = new SimulatedRouter({ config });
  const sent = policies.flatMap((profile) => {
    const { running, desired } = reviewOn(router, profile, true);
    const steps = plan(running.qos, desired);
    return shapesOf([...commandsOf(steps), ...undoOf(steps)]);
  });
  const own = scheduleFor(config).filter(
    ({ probe }) => probe.forms.includes(form) || (form === "hqosRemoval" && probe.forms.includes("servicePolicy")),
  );
  const alike = own.filter(({ commands }) => shapesOf(commands).some((shape) => sent.includes(shape)));
  return alike.length > 0 ? alike : own;
}

async function learnCase(each: SpellingCase) {
  const router = new SimulatedRouter({ config: each.config, spellings: each.spellings });
  const before = stateOf(router);
  return { router, before, ...(await learnFrom(router, { probes: probesFor(each) })) };
}

const named = (some: SpellingCase[]) => some.map((each) => [each.name, each] as const);

test.each(named(learnable))("%s", async (_, each) => {
  const { router, before, report, gaps, dialect } = await learnCase(each);
  expect([report.outcome, gaps, stateOf(router)]).toEqual(["passed", [], before]);
  expect(await troubleWith(router, dialect, each.policies)).toBeUndefined();
});

describe("what cannot be learned", () => {
  test.each(named(unprobed))("is said to be untried: %s", async (_, each) => {
    const { router, before, untried, learned } = await learnCase(each);
    expect([learned, stateOf(router)]).toEqual([[], before]);
    expect(untried.flatMap((reason) => reason.forms)).toContain(each.form);
  });

  test.each(named(refused))("is said to be refused: %s", async (_, each) => {
    const { router, before, report, gaps, learned } = await learnCase(each);
    expect([report.outcome, learned, stateOf(router)]).toEqual(["failed", [], before]);
    expect(gaps[0]?.reason).toContain("refuses");
  });

  test.each(named(stuck))("ends the run, with the router's help and what is left: %s", async (_, each) => {
    const { router, before, report, gaps, learned, leftover } = await learnCase(each);
    expect([report.outcome, learned, gaps[0]?.ours]).toEqual(["attention", [], expect.stringMatching(/^no /)]);
    expect(report.forms.flatMap(({ trials }) => trials).some(({ help }) => help)).toBe(true);
    // In the usual spelling, the commands that are left restore the router.
    router.configure(leftover!.remaining.slice(1, -1));
    expect(stateOf(router)).toEqual(before);
  });
});

test.each(named(ownSpellingCases(1)))("a router that takes only its own line gives its help: %s", async (_, each) => {
  const { router, before, report, learned } = await learnCase(each);
  expect([report.outcome, learned, stateOf(router)]).toEqual(["failed", [], before]);
  const { sent, ours, help } = report.forms
    .flatMap(({ trials }) => trials)
    .find(({ verdict }) => verdict === "refused")!;
  expect([ours, sent.at(-1)?.startsWith(help.after), help.offers.length > 0]).toEqual([expect.any(String), true, true]);
});

test.skipIf(process.env.SEED)("the manual has these counts", () => {
  const page = "docs/tasks/dialects.md";
  expectPageToSay(page, `${learnable.length} of ${cases.length} spellings`);
  for (const [reason, isOf] of Object.entries(UNLEARNABLE))
    expectPageToSay(page, `| ${reason} | ${cases.filter(isOf).length} |`);
});
