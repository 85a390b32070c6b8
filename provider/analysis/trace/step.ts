import type { Cause } from "../cause.js";

export interface TraceStep extends Cause {
  readonly stage: string;
  readonly message: string;
}

/** What the router knows a packet by, once it has classified it. */
export interface Classified {
  readonly priority: number;
  readonly dropPrecedence: number;
}

export interface Marks {
  readonly dscp?: number;
  readonly pcp?: number;
  readonly exp?: number;
}

export const levelNames = { priority: "priority", dropPrecedence: "drop precedence" } as const;

export function describeClass({ priority, dropPrecedence }: Classified): string {
  return `priority ${priority}, drop precedence ${dropPrecedence}`;
}
