import type { CallOptions } from "../../../provider/engine.js";
import type { Output } from "../../output/output.js";

/** `npm run` passes on a signal that the terminal has sent us too, so one Ctrl-C can arrive twice. */
const ECHO_MS = 2000;

/** Between two reads of the counters, Ctrl-C ends the wait and keeps the result. At any other time it ends the command. */
export async function withEarlyEnd<Value>(
  output: Output,
  work: (options: Required<CallOptions> & { signal: AbortSignal }) => Promise<Value>,
): Promise<Value> {
  const early = new AbortController();
  const stopListening = (): void => void process.off("SIGINT", interrupt);
  const interrupt = (): void => {
    early.abort();
    setTimeout(stopListening, ECHO_MS).unref();
  };
  const onEvent: Output["onEvent"] = (event) => {
    if (event.type !== "measuring") return output.onEvent(event);
    process.on("SIGINT", interrupt);
    output.progress(`Measuring for ${event.seconds} s. Press Ctrl-C for the rates so far.`);
  };
  try {
    return await work({ onEvent, signal: early.signal });
  } finally {
    if (!early.signal.aborted) stopListening();
  }
}
