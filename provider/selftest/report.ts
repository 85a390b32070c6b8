import { forms, type Support } from "../../schema/resources/command-forms.js";
import type { Evidence } from "../../schema/hardware/evidence.js";
import type { Family, Platform } from "../../schema/hardware/catalogue.js";
import { type Port, splitPort } from "../../schema/values/ports.js";
import type { BlockKind } from "../../schema/policy/dialect-spec.js";
import { oursOf } from "../config/dialect/shapes.js";
import { familyIn, type Hardware } from "../model/hardware.js";
import type { DialectReport } from "./dialect-report.js";
import { type Trial, type Verdict, verdicts } from "./judge.js";
import { type FormName, formNames } from "./probe.js";
import { unprobed } from "./probes/index.js";
import type { Redactor } from "./redaction.js";
import type { Run } from "./run.js";
import type { Request, ScheduledProbe } from "./schedule.js";

export const REPORT_VERSION = 1;

export interface TrialReport extends Omit<Trial, "form" | "line"> {
  readonly probe: string;
  /** For a line that did not work: the `ours` that a dialect's entry for it needs. */
  readonly ours?: string;
  readonly under?: BlockKind;
}

export interface FormReport {
  readonly form: FormName;
  readonly syntax: string;
  readonly evidence: Evidence;
  /** Whether the router's family was known to have the form before the run. */
  readonly support: Support[Family];
  /** The worst of its trials. */
  readonly verdict: Verdict;
  readonly isFailure: boolean;
  readonly trials: readonly TrialReport[];
  /** The probes that did not run. A form can have both trials and skipped probes. */
  readonly skipped: readonly { readonly probe?: string; readonly reason: string }[];
}

export interface Report {
  readonly version: typeof REPORT_VERSION;
  readonly platform?: Platform;
  readonly firmware?: string;
  readonly module?: string;
  readonly port: Port;
  readonly beyondPort: boolean;
  readonly outcome: "passed" | "failed" | "stopped" | "attention";
  readonly forms: readonly FormReport[];
  /** With a dialect. */
  readonly dialect?: DialectReport;
}

export interface Findings {
  readonly request: Request;
  readonly hardware: Hardware;
  readonly scheduled: readonly ScheduledProbe[];
  readonly run: Run;
}

function whyUntried(form: FormName, probe: ScheduledProbe, { trials }: Run): string | undefined {
  const tried = trials.get(probe) ?? [];
  if (tried.some((trial) => trial.form === form)) return undefined;
  const culprit = tried.find(({ verdict }) => verdict !== "taken");
  return probe.obstacle ?? (culprit ? `It needs ${culprit.form}, which did not work.` : "The run ended early.");
}

function reportOn(form: FormName, { hardware, scheduled, run }: Findings, redactor: Redactor): FormReport {
  const { syntax, evidence, support: ofFamilies } = forms[form];
  const ofFamily = ofFamilies[familyIn(hardware) ?? "chassis"];
  const own = scheduled.filter(({ probe }) => probe.forms.includes(form));
  const support =
    ofFamily === "yes" && own.length > 0 && own.every(({ isInDoubt }) => isInDoubt) ? "unknown" : ofFamily;

  const trials = [...run.trials].flatMap(([{ probe }, all]) =>
    all
      .filter((trial) => trial.form === form)
      .map(({ verdict, sent, replies, appeared, vanished, line, help }): TrialReport => ({
        probe: probe.name,
        verdict,
        sent: sent.map(redactor.line),
        replies: replies.map(redactor.reply),
        appeared: appeared.map(redactor.line),
        vanished: vanished.map(redactor.line),
        ...(line && verdict !== "taken" && { ours: oursOf(line), under: line.shape.block }),
        ...(help && { help: { after: redactor.line(help.after), offers: help.offers.map(redactor.reply) } }),
      })),
  );
  const ofProbes = own.flatMap((probe) => {
    const reason = whyUntried(form, probe, run);
    return reason === undefined ? [] : { probe: probe.probe.name, reason };
  });
  const reason = support === "no" ? "This platform does not have it." : unprobed[form];
  const verdict = verdicts.find((worst) => trials.some((trial) => trial.verdict === worst)) ?? "skipped";
  const isFailure = trials.some(
    (trial) => trial.verdict !== "taken" && (trial.verdict !== "refused" || support === "yes"),
  );
  return { form, syntax, evidence, support, verdict, isFailure, trials, skipped: reason ? [{ reason }] : ofProbes };
}

/** Everything in it that came from the router or the user has passed the redactor, or is a part's name. */
export function buildReport(findings: Findings, redactor: Redactor): Report {
  const { request, hardware, run } = findings;
  const reports = formNames.map((form) => reportOn(form, findings, redactor));
  const ofForms = reports.some(({ isFailure }) => isFailure) ? "failed" : "passed";
  return {
    version: REPORT_VERSION,
    platform: hardware.platform,
    firmware: hardware.firmware,
    module: hardware.modules?.get(splitPort(request.port).slot),
    port: request.port,
    beyondPort: request.beyondPort,
    outcome: run.leftover ? "attention" : run.failure ? "stopped" : ofForms,
    forms: reports,
  };
}
