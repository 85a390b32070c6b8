import { realpathSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { internal, type TestOptions } from "../../../provider/engine.js";
import { messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { isPolicyFileName } from "../../../schema/policy/load-policy.js";
import type { AssumptionFlags } from "../../flags/analysis-input.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { assumptionsFrom } from "../../flags/typed-specs.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";
import { page } from "./view/page.js";

export type ReportFlags = FlagsFor<TestOptions> & AssumptionFlags & { readonly out?: string };

function isSameFile(left: string, right: string): boolean {
  const [a, b] = [left, right].map((file) => statSync(file, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** A link is followed, so it is what the name leads to that must be harmless. */
function objectionTo(file: string, inputs: readonly string[]): string | undefined {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return "it is not a regular file";
  if (inputs.some((input) => isSameFile(file, input))) return "the report is made from it";
  return isPolicyFileName(existing ? realpathSync(file) : file) ? "that is a policy's name" : undefined;
}

function write(file: string, content: string, inputs: readonly string[]): void {
  let reason: string | undefined;
  try {
    reason = objectionTo(file, inputs);
    if (reason === undefined) return writeFileAtomic.sync(file, content);
  } catch (error) {
    reason = messageOf(error);
  }
  const hint = "Name another file, as with --out report.html.";
  throw new NetironError("FILE_UNWRITABLE", `Cannot write the report there (${reason}).`, hint, { file });
}

export async function runReport(
  source: string,
  flags: ReportFlags,
  output: Output,
  version: string,
): Promise<ExitCode> {
  const { out: file, portSpeed, weights, ...options } = selectionFrom(flags);
  const { running } = options;
  const summarise = await internal.summarise();
  const summaries = await summarise(source, {
    ...options,
    ...assumptionsFrom({ portSpeed, weights }),
    onEvent: output.onEvent,
  });
  // A configuration without a hostname is named by its path, which is not for the page's readers.
  const devices = summaries.map((summary) =>
    summary.name === source ? { ...summary, name: basename(source) } : summary,
  );
  const inputs = running === undefined ? [source] : [source, running];
  const html = page({ sources: inputs.map((path) => basename(resolve(path))), version, devices });
  if (file === undefined) {
    output.text([html]);
    output.json({ html });
  } else {
    write(file, `${html}\n`, inputs);
    output.text([`Wrote the report of ${count(devices.length, "device")} to ${file}.`]);
    output.json({ file });
  }
  return exitCodes.done;
}
