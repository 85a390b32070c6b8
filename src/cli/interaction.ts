import { createInterface } from "node:readline";
import { NetironError } from "../schema/diagnostics.js";
import type { Output } from "./output.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function confirm(question: string): Promise<void> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    reader.question(`${question} [y/N] `, resolve);
    reader.on("close", () => resolve("")).on("SIGINT", () => resolve(""));
  });
  reader.close();
  if (/^y(es)?$/i.test(answer.trim())) return;
  throw new NetironError(
    "NOT_CONFIRMED",
    "The plan was not confirmed, and nothing was sent.",
    "Answer yes, or pass --yes.",
  );
}

/** Ctrl-C in the middle of a change would leave half of it, so it asks for the undo. A second one ends the process. */
export async function interruptibly<Result>(
  output: Output,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => {
    output.progress("Stopping. A change that is not being saved yet is undone.");
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
