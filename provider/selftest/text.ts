import type { Dialect } from "../config/dialect/dialect.js";
import { groupBy } from "../../schema/values/collections.js";
import { toOutline } from "../model/command.js";
import { type Help, type Verdict, verdicts } from "./judge.js";
import type { FormReport, Report } from "./report.js";
import { reachesBeyond, type Request, type ScheduledProbe } from "./schedule.js";

const verdictTexts: Record<Verdict, string> = {
  refused: "refused",
  ignored: "ignored",
  differs: "taken but printed otherwise",
  taken: "taken and read back",
  skipped: "skipped",
};

export const LEARNING_NOTICE = [
  "To learn, a probe that is printed in another way is sent again line by line, and then in the router's own words.",
  "If anything is learned, every probe then runs once more, and so do those that a line that could not be read held back.",
];

export function scheduleAsText({ port }: Request, scheduled: readonly ScheduledProbe[], dialect: Dialect): string[] {
  const probes = scheduled
    .filter(({ obstacle }) => obstacle === undefined)
    .flatMap(({ probe, commands }) => [
      `${probe.name}${commands.some((command) => reachesBeyond(port, command)) ? " (beyond the port)" : ""}:`,
      ...toOutline(dialect.spell(commands)).map((line) => `    ${line}`),
    ]);
  const leftOut = [...groupBy(scheduled, ({ obstacle }) => obstacle)].map(
    ([obstacle, all]) => `Not run: ${all.map(({ probe }) => probe.name).join(", ")}. ${obstacle}`,
  );
  return [...probes, "", ...leftOut, "Each probe is read back and undone before the next. Nothing is saved."];
}

function helpAsText({ after, offers }: Help): string[] {
  return [`    help:    ${`${after} ?`.trim()}`, ...offers.map((line) => `               ${line}`)];
}

function findingAsText({ form, syntax, verdict, isFailure, trials }: FormReport): string[] {
  const first = trials.find((trial) => trial.verdict === verdict);
  const excuse = isFailure ? "" : "; no failure, since this router was not known to have it";
  return [
    `${form} (${syntax}): ${verdictTexts[verdict]}${excuse}`,
    `    sent:    ${first?.sent.join(" > ") ?? ""}`,
    ...(first?.replies.map((line) => `    reply:   ${line}`) ?? []),
    ...(first?.appeared.map((line) => `    printed: ${line.trim()}`) ?? []),
    ...(first?.help ? helpAsText(first.help) : []),
    ...(first?.ours === undefined ? [] : [`    ours:    ${JSON.stringify(first.ours)}`]),
  ];
}

export function reportAsText({ forms }: Report): string[] {
  const byVerdict = groupBy(forms, ({ verdict }) => verdict);
  const counts = verdicts.flatMap((verdict) => {
    const amount = byVerdict.get(verdict)?.length;
    return amount ? `${amount} ${verdictTexts[verdict]}` : [];
  });
  const findings = forms.filter(({ verdict }) => verdict !== "taken" && verdict !== "skipped");
  return [...findings.flatMap(findingAsText), `Command forms: ${counts.join(", ")}.`];
}
