/** Routers that spell one command form in a way of their own, with policies that use the form. All are invented. */
import { createHash } from "node:crypto";
import { forms } from "../../schema/resources/command-forms.js";
import type { Profile } from "../../schema/policy/policy-file.js";
import type { Spelling } from "../../simulator/router.js";
import type { Takes } from "../../simulator/spelling/rule.js";
import { asCer, edgeConfig } from "./lab.js";
import { classificationSamples } from "./spellings/classification.js";
import { hqosSamples } from "./spellings/hqos.js";
import { multicastSamples } from "./spellings/multicast.js";
import { parseLine } from "./spellings/phrases.js";
import { policingSamples } from "./spellings/policing.js";
import { queueingSamples } from "./spellings/queueing.js";
import type { FormName, Sample, Samples } from "./spellings/sample.js";
import { type Edit, stylesOf, type Way, ways } from "./spellings/ways.js";

export { cannotApply } from "./spellings/cannot-apply.js";
export { type FormName, type Way, ways };

export interface SpellingCase {
  /** The form, the way and the router's line, for a test's title. */
  readonly name: string;
  readonly form: FormName;
  readonly way: Way;
  readonly platform: "mlx" | "cer";
  readonly config: string;
  readonly spellings: readonly Spelling[];
  /** "printed" means that the router refuses the usual spelling. */
  readonly takes: Takes;
  /** The router never prints the line, so it differs only in what it takes. */
  readonly isOnlyTyped: boolean;
  /** They create an object, and change it. Apply both with prune, since a change may be a move or a new name. */
  readonly policies: readonly [Profile, Profile];
}

export const formNames = Object.keys(forms) as FormName[];

const samples: Samples = {
  ...classificationSamples,
  ...policingSamples,
  ...queueingSamples,
  ...multicastSamples,
  ...hqosSamples,
};

/** Each case has its own sequence, so that a new form leaves the others as they were. */
function picker(label: string) {
  let count = 0;
  return <Item>(items: readonly Item[]): Item => {
    const item = items[createHash("sha256").update(`${label} ${count++}`).digest().readUInt32BE() % items.length];
    if (item === undefined) throw new Error(`There is nothing to pick for ${label}.`);
    return item;
  };
}

function caseOf(
  seed: number,
  form: FormName,
  way: Way,
  choices: (sample: Sample, edit: Edit) => Takes[],
): SpellingCase[] {
  const fitting = (samples[form] ?? []).filter((each) => stylesOf(way, each).length > 0);
  if (fitting.length === 0) return [];
  const pick = picker(`${seed} ${form} ${way}`);
  const sample = pick(fitting);
  const edit = pick(pick(stylesOf(way, sample)));
  const takes = pick(choices(sample, edit));
  const rules = sample.lines.flatMap((line) => edit.rulesFor(parseLine(line)));
  const spellings = [
    ...(sample.except === undefined ? [] : [{ in: sample.in, usual: sample.except }]),
    ...rules.map((rule) => ({ in: sample.in, ...rule, takes })),
  ];
  const { usual, printed = usual, ...layout } = rules[0] ?? {};
  const shown = [printed, Object.keys(layout).length > 0 ? JSON.stringify(layout) : []].flat().join(" / ");
  const isFixed = forms[form].support.chassis === "no";
  return [
    {
      name: `${form}, ${way}, takes ${takes}: ${shown}`,
      form,
      way,
      platform: isFixed ? "cer" : "mlx",
      config: isFixed ? asCer(edgeConfig) : edgeConfig,
      spellings,
      takes,
      isOnlyTyped: sample.isOnlyTyped ?? false,
      policies: sample.policies,
    },
  ];
}

/** One case for each form and each way that can apply to it. Only a line that never prints may have ours refused. */
export function spellingCases(seed: number): SpellingCase[] {
  return formNames.flatMap((form) =>
    ways.flatMap((way) =>
      caseOf(seed, form, way, ({ isOnlyTyped }, { isOnlyPrinted }) => {
        if (isOnlyTyped) return isOnlyPrinted ? ["printed"] : ["both", "printed"];
        if (way === "indentation") return ["both"];
        return isOnlyPrinted ? ["usual"] : ["usual", "both"];
      }),
    ),
  );
}

const OWN_SPELLINGS: readonly (readonly [FormName, Way])[] = [
  ["priorityShaper", "named"],
  ["portShaper", "scale"],
  ["policyMap", "keywords"],
  ["schedulerPolicy", "keywords"],
  ["singleBucket", "named"],
  ["matchingPolicer", "keywords"],
  ["weightedFlow", "order"],
  ["multicastBuffer", "order"],
  ["wredMin", "keywords"],
  ["multicastMap", "block"],
];

/** Routers that take only their own spelling. Where it has the shape of ours, they misread ours instead of refusing it. */
export function ownSpellingCases(seed: number): SpellingCase[] {
  return OWN_SPELLINGS.flatMap(([form, way]) => caseOf(seed, form, way, () => ["printed"]));
}
