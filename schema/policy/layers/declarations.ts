import { type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import { type Declaration, UNKNOWN } from "../../resources/declaration.js";
import { checkShape } from "../../validation/shape.js";
import { type RateProfileSpec, sections } from "../policy-file.js";
import { checkRateProfile, type RateProfile, withRateProfiles } from "../rate-profiles.js";
import type { Entry } from "./entries.js";
import { locateIn } from "./layer.js";
import { inFile, type Refuse } from "./problems.js";

const locatorOf =
  ({ layers }: Entry) =>
  (path: FieldPath): Position =>
    locateIn(layers, path);

function rateProfileOf(entry: Entry, refuse: Refuse): RateProfile {
  const locate = locatorOf(entry);
  // The check of its file has reported that.
  if (checkShape("RateProfileSpec", entry.spec).length > 0) return { value: UNKNOWN, locate };
  const { description, ...meter } = entry.spec as RateProfileSpec;
  const mistake = checkRateProfile(entry.name, meter);
  if (mistake) refuse(mistake.code, mistake.message, mistake.hint, locate([]));
  return { value: mistake ? UNKNOWN : meter, locate };
}

function rateProfilesAmong(entries: readonly Entry[], refuse: Refuse): Map<string, RateProfile> {
  const shared = new Map<string, RateProfile>();
  for (const entry of entries.filter(({ section }) => section === "rateProfiles")) {
    const [first, profile] = [shared.get(entry.name), rateProfileOf(entry, refuse)];
    if (!first) shared.set(entry.name, profile);
    else {
      const message = `The rate profile ${quote(entry.name)} is also in ${inFile(first.locate([]))}.`;
      refuse("DUPLICATE_KEY", message, "Remove or rename one of them.", profile.locate([]));
    }
  }
  return shared;
}

/** The entry of each declaration, in the order of their ranks. */
export function declarationsOf(entries: readonly Entry[], refuse: Refuse): Map<Declaration, Entry> {
  const standing = entries.filter(({ spec }) => spec !== undefined);
  const shared = rateProfilesAmong(standing, refuse);
  const declarations = new Map<Declaration, Entry>();
  for (const entry of standing) {
    const { section, name, spec } = entry;
    if (section === "rateProfiles") continue;
    const declaration = { type: sections[section], name, spec, locate: locatorOf(entry), rank: declarations.size };
    declarations.set(withRateProfiles(declaration, shared), entry);
  }
  return declarations;
}
