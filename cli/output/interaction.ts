import { createInterface } from "node:readline";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Output } from "./output.js";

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

/** The time for the results to be printed, after which a connection that is still being made is not waited for. */
const LAST_WORDS_MS = 500;

/**
 * Ctrl-C in the middle of a change would leave half of it, so it aborts `signal`, which asks for the undo. A later one
 * aborts `abandon`, and the work must then end at once with what is left.
 */
export async function interruptibly<Result>(
  output: Output,
  work: (signal: AbortSignal, abandon: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const [first, second] = [new AbortController(), new AbortController()];
  let firstAt: number | undefined;
  const interrupt = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      output.progress("Stopping. A change that is not being saved yet is undone.");
      first.abort();
    } else if (performance.now() - firstAt > ECHO_MS && !second.signal.aborted) {
      output.progress("Stopping at once, without waiting for the undo.");
      second.abort();
    }
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await work(first.signal, second.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
    if (second.signal.aborted) setTimeout(() => process.stdout.write("", () => process.exit()), LAST_WORDS_MS).unref();
  }
}
