import type { Block } from "../../../schema/policy/layers/blocks.js";
import type { Entry } from "../../../schema/policy/layers/entries.js";
import { type Declaration, isRecord } from "../../../schema/resources/declaration.js";
import type { Hardware } from "../../model/hardware.js";
import type { QosObject } from "../../model/object-kind.js";
import { type MeansTheSame, onDevice, type Rewrites, whereDecided } from "./layered-edits.js";
import type { PlacedEdit, Proposal } from "./proposal.js";
import { areAlike, type Spec, tryCompiling } from "./trial.js";

export type NamedSpec = readonly [label: string, spec: Spec];

interface Subject {
  /** A table's has every rate profile that its rows may name. */
  readonly declaration: Declaration;
  readonly entry: Entry;
  readonly device: Block;
  readonly hardware: Hardware;
}

function comparisonFor({ declaration, hardware }: Subject): MeansTheSame {
  const { rateProfiles: shared } = declaration.spec as Spec;
  const compiled = (spec: unknown): QosObject[] | undefined => {
    if (!isRecord(spec) || !isRecord(shared)) return tryCompiling({ ...declaration, spec }, hardware);
    const rateProfiles = { ...shared, ...(isRecord(spec.rateProfiles) && spec.rateProfiles) };
    return tryCompiling({ ...declaration, spec: { ...spec, rateProfiles } }, hardware);
  };
  return (one, other) => {
    const [ones, others] = [compiled(one), compiled(other)];
    return ones !== undefined && others !== undefined && areAlike(ones, others);
  };
}

/** The entries that are split off go beside the last layer that changes. */
function editsOf(rewrites: Rewrites, splitOff: readonly NamedSpec[]): PlacedEdit[] {
  const changed = [...rewrites].filter(([layer, value]) => value !== layer.value);
  return (changed.length > 0 ? changed : [...rewrites].slice(-1)).map(
    ([{ level, source, path }, value], index, all) => {
      const set = [[path.at(-1) ?? "", value] as const, ...(index === all.length - 1 ? splitOff : [])];
      return { level, source, edit: { file: source.file, path: path.slice(0, -1), set } };
    },
  );
}

/** The edits that give an entry the spec `wanted`, or that take it away. */
export function editsFor(
  subject: Subject,
  wanted: Spec | undefined,
  splitOff: readonly NamedSpec[],
): Pick<Proposal, "edits" | "override"> {
  const [{ entry, device }, meansTheSame] = [subject, comparisonFor(subject)];
  const edits = editsOf(whereDecided(entry, wanted, meansTheSame), splitOff);
  const isOwn = edits.every(({ level }) => level === device);
  const override = isOwn ? undefined : onDevice(entry, wanted, meansTheSame, device);
  return { edits, override: override && editsOf(override, splitOff) };
}
