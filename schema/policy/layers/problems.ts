import type { Code } from "../../diagnostics/codes/index.js";
import { type Diagnostic, identityOf, type Position } from "../../diagnostics/diagnostics.js";

export type Refuse = (code: Code, message: string, hint: string | undefined, position: Position) => void;

/** Says each error once, although a profile is gone through for every device that uses it. */
export function refusingInto(diagnostics: Diagnostic[]): Refuse {
  const said = new Set<string>();
  return (code, message, hint, position) => {
    const error: Diagnostic = { severity: "error", code, message, hint, position };
    if (!said.has(identityOf(error))) diagnostics.push(error);
    said.add(identityOf(error));
  };
}

/** `policies/pe1.yaml, on line 7` */
export const inFile = ({ file, line = 1 }: Position): string => `${file}, on line ${line}`;
