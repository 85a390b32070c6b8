import { isDeepStrictEqual } from "node:util";
import { isSingle, type Profile, sections } from "../../../schema/policy/policy-file.js";
import { withRateProfiles } from "../../../schema/policy/rate-profiles.js";
import type { Declaration } from "../../../schema/resources/declaration.js";
import { importQos } from "../../config/import.js";
import type { QosObject } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { objectsOf } from "../../review/compile.js";
import { configOf, withParts } from "./differences.js";
import { type Spec, tryCompiling } from "./trial.js";

export interface NewEntry {
  readonly section: string;
  readonly declaration: Declaration;
  readonly objects: readonly QosObject[];
}

/** Each table keeps its rate profiles to itself, so that their names cannot clash with the policy's. */
function declarationsIn(profile: Profile): Omit<NewEntry, "objects">[] {
  const locate = (): { file: string } => ({ file: "" });
  const shared = new Map(Object.entries(profile.rateProfiles ?? {}).map(([name, value]) => [name, { value, locate }]));
  return Object.entries(sections).flatMap(([section, type]) => {
    const content = profile[section as keyof Profile];
    return Object.entries(content && isSingle(section) ? { [section]: content } : (content ?? {})).map(
      ([name, spec]: [string, unknown]) => ({ section, declaration: withRateProfiles({ type, name, spec }, shared) }),
    );
  });
}

/** The entries that `netiron import` writes for these objects. What a policy cannot express is in none of them. */
export function entriesFor(objects: readonly QosObject[], router: RouterState): NewEntry[] {
  const keys = new Set(objects.map(({ key }) => key));
  const { profile } = importQos({ ...router, qos: configOf(withParts(objects, router.qos)) });
  return declarationsIn(profile)
    .map((entry) => ({ ...entry, objects: objectsOf([entry.declaration], router.hardware) }))
    .filter((entry) => entry.objects.some(({ key }) => keys.has(key)));
}

/** Where an entry's label is also its name on the router, another label needs that name spelled out. */
export function specUnder(label: string, declaration: Declaration, { hardware }: RouterState): Spec {
  const spec = declaration.spec as Spec;
  const keysUnder = (name: string): unknown => tryCompiling({ ...declaration, name }, hardware)?.map(({ key }) => key);
  const isSame = label === declaration.name || isDeepStrictEqual(keysUnder(label), keysUnder(declaration.name));
  return isSame ? spec : { name: declaration.name, ...spec };
}
