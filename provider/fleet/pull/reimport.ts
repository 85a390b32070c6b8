import { type Declaration, isRecord } from "../../../schema/resources/declaration.js";
import type { Imported } from "../../model/feature.js";
import type { QosObject } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { resourceTypeOf } from "../../review/compile.js";
import { configOf, withParts } from "./differences.js";
import { isDefault } from "./goal.js";
import { SpecMerger } from "./merge-specs.js";
import { onlyPlaces } from "./places.js";
import { polish } from "./polish.js";
import type { Rewritten, Spec, Trial } from "./trial.js";

/** What the importer of one type writes for a router that has only these objects. */
export function importAs(
  type: Declaration["type"],
  objects: readonly QosObject[],
  router: RouterState,
): Imported<Spec>[] {
  const qos = configOf(objects.filter((object) => !isDefault(object)));
  const imported = resourceTypeOf({ type }).import({ ...router, qos }, () => true);
  return JSON.parse(JSON.stringify(imported)) as Imported<Spec>[];
}

/** Of a node's keys, those that stand beside `use`. */
const BESIDE_USE = ["flow", "matched", "input", "weight", "vlan", "innerVlan", "isid"];

/** An importer writes out a template that is used only once. Here another entry declares it, so the node names it. */
function usingTemplates(node: Spec, templates: ReadonlySet<unknown>): Spec {
  const entries = Object.entries(node);
  if (typeof node.policy === "string" && templates.has(node.policy))
    return { ...Object.fromEntries(entries.filter(([key]) => BESIDE_USE.includes(key))), use: node.policy };
  return Object.fromEntries(
    entries.map(([key, value]) => [key, isRecord(value) ? usingTemplates(value, templates) : value]),
  );
}

/**
 * Finds what to write for an entry of any type: the importer says how its objects differ, and that is merged into what
 * the user wrote. Undefined if nothing that it tries compiles to the goal. `declared` has the device's other objects.
 */
export function reimport(written: Spec, trial: Trial, declared: QosConfig): Rewritten[] | undefined {
  const { declaration, goal } = trial;
  const { router } = goal;
  const wanted = new Set(goal.wanted.map(({ key }) => key));
  // A tree cannot be imported without its templates.
  const importOf = (objects: readonly QosObject[]): Imported<Spec>[] => {
    const own = new Set(objects.map(({ key }) => key));
    const borrowed = withParts(objects, declared).filter(({ key }) => !own.has(key));
    const templates = new Set(borrowed.map(({ kind, value }) => kind.name?.(value)));
    const imported = importAs(declaration.type, [...objects, ...borrowed], router);
    return imported.map(({ name, spec }) => ({ name, spec: usingTemplates(spec, templates) }));
  };
  const isOurs = (imported: Rewritten): boolean =>
    trial.objectsOf(imported)?.some(({ key }) => wanted.has(key)) === true;
  const [before, after] = [importOf(goal.before), importOf([...goal.wanted, ...goal.optional]).filter(isOurs)];
  const merger = new SpecMerger(router.hardware);

  if (after.length === 0) {
    // What is left may be settings that the entry keeps at their default.
    const base = before[0]?.spec ?? {};
    const spec = merger.records(written, base, onlyPlaces(base));
    if (goal.kept.length > 0 && Object.keys(spec).length > 0 && trial.fits({ spec })) return [{ spec }];
    return trial.fits() ? [] : undefined;
  }
  for (const main of after) {
    const base = (before.find(({ name }) => name === main.name) ?? before[0])?.spec ?? {};
    const others = after.filter((other) => other !== main);
    // Where the user's words are too far from the importer's for a merge, the importer's are taken, and polished.
    for (const spec of [base, written].map((from) => merger.records(written, from, main.spec))) {
      for (const rest of [[], others]) {
        const fits = (each: Spec): boolean => trial.fits({ spec: each }, ...rest);
        if (fits(spec)) return [{ spec: polish(written, spec, trial, fits) }, ...rest];
      }
    }
  }
  return undefined;
}
