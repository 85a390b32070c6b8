import { isRecord } from "../../../schema/resources/declaration.js";
import { isTime } from "../../../schema/values/units.js";
import { rounderRates } from "./figures.js";
import { areAlike, type Spec, type Trial } from "./trial.js";

/** The whole spec, with another value in one place. */
type Put = (value: unknown) => Spec;

/** A key that comes back takes the place that it had in `written`. */
function withKey(record: Spec, key: string, value: unknown, written: Spec): Spec {
  const entries = Object.entries({ ...record, [key]: value }).filter(([, each]) => each !== undefined);
  const places = Object.keys(written);
  const placeOf = (name: string): number => (places.includes(name) ? places.indexOf(name) : places.length);
  return Object.fromEntries(key in record ? entries : entries.sort(([a], [b]) => placeOf(a) - placeOf(b)));
}

/** Takes back each part of an edit that the goal does not need, and rounds each new rate as far as the router does. */
export function polish(written: Spec, edited: Spec, trial: Trial, fits = (spec: Spec) => trial.fits({ spec })): Spec {
  const compilesAlike = (left: Spec, right: Spec): boolean =>
    areAlike(trial.objectsOf({ spec: left }) ?? [], trial.objectsOf({ spec: right }) ?? []);

  const polished = (old: unknown, value: unknown, put: Put): unknown => {
    if (JSON.stringify(old) === JSON.stringify(value)) return old;
    if (fits(put(old))) return old;
    if (isRecord(value)) {
      const before = isRecord(old) ? old : {};
      // Whether a burst can stay a time shows only once its rate is final.
      const lateness = (key: string): number => Number(isTime(String(before[key])));
      const keys = [...new Set([...Object.keys(value), ...Object.keys(before)])];
      return keys
        .sort((left, right) => lateness(left) - lateness(right))
        .reduce((record: Spec, key) => {
          const better = polished(before[key], record[key], (each) => put(withKey(record, key, each, before)));
          return better === record[key] ? record : withKey(record, key, better, before);
        }, value);
    }
    if (Array.isArray(old) && Array.isArray(value) && old.length === value.length) {
      return value.reduce(
        (list: unknown[], item, index) =>
          list.with(
            index,
            polished(old[index], item, (each) => put(list.with(index, each))),
          ),
        value,
      );
    }
    return rounderRates(value).find((rate) => compilesAlike(put(rate), put(value)) && fits(put(rate))) ?? value;
  };
  return polished(written, edited, (spec) => spec as Spec) as Spec;
}
