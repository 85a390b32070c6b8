import { quote } from "../../diagnostics/diagnostics.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { isRecord } from "../../resources/declaration.js";
import { type JsonSchema, schemaAt } from "../../validation/json-schema.js";
import { inherits, isRemoval, type Layer, layersAt, mapsOnTop, positionOf } from "./layer.js";
import { inFile, type Refuse } from "./problems.js";
import { withoutDisplaced } from "./rivals.js";

const keysOf = (layers: readonly Layer[]): Set<string> =>
  new Set(layers.flatMap(({ value }) => (isRecord(value) ? Object.keys(value) : [])));

/** The path from its device, its profile or the defaults. */
const labelOf = ({ level, path }: Layer): string => path.slice(level.group === "defaults" ? 1 : 2).join(".");

export function refuseIdleRemoval(removal: Layer, inherited: Iterable<string>, refuse: Refuse): void {
  const message = `${labelOf(removal)} is null, but there is no inherited value to take away.`;
  const hint = didYouMean(removal.path.at(-1) ?? "", inherited) ?? "Give it a value, or leave the key out.";
  refuse("NOTHING_TO_REMOVE", message, hint, positionOf(removal));
}

function refuseRepetition(first: Layer, second: Layer, refuse: Refuse): void {
  const message = `${labelOf(second)} is also set in ${inFile(positionOf(first))}.`;
  if (first.level === second.level) {
    return refuse("DUPLICATE_KEY", message, "Keep each value in one file.", positionOf(second));
  }
  const hint = `Neither ${quote(first.level.name)} nor ${quote(second.level.name)} includes the other. Let one include the other, or set the value on the device.`;
  refuse("AMBIGUOUS_OVERRIDE", message, hint, positionOf(second));
}

/** A value that is no map must override, or be overridden by, each of the others. */
function checkPrecedence(layers: readonly Layer[], refuse: Refuse): void {
  const plain = layers.findLast(({ value }) => !isRecord(value));
  const rival = layers.find((other) => {
    if (!plain || other === plain || inherits(plain, other) || inherits(other, plain)) return false;
    return !(isRemoval(plain) && isRemoval(other));
  });
  if (!plain || !rival) return;
  if (layers.indexOf(rival) < layers.indexOf(plain)) refuseRepetition(rival, plain, refuse);
  else refuseRepetition(plain, rival, refuse);
}

/** What stays of a map once those above it have set keys that exclude its own. */
function standing(lower: Layer, maps: readonly Layer[]): Layer {
  const overrides = maps.filter((upper) => inherits(upper, lower));
  return { ...lower, value: overrides.reduce((value, upper) => withoutDisplaced(value, upper.value), lower.value) };
}

/**
 * The value that layers make together, or undefined if it is taken away. Maps merge key by key, and anything else is
 * replaced. It has not been checked against `schema`, which only tells the schema's keys from the user's names.
 */
export function merge(layers: readonly Layer[], schema: JsonSchema | undefined, refuse: Refuse): unknown {
  checkPrecedence(layers, refuse);
  const [top, written] = [layers.at(-1), mapsOnTop(layers)];
  if (written.length === 0) return top && !isRemoval(top) ? top.value : undefined;

  const maps = schema?.properties ? written.map((lower) => standing(lower, written)) : written;
  const entries = [...keysOf(maps)].map((key) => {
    const below = layersAt(maps, key);
    const [first] = below;
    if (first && isRemoval(first)) {
      // One of the schema's own keys is not misspelt.
      const meant = schema?.properties?.[key] ? [] : keysOf(maps.filter((map) => inherits(first, map)));
      refuseIdleRemoval(first, meant, refuse);
    }
    return [key, merge(below, schema && schemaAt(schema, [key]), refuse)] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
