import {
  dialectReportAsText,
  reportAsText,
  type SelftestProgress,
  type SelftestResult,
} from "../../../provider/selftest/index.js";
import type { Output } from "../../output/output.js";

const phaseTexts = {
  run: "Tried",
  observe: "Watched line by line",
  prove: "Tried with what was learned",
  check: "Tried with the whole dialect",
};

/** Counts the probes, from 1 again in each phase and in each repeat of one. */
export function progressPrinter(output: Output): (progress: SelftestProgress) => void {
  let done = 0;
  let lastPhase = "run";
  return (progress) => {
    const { probe, total } = progress;
    const phase = "phase" in progress ? progress.phase : "run";
    done = phase === lastPhase && done < total ? done + 1 : 1;
    lastPhase = phase;
    if ("verdict" in progress) output.progress(`${done}/${total} ${probe}: ${progress.verdict}`);
    else output.progress(`${phaseTexts[phase]}: ${done}/${total} ${probe}`);
  };
}

function showLearned(learned: NonNullable<SelftestResult["learned"]>, output: Output): void {
  const { file } = learned;
  if (learned.status === "cut short") return output.text([`The run ended early, so nothing was written to ${file}.`]);
  if (learned.status === "failed") return output.report([learned.error]);
  output.json({ dialectFile: file });
  output.text([
    `${learned.isNew ? "" : "Nothing new was learned. "}The dialect is in ${file}.`,
    "Name it under the device in your policy, by its path from the policy file:",
    `    dialect: ${file}`,
  ]);
}

export function showResult(
  { report, failure, leftover, reportError, learned }: SelftestResult,
  file: string,
  output: Output,
): void {
  output.text([...reportAsText(report), ...(report.dialect ? dialectReportAsText(report.dialect) : [])]);
  output.json({ report, remaining: leftover?.remaining });
  if (failure) output.report([failure]);
  if (leftover) output.report([leftover.error]);
  else output.text(["The running configuration is as it was at the start, and nothing was saved."]);
  if (reportError) output.report([reportError]);
  else output.text([`The report is in ${file}.`]);
  if (learned) showLearned(learned, output);
}
