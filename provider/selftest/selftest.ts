import { findCredentials } from "../device/transport/credentials.js";
import { Link } from "../device/link.js";
import { loadDialectFile } from "../config/dialect/dialect-file.js";
import { Dialogue } from "./dialogue.js";
import { HelpDesk } from "./help.js";
import { learn, type Learning, type Phase } from "./learn/learn.js";
import { EMPTY_DIALECT, NO_LESSON } from "./learn/lesson.js";
import type { NamedObjects } from "./named-objects.js";
import { type FormName, formNames } from "./probe.js";
import { redactorFor } from "./redaction.js";
import { buildReport, type Report } from "./report.js";
import type { Leftover } from "./restore.js";
import { type Rig, runProbes } from "./run.js";
import { type Request, schedule, type ScheduledProbe } from "./schedule.js";
import { parsePort } from "./spare-port.js";
import { type Diagnostic, NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import type { ConnectionOptions } from "../fleet/api/options.js";
import { parseTarget, withOptions } from "../fleet/target.js";
import { reportOnDialect } from "./dialect-report.js";
import { type LearnedOutcome, openLearnedFile, saveLearnedFile } from "./learn/learned-file.js";
import { requireWritable, writeReport } from "./report-file.js";
import { LEARNING_NOTICE, scheduleAsText } from "./text.js";

export interface SelftestOptions extends ConnectionOptions, NamedObjects {
  readonly target: string;
  readonly port: string;
  readonly beyondPort?: boolean;
  readonly skip?: string[];
  readonly learn?: string;
  readonly out: string;
}

/** One probe has run. A run that learns has phases, and a plain one has verdicts. */
export type SelftestProgress = { readonly probe: string; readonly total: number } & (
  { readonly verdict: string } | { readonly phase: Phase }
);

/** How a run asks and informs the user. */
export interface SelftestHost {
  /** Gets every line that would be sent. Nothing is sent unless it answers true. */
  confirm(proposal: { lines: string[]; probes: number; port: string }): Promise<boolean>;
  onProgress(progress: SelftestProgress): void;
  /** Gets the warning if the router's lock could not be removed. */
  onWarnings(warnings: readonly Diagnostic[]): void;
  readonly signal: AbortSignal;
  readonly abandon: AbortSignal;
}

export interface SelftestResult {
  readonly report: Report;
  /** Why the run ended early. */
  readonly failure?: Diagnostic;
  /** Set if the running configuration is not as it was at the start. */
  readonly leftover?: { readonly error: Diagnostic; readonly remaining: readonly string[] };
  /** Why the report's file was not written. */
  readonly reportError?: Diagnostic;
  /** Set by a run with `learn`. */
  readonly learned?: LearnedOutcome;
}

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

async function runOnce(rig: Rig, scheduled: readonly ScheduledProbe[], host: SelftestHost): Promise<Learning> {
  const run = await runProbes(rig, scheduled, ({ probe }, trials) => {
    const verdict = trials.find((trial) => trial.verdict !== "taken")?.verdict ?? "taken";
    host.onProgress({ probe: probe.name, total: runnable(scheduled), verdict });
  });
  return { start: rig.start, scheduled, run, lesson: NO_LESSON };
}

/** Tries each command form on a spare port, undoes it, and writes the report. It throws only while nothing was sent. */
export async function selftest(options: SelftestOptions, host: SelftestHost): Promise<SelftestResult> {
  const request = toRequest(options);
  const target = withOptions(parseTarget(options.target), options);
  const { host: name = "" } = target;
  requireWritable(options.out);
  const learnedFile = options.learn === undefined ? undefined : openLearnedFile(options.learn, options);
  const settings = { ...target, dialect: learnedFile ? learnedFile.source : target.dialect };

  const dialogue = new Dialogue();
  const link = Link.to(name, settings, {
    log: options.log,
    listener: (direction, line) => dialogue.listener(direction, line),
  });
  try {
    const known = (settings.dialect === undefined ? undefined : loadDialectFile(settings.dialect)) ?? EMPTY_DIALECT;
    link.lock?.take();
    const start = await link.read();
    const scheduled = schedule(request, start);
    const lines = [...scheduleAsText(request, scheduled, start.dialect), ...(learnedFile ? LEARNING_NOTICE : [])];
    if (!(await host.confirm({ lines, probes: runnable(scheduled), port: request.port })))
      throw new NetironError(
        "NOT_CONFIRMED",
        "The probes were not confirmed, and nothing was sent.",
        "Answer yes, or pass --yes.",
      );

    host.abandon.addEventListener("abort", () => link.abandon());
    const rig = { link, dialogue, start, port: request.port, signal: host.signal, helpDesk: new HelpDesk() };
    const learning = learnedFile
      ? await learn(rig, {
          file: known,
          schedule: (from) => schedule(request, from),
          onProgress: (phase, { probe }, total) => host.onProgress({ probe: probe.name, total, phase }),
        })
      : await runOnce(rig, scheduled, host);

    const redactor = redactorFor(start, request.named, {
      host: name,
      username: findCredentials(name, settings).username,
    });
    const report = {
      ...buildReport({ request, hardware: start.hardware, ...learning }, redactor),
      dialect: request.triesVariants ? reportOnDialect(known, learning, redactor) : undefined,
    };
    const { failure, leftover } = learning.run;
    return {
      report,
      failure,
      leftover: leftover && { error: needsAttention(leftover), remaining: leftover.remaining },
      reportError: writeReport(options.out, report),
      learned: learnedFile && (await saveLearnedFile(learnedFile, learning, report)),
    };
  } finally {
    host.onWarnings(link.close());
  }
}
