import { realpathSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { internal, type TestOptions } from "../../../provider/engine.js";
import { isError, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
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

/** What the page was made from. Its readers do not see the errors, so it names the devices that it lacks. */
function originOf(source: string, { running, live, withPolicy, target }: ReportFlags, lacking: string[]): string {
  const nameOf = (path: string): string => basename(resolve(path));
  const time = `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const lack = lacking.length > 0 ? `, without ${lacking.join(", ")}` : "";
  if (source.startsWith("ssh://")) return `what the router ran at ${time}`;
  if (withPolicy) return `${nameOf(source)} over what the routers ran at ${time}${lack}`;
  if (live ?? target) return `what the routers of ${nameOf(source)} ran at ${time}${lack}`;
  return `${nameOf(source)}${running === undefined ? "" : ` over ${nameOf(running)}`}${lack}`;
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
  const failed = new Set<string>();
  const summaries = await summarise(source, {
    ...options,
    ...assumptionsFrom({ portSpeed, weights }),
    onEvent(event) {
      if (event.type === "diagnostics")
        for (const { device } of event.diagnostics.filter(isError)) if (device) failed.add(device);
      output.onEvent(event);
    },
  });
  for (const { name } of summaries) failed.delete(name);
  // A configuration without a hostname is named by its path, which is not for the page's readers.
  const devices = summaries.map((summary) =>
    summary.name === source ? { ...summary, name: basename(source) } : summary,
  );
  const inputs = running === undefined ? [source] : [source, running];
  const html = page({ sources: [originOf(source, flags, [...failed])], version, devices });
  if (file === undefined) {
    output.text([html]);
    output.json({ html });
  } else {
    write(file, `${html}\n`, inputs);
    const lack = failed.size > 0 ? ` It lacks ${[...failed].join(", ")}.` : "";
    output.text([`Wrote the report of ${count(devices.length, "device")} to ${file}.${lack}`]);
    output.json({ file });
  }
  return output.hasErrors ? exitCodes.failed : exitCodes.done;
}
