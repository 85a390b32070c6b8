import type { forms } from "../../../schema/resources/command-forms.js";
import type { Profile } from "../../../schema/policy/policy-file.js";
import type { Spelling } from "../../../simulator/router.js";

export type FormName = keyof typeof forms;

/** One use of a command form: the simulator's lines for it, and policies that send them. */
export interface Sample {
  readonly in: Spelling["in"];
  /**
   * Templates as in a spelling, cut into phrases by commas. A semicolon ends the phrases that name the object, and
   * `{rate@bps}` gives an operand's unit. The policies use the first template; the others follow its respelling.
   */
  readonly lines: readonly string[];
  /** They create an object, and change it. */
  readonly policies: readonly [Profile, Profile];
  /** The line is the header of a block. */
  readonly opensBlock?: boolean;
  /** The router never prints the line. */
  readonly isOnlyTyped?: boolean;
  /** Its last phrase adds nothing to the others, so a router might not take it. */
  readonly endIsRedundant?: boolean;
  /** Defaults that suit this line in particular. */
  readonly defaults?: readonly string[];
  /** A line of another form that the template would match too. */
  readonly except?: string;
}

/** The seed picks one sample of a form. */
export type Samples = Partial<Record<FormName, readonly Sample[]>>;

export function sample<Value>(
  where: Sample["in"],
  lines: string | readonly string[],
  [first, second]: readonly [Value, Value],
  policy: (value: Value) => Profile,
  more: Partial<Sample> = {},
): Sample {
  return { in: where, lines: [lines].flat(), policies: [policy(first), policy(second)], ...more };
}

/** For a line without operands, whose only change is to move. */
export const TWO_PORTS = ["1/2", "1/4"] as const;
