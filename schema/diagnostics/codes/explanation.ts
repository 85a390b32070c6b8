/** What the manual says about one code. The texts are Markdown. */
export interface Explanation {
  /** SARIF and the self-test's report quote this too, so it has no links. */
  readonly meaning: string;
  readonly cure: string;
  /** Whether `silence` takes the code. It hides warnings and notes, and never an error. */
  readonly canBeSilenced?: true;
}

export type Explanations = Readonly<Record<string, Explanation>>;
