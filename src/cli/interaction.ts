import { createInterface } from "node:readline";
import { NetironError } from "../schema/diagnostics.js";
import { exitCodes, type Output } from "./output.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `npm run` passes on a signal that the terminal has sent us too, so one Ctrl-C can arrive twice. */
const ECHO_MS = 2000;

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

/** Ctrl-C in the middle of a change would leave half of it, so it asks for the undo. A later one ends the process. */
export async function interruptibly<Result>(
  output: Output,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const interrupt = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      output.progress("Stopping. A change that is not being saved yet is undone.");
      controller.abort();
    } else if (performance.now() - firstAt > ECHO_MS) {
      output.progress("Stopped before the undo was done. A router may hold half a change, unsaved.");
      process.exit(exitCodes.attention);
    }
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
