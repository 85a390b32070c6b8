import { createInterface } from "node:readline";
import type { Output } from "./output.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `npm run` passes on a signal that the terminal has sent us too, so one Ctrl-C can arrive twice. */
const ECHO_MS = 2000;

export async function confirm(question: string): Promise<boolean> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string | undefined>((resolve) => {
    reader.question(`${question} [y/N] `, resolve);
    reader.on("close", () => resolve(undefined)).on("SIGINT", () => resolve(undefined));
  });
  reader.close();
  if (answer === undefined) process.stderr.write("\n");
  return /^y(es)?$/i.test(answer?.trim() ?? "");
}

/** The time for the results to be printed, after which a connection that is still being made is not waited for. */
const LAST_WORDS_MS = 500;

/**
 * Ctrl-C in the middle of a change would leave half of it. So between `listen` and `end` it aborts `signal`, which asks
 * for the undo. A later one aborts `abandon`, and the work must then end at once with what is left.
 */
export class Interruptions {
  private readonly first = new AbortController();
  private readonly second = new AbortController();
  private firstAt: number | undefined;

  readonly signal: AbortSignal = this.first.signal;
  readonly abandon: AbortSignal = this.second.signal;

  constructor(private readonly output: Output) {}

  listen(): void {
    for (const name of STOP_SIGNALS) process.on(name, this.interrupt);
  }

  end(): void {
    for (const name of STOP_SIGNALS) process.off(name, this.interrupt);
    if (this.abandon.aborted) setTimeout(() => process.stdout.write("", () => process.exit()), LAST_WORDS_MS).unref();
  }

  private readonly interrupt = (): void => {
    if (this.firstAt === undefined) {
      this.firstAt = performance.now();
      this.output.say("Stopping. A change that is not being saved yet is undone.");
      this.first.abort();
    } else if (performance.now() - this.firstAt > ECHO_MS && !this.abandon.aborted) {
      this.output.say("Stopping at once, without waiting for the undo.");
      this.second.abort();
    }
  };
}
