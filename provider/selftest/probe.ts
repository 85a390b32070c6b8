import { type CommandForm, forms } from "../../schema/resources/command-forms.js";
import type { Family } from "../../schema/hardware/catalogue.js";
import type { Port } from "../../schema/values/ports.js";
import type { Profile } from "../../schema/policy/policy-file.js";
import type { NamedObjects } from "./named-objects.js";

export type FormName = keyof typeof forms;

export const formNames = Object.keys(forms) as FormName[];

export function nameOf(form: CommandForm): FormName {
  const name = formNames.find((candidate) => forms[candidate] === form);
  if (!name) throw new Error(`"${form.syntax}" is not among the command forms.`);
  return name;
}

/** What a probe may refer to. Of the user's objects, it reads only those that it lists under `needs`. */
export interface Bench extends Required<NamedObjects> {
  readonly port: Port;
  readonly ports: [Port];
  readonly vplsId: number;
  /** For a match, which needs no VLAN to exist: the one that the user named, else one that the router lacks. */
  readonly matchedVlan: number;
  /** A second VLAN to match, which the router lacks. */
  readonly otherVlan: number;
}

/** A few policies in a row. The router is taken through each of them, and then back to none. */
export interface Probe {
  readonly name: string;
  /** The command forms that it tests. It may send others on the way. */
  readonly forms: readonly FormName[];
  /** Set where the families need different probes for one form. */
  readonly family?: Family;
  readonly needs?: readonly (keyof NamedObjects)[];
  /** Matches the router's own lines that the probe could disturb, although they belong to other objects. */
  readonly disturbs?: RegExp;
  stages(bench: Bench): Profile[];
}

type Conditions = Pick<Probe, "family" | "needs" | "disturbs">;

export function probe(name: string, targets: FormName[], stages: Probe["stages"], conditions: Conditions = {}): Probe {
  return { name, forms: targets, stages, ...conditions };
}

/** Starts the name of everything that a probe defines. */
export const NAME = "selftest";
