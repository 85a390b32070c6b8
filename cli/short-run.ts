import { setFlagsFromString } from "node:v8";

/**
 * V8 optimises for a server that runs for days. In a large plan its compiler then takes a third of the CPU, and much of
 * that code arrives too late. With less inlining it arrives sooner. V8's flags differ between releases, and this one
 * has been measured only in Node 20.
 */
export function tuneForShortRun(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}
