import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { findCredentials } from "../provider/device/credentials.js";
import { Link } from "../provider/device/link.js";
import { Dialogue } from "../provider/selftest/dialogue.js";
import type { NamedObjects } from "../provider/selftest/named-objects.js";
import { type FormName, formNames } from "../provider/selftest/probe.js";
import { redactorFor } from "../provider/selftest/redaction.js";
import { buildReport, type Report } from "../provider/selftest/report.js";
import type { Leftover } from "../provider/selftest/restore.js";
import { type Rig, type Run, runProbes } from "../provider/selftest/run.js";
import { type Request, schedule, type ScheduledProbe } from "../provider/selftest/schedule.js";
import { parsePort } from "../provider/selftest/spare-port.js";
import { reportAsText, scheduleAsText } from "../provider/selftest/text.js";
import { type Diagnostic, messageOf, NetironError, quote } from "../schema/diagnostics.js";
import { didYouMean } from "../schema/suggest.js";
import { confirm, interruptibly } from "./interaction.js";
import { count, type ExitCode, exitCodes, type Output } from "./output.js";
import { type ConnectionOptions, parseTarget, withOptions } from "./target.js";

export interface SelftestOptions extends ConnectionOptions, NamedObjects {
  readonly target: string;
  readonly port: string;
  readonly beyondPort?: boolean;
  readonly skip?: string[];
  readonly out: string;
  readonly yes?: boolean;
}

const exitCodeOf: Record<Report["outcome"], ExitCode> = {
  passed: exitCodes.done,
  failed: exitCodes.failed,
  stopped: exitCodes.failed,
  attention: exitCodes.attention,
};

function parseForm(text: string): FormName {
  const name = formNames.find((candidate) => candidate === text);
  if (name) return name;
  const hint = didYouMean(text, formNames) ?? 'Give the "form" of an entry in a report, such as mapRemoval.';
  throw new NetironError("INVALID_VALUE", `--skip ${quote(text)} names no command form.`, hint);
}

function toRequest(options: SelftestOptions): Request {
  const { port, beyondPort = false, skip = [] } = options;
  return { port: parsePort(port), named: options, beyondPort, skip: skip.map(parseForm) };
}

function unwritable(file: string, error: unknown): NetironError {
  const message = `Cannot write the report (${messageOf(error)}).`;
  return new NetironError("FILE_UNWRITABLE", message, "Give --out a file in a folder that you can write to.", { file });
}

/** Found out before the run, and without emptying an earlier report. */
function requireWritable(file: string): void {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (file === "" || file.endsWith("/") || found?.isDirectory()) throw new Error("that is no file's name");
    accessSync(found ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw unwritable(file, error);
  }
}

function needsAttention({ obstacle, remaining }: Leftover): Diagnostic {
  return {
    severity: "error",
    code: "NEEDS_ATTENTION",
    message: `The running configuration is not as it was at the start. ${obstacle} Nothing was saved.`,
    hint: ["Check the router, and enter what is still missing of this:", ...remaining].join("\n    "),
  };
}

async function askAndRun(
  rig: Rig,
  request: Request,
  scheduled: readonly ScheduledProbe[],
  isConfirmed: boolean,
  output: Output,
): Promise<Run> {
  const total = scheduled.filter(({ obstacle }) => obstacle === undefined).length;
  const text = scheduleAsText(request, scheduled, rig.start.dialect);
  output.text(text);
  if (!isConfirmed) {
    if (!output.printsText) output.progress(text.join("\n"));
    const reach = request.beyondPort ? ", and beyond it, where they can affect traffic" : "";
    await confirm(`Run ${count(total, "probe")} on port ${request.port}${reach}?`);
  }
  let done = 0;
  return interruptibly(output, (signal) =>
    runProbes({ ...rig, signal }, scheduled, ({ probe }, trials) => {
      const verdict = trials.find((trial) => trial.verdict !== "taken")?.verdict ?? "taken";
      output.progress(`${++done}/${total} ${probe.name}: ${verdict}`);
    }),
  );
}

function conclude(report: Report, { failure, leftover }: Run, file: string, output: Output): ExitCode {
  output.text(reportAsText(report));
  output.json({ report, remaining: leftover?.remaining });
  if (failure) output.report([failure]);
  if (leftover) output.report([needsAttention(leftover)]);
  else output.text(["The running configuration is as it was at the start, and nothing was saved."]);
  try {
    writeFileSync(file, `${JSON.stringify(report, null, 2)}\n`);
  } catch (error) {
    output.report([unwritable(file, error).diagnostic]);
    return leftover ? exitCodes.attention : exitCodes.failed;
  }
  output.text([`The report is in ${file}.`]);
  return exitCodeOf[report.outcome];
}

export async function selftest(options: SelftestOptions, output: Output): Promise<ExitCode> {
  const request = toRequest(options);
  const settings = withOptions(parseTarget(options.target), options);
  const { host = "" } = settings;
  requireWritable(options.out);

  const dialogue = new Dialogue();
  const link = Link.to(host, settings, {
    log: options.log,
    listener: (direction, line) => dialogue.listener(direction, line),
  });
  try {
    link.lock?.take();
    const start = await link.read();
    const scheduled = schedule(request, start);
    const rig = { link, dialogue, start, port: request.port };
    const run = await askAndRun(rig, request, scheduled, options.yes === true, output);
    const redactor = redactorFor(start, request.named, { host, username: findCredentials(host, settings).username });
    const report = buildReport({ request, hardware: start.hardware, scheduled, run }, redactor);
    return conclude(report, run, options.out, output);
  } finally {
    link.close();
  }
}
