import { expect, test } from "vitest";
import { toLines, toOutline } from "../../provider/model/command.js";
import { commandsOf, plan } from "../../provider/plan/plan.js";
import { forms } from "../../schema/resources/command-forms.js";
import { isError } from "../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../simulator/router.js";
import { compileSpellings } from "../../simulator/spelling/compile.js";
import { respell } from "../../simulator/spelling/print.js";
import { reviewOn } from "../support/policy.js";
import {
  cannotApply,
  formNames,
  ownSpellingCases,
  type SpellingCase,
  spellingCases,
  ways,
} from "../support/spellings.js";
import { configuring } from "./operator.js";

const SEED = Number(process.env.SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.RUNS ?? 1) }, (_, index) => SEED + index);

/** Creates, changes and removes the object on a router with the usual spelling. */
function stagesOf({ config, policies }: SpellingCase) {
  const router = new SimulatedRouter({ config });
  return [...policies, {}].map((profile) => {
    const { running, desired, diagnostics } = reviewOn(router, profile, true);
    expect(diagnostics.filter(isError)).toEqual([]);
    const commands = commandsOf(plan(running.qos, desired));
    router.configure(toLines(commands));
    return { commands, text: router.runningConfig() };
  });
}

async function followsUsualLines({ config, spellings }: SpellingCase, stages: ReturnType<typeof stagesOf>) {
  const router = new SimulatedRouter({ config, spellings });
  const operator = await configuring(router);
  for (const { commands, text } of stages) {
    for (const line of toLines(commands))
      if (/^(Error|Invalid|Incomplete)/.test(await operator.send(line))) return false;
    if (router.usualConfig() !== text) return false;
  }
  return true;
}

/** The cases of one sample share their policies. */
const stagesByPolicies = new Map<SpellingCase["policies"], ReturnType<typeof stagesOf>>();

test("each form has a case for each way, or a reason why not", () => {
  const pairs = [
    ...spellingCases(SEED).map(({ form, way }) => `${form} ${way}`),
    ...cannotApply.flatMap((entry) => entry.forms.flatMap((form) => entry.ways.map((way) => `${form} ${way}`))),
  ];
  const withCases = new Set(spellingCases(SEED).map(({ form }) => form));
  expect(
    formNames.filter((form) => !withCases.has(form)),
    "Add a sample of each of these forms to its area's file in test/support/spellings",
  ).toEqual([]);

  const all = formNames.flatMap((form) => ways.map((way) => `${form} ${way}`));
  expect(
    all.filter((pair) => !pairs.includes(pair)),
    "The form's sample cannot be respelled in that way. List the form under that way in test/support/spellings/cannot-apply.ts",
  ).toEqual([]);
  const surplus = "test/support/spellings/cannot-apply.ts lists a form twice, or under a way for which it has a case";
  expect(pairs.sort(), surplus).toEqual(all.sort());
});

test("the seed decides the details", () => {
  expect(spellingCases(SEED)).toEqual(spellingCases(SEED));
  expect(spellingCases(SEED + 1)).not.toEqual(spellingCases(SEED));
});

const cases = seeds.flatMap((seed) => [...spellingCases(seed), ...ownSpellingCases(seed)]);

test.each(cases.map((each) => [each.name, each] as const))("%s", async (_name, each) => {
  const { form, way, config, spellings, takes, isOnlyTyped } = each;
  const stages = stagesByPolicies.get(each.policies) ?? stagesOf(each);
  stagesByPolicies.set(each.policies, stages);
  const commands = stages.flatMap((stage) => stage.commands);
  expect(commands.map((command) => command.form)).toContain(forms[form]);
  expect(stages.slice(0, 2).map((stage) => stage.commands.length)).not.toContain(0);
  const empty = new SimulatedRouter({ config }).runningConfig();
  expect(stages[2]?.text).toBe(empty);
  expect(toLines(commands)).not.toContain("interface ethernet 1/8");

  const printed = (text = "") => new SimulatedRouter({ config: text, spellings }).runningConfig();
  expect(printed(config)).toBe(empty);
  expect(printed(stages[0]?.text) === stages[0]?.text).toBe(isOnlyTyped);

  const rules = compileSpellings(spellings);
  expect(respell(rules, toOutline(commands))).not.toEqual(toOutline(commands));
  expect(await followsUsualLines(each, stages)).toBe(takes !== "printed");
  if (takes !== "usual") {
    const router = new SimulatedRouter({ config, spellings });
    const operator = await configuring(router);
    // Respelling a whole line gives neither a block's removal nor the digits that a scale has lost.
    for (const stage of way === "block" || way === "scale" ? stages.slice(0, 1) : stages) {
      await operator.run(...respell(rules, toOutline(stage.commands)));
      if (way === "scale")
        expect(router.usualConfig().replace(/\d{4,}/g, "N")).toBe(stage.text.replace(/\d{4,}/g, "N"));
      else expect(router.usualConfig()).toBe(stage.text);
    }
  }
});
