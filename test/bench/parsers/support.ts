import { join } from "node:path";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Bench } from "../harness/bench.js";

/** Just within the limits of docs/reference/input.md. */
export const LONG_LINE = 30_000;
export const DEEP = 50;

export const fileWith = (bench: Bench, name: string, text: string): string =>
  join(bench.folder({ [name]: text }), name);

/** A refusal is a result too: its code. */
export function orCode(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof NetironError) return error.diagnostic.code;
    throw error;
  }
}

export const codesOf = (diagnostics: readonly { code: string }[]): string[] => [
  ...new Set(diagnostics.map(({ code }) => code)),
];
