import { selftest, type SelftestOptions, type SelftestResult } from "../../../provider/selftest/index.js";
import { confirm, Interruptions } from "../../output/interaction.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";
import { progressPrinter, showResult } from "./view.js";

export type SelftestFlags = SelftestOptions & { readonly yes?: boolean };

function exitCodeOf({ report, leftover, reportError, learned }: SelftestResult): ExitCode {
  if (leftover || report.outcome === "attention") return exitCodes.attention;
  const isWritten = !reportError && (!learned || learned.status === "written");
  return report.outcome === "passed" && isWritten ? exitCodes.done : exitCodes.failed;
}

function questionFor({ beyondPort, learn }: SelftestFlags, probes: number, port: string): string {
  const reach = beyondPort ? ", and beyond it, where they can affect traffic" : "";
  const again = learn === undefined ? "" : ", and send them again to learn from them";
  return `Run ${count(probes, "probe")} on port ${port}${reach}${again}?`;
}

export async function runSelftest(flags: SelftestFlags, output: Output): Promise<ExitCode> {
  const interruptions = new Interruptions(output);
  try {
    const result = await selftest(flags, {
      async confirm({ lines, probes, port }) {
        output.text(lines);
        if (!flags.yes && !output.printsText) output.say(lines.join("\n"));
        if (!flags.yes && !(await confirm(questionFor(flags, probes, port)))) return false;
        interruptions.listen();
        return true;
      },
      onProgress: progressPrinter(output),
      onWarnings: (warnings) => output.report(warnings),
      signal: interruptions.signal,
      abandon: interruptions.abandon,
    });
    showResult(result, flags.out, output);
    return exitCodeOf(result);
  } finally {
    interruptions.end();
  }
}
