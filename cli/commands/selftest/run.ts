import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { findCredentials } from "../../../provider/device/transport/credentials.js";
import { Link } from "../../../provider/device/link.js";
import { loadDialectFile } from "../../../provider/config/dialect/dialect-file.js";
import { dialectReportAsText, reportOnDialect } from "../../../provider/selftest/dialect-report.js";
import { Dialogue } from "../../../provider/selftest/dialogue.js";
import { HelpDesk } from "../../../provider/selftest/help.js";
import { learn, type Learning, type Pass, type Phase } from "../../../provider/selftest/learn/learn.js";
import { EMPTY_DIALECT, NO_LESSON } from "../../../provider/selftest/learn/lesson.js";
import type { NamedObjects } from "../../../provider/selftest/named-objects.js";
import { type FormName, formNames } from "../../../provider/selftest/probe.js";
import { redactorFor } from "../../../provider/selftest/redaction.js";
import { buildReport, type Report } from "../../../provider/selftest/report.js";
import type { Leftover } from "../../../provider/selftest/restore.js";
import { type Rig, type Run, runProbes } from "../../../provider/selftest/run.js";
import { type Request, schedule, type ScheduledProbe } from "../../../provider/selftest/schedule.js";
import { parsePort } from "../../../provider/selftest/spare-port.js";
import { LEARNING_NOTICE, reportAsText, scheduleAsText } from "../../../provider/selftest/text.js";
import { type Diagnostic, messageOf, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { DialectFile } from "../../../schema/policy/dialect-spec.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import { confirm, interruptibly } from "../../output/interaction.js";
import { count, type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { openLearnedFile, saveLearnedFile } from "../../../provider/selftest/learn/learned-file.js";
import { type ConnectionOptions, parseTarget, withOptions } from "../../../provider/fleet/target.js";

export interface SelftestOptions extends ConnectionOptions, NamedObjects {
  readonly target: string;
  readonly port: string;
  readonly beyondPort?: boolean;
  readonly skip?: string[];
  readonly learn?: string;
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
  const triesVariants = options.learn !== undefined || options.dialect !== undefined;
  return { port: parsePort(port), named: options, beyondPort, skip: skip.map(parseForm), triesVariants };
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

const runnable = (scheduled: readonly ScheduledProbe[]): number =>
  scheduled.filter(({ obstacle }) => obstacle === undefined).length;

async function showAndAsk(
  { request, start, scheduled }: Omit<Pass, "run"> & { readonly request: Request },
  options: SelftestOptions,
  output: Output,
): Promise<void> {
  const text = [
    ...scheduleAsText(request, scheduled, start.dialect),
    ...(options.learn === undefined ? [] : LEARNING_NOTICE),
  ];
  output.text(text);
  if (options.yes) return;
  if (!output.printsText) output.progress(text.join("\n"));
  const reach = request.beyondPort ? ", and beyond it, where they can affect traffic" : "";
  const again = options.learn === undefined ? "" : ", and send them again to learn from them";
  await confirm(`Run ${count(runnable(scheduled), "probe")} on port ${request.port}${reach}${again}?`);
}

async function runOnce(rig: Rig, scheduled: readonly ScheduledProbe[], output: Output): Promise<Learning> {
  let done = 0;
  const run = await runProbes(rig, scheduled, ({ probe }, trials) => {
    const verdict = trials.find((trial) => trial.verdict !== "taken")?.verdict ?? "taken";
    output.progress(`${++done}/${runnable(scheduled)} ${probe.name}: ${verdict}`);
  });
  return { start: rig.start, scheduled, run, lesson: NO_LESSON };
}

const phaseTexts: Record<Phase, string> = {
  run: "Tried",
  observe: "Watched line by line",
  prove: "Tried with what was learned",
  check: "Tried with the whole dialect",
};

function runAndLearn(rig: Rig, request: Request, file: DialectFile, output: Output): Promise<Learning> {
  let [done, current] = [0, "run"];
  return learn(rig, {
    file,
    schedule: (start) => schedule(request, start),
    onProgress(phase, { probe }, total) {
      [done, current] = [phase === current && done < total ? done + 1 : 1, phase];
      output.progress(`${phaseTexts[phase]}: ${done}/${total} ${probe.name}`);
    },
  });
}

function conclude(report: Report, { failure, leftover }: Run, file: string, output: Output): ExitCode {
  output.text([...reportAsText(report), ...(report.dialect ? dialectReportAsText(report.dialect) : [])]);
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
  const target = withOptions(parseTarget(options.target), options);
  const { host = "" } = target;
  requireWritable(options.out);
  const learned = options.learn === undefined ? undefined : openLearnedFile(options.learn, options);
  const settings = { ...target, dialect: learned ? learned.source : target.dialect };

  const dialogue = new Dialogue();
  const link = Link.to(host, settings, {
    log: options.log,
    listener: (direction, line) => dialogue.listener(direction, line),
  });
  try {
    const written = settings.dialect === undefined ? undefined : loadDialectFile(settings.dialect);
    link.lock?.take();
    const start = await link.read();
    const scheduled = schedule(request, start);
    await showAndAsk({ request, start, scheduled }, options, output);
    const learning = await interruptibly(output, (signal, abandon) => {
      abandon.addEventListener("abort", () => link.abandon());
      const rig = { link, dialogue, start, port: request.port, signal, helpDesk: new HelpDesk() };
      return learned ? runAndLearn(rig, request, written ?? EMPTY_DIALECT, output) : runOnce(rig, scheduled, output);
    });

    const redactor = redactorFor(start, request.named, { host, username: findCredentials(host, settings).username });
    const ofForms = buildReport({ request, hardware: start.hardware, ...learning }, redactor);
    const dialect = request.triesVariants ? reportOnDialect(written ?? EMPTY_DIALECT, learning, redactor) : undefined;
    const report = { ...ofForms, dialect };
    const exitCode = conclude(report, learning.run, options.out, output);
    const isWritten = !learned || (await saveLearnedFile(learned, learning, report, output));
    return isWritten || exitCode !== exitCodes.done ? exitCode : exitCodes.failed;
  } finally {
    output.report(link.close());
  }
}
