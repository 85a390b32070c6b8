import { forms } from "../../schema/resources/command-forms.js";
import type { DialectFile, SpellingSpec } from "../../schema/policy/dialect-spec.js";
import { oursOf } from "../config/dialect/shapes.js";
import { groupBy } from "../../schema/values/collections.js";
import { familyIn } from "../model/hardware.js";
import { unexercised } from "./exercised.js";
import { asPrinted, type Trial } from "./judge.js";
import type { Learning } from "./learn/learn.js";
import { withLesson } from "./learn/lesson.js";
import { misreadings } from "./learn/misreadings.js";
import { type FormName, formNames } from "./probe.js";
import { unprobed } from "./probes/index.js";
import type { Redactor } from "./redaction.js";
import type { ScheduledProbe } from "./schedule.js";

/** A line that does not work under the dialect. */
export interface Gap {
  /** Left out where the router prints a line besides ours. */
  readonly ours?: string;
  readonly probe: string;
  readonly reason: string;
  readonly printed: readonly string[];
}

export interface DialectReport {
  /** The entries that `--learn` has added or completed. */
  readonly learned: readonly SpellingSpec[];
  readonly learnedIndentation?: "loose";
  readonly gaps: readonly Gap[];
  /** Entries that the file had before, and through which no probe typed or read a line. */
  readonly unexercised: readonly SpellingSpec[];
  /** The forms of the probes that did not run, and those that have no probe, by the reason. */
  readonly untried: readonly { readonly forms: readonly FormName[]; readonly reason: string }[];
}

const reasons: Record<Exclude<Trial["verdict"], "taken">, string> = {
  refused: 'The router refuses it. If it has this line, write "takes" for it from its help.',
  ignored: "The router takes it and prints nothing for it, so there is nothing to read.",
  differs:
    "No entry reads our values back from what the router prints. It may drop digits or operands, or change them.",
};

function gapOf(scheduled: ScheduledProbe, { start, run }: Learning, redactor: Redactor): Gap[] {
  const probe = scheduled.probe.name;
  const {
    line,
    verdict = "taken",
    appeared = [],
  } = run.trials.get(scheduled)?.find((trial) => trial.verdict !== "taken") ?? {};
  if (verdict !== "taken")
    return [{ ours: line && oursOf(line), probe, reason: reasons[verdict], printed: appeared.map(redactor.line) }];
  // After a probe that was not undone, a line may be someone else's, and must not reach the report.
  const readBacks = run.leftover ? [] : (run.readBacks.get(scheduled) ?? []);
  const strays = readBacks
    .map(({ config }) =>
      misreadings(start, config).filter((stray) => config.lines.some(({ excerpt }) => excerpt === stray.excerpt)),
    )
    .find((lines) => lines.length > 0);
  const reason = "It works, but the router also prints a line that is not understood.";
  return strays ? [{ probe, reason, printed: strays.flatMap(asPrinted).map(redactor.reply) }] : [];
}

function untriedForms({ scheduled, start }: Learning): DialectReport["untried"] {
  const family = familyIn(start.hardware) ?? "chassis";
  const all = [
    ...scheduled.flatMap(({ probe, obstacle }) => probe.forms.map((form) => ({ form, reason: obstacle }))),
    ...formNames
      .filter((form) => forms[form].support[family] !== "no")
      .map((form) => ({ form, reason: unprobed[form] })),
  ];
  return [...groupBy(all, ({ reason }) => reason)].map(([reason, alike]) => ({
    forms: [...new Set(alike.map(({ form }) => form))],
    reason,
  }));
}

export function reportOnDialect(file: DialectFile, learning: Learning, redactor: Redactor): DialectReport {
  const { lesson, scheduled, start, run } = learning;
  const gaps = scheduled.flatMap((probe) => gapOf(probe, learning, redactor));
  const kept = withLesson(file, lesson).spellings.slice(0, file.spellings.length);
  return {
    learned: [...kept.filter((_, index) => lesson.completions.has(index)), ...lesson.entries],
    learnedIndentation: lesson.loosens ? "loose" : undefined,
    gaps: [...groupBy(gaps, ({ ours, printed }) => ours ?? printed.join()).values()].flatMap((alike) =>
      alike.slice(0, 1),
    ),
    unexercised: unexercised(kept, start, run),
    untried: untriedForms(learning),
  };
}

const oneLine = (template: string): string => JSON.stringify(template);

function entryAsText({ ours, under, prints, takes }: SpellingSpec): string[] {
  return [
    `    ${oneLine(ours)}${under ? ` under ${under}` : ""}`,
    ...(prints === undefined ? [] : [`        prints: ${oneLine(prints)}`]),
    ...(takes === undefined ? [] : [`        takes:  ${oneLine(takes)}`]),
  ];
}

function gapAsText({ ours, probe, reason, printed }: Gap): string[] {
  return [
    `    ${ours === undefined ? probe : oneLine(ours)}: ${reason}`,
    ...printed.map((line) => `        printed: ${line.trim()}`),
  ];
}

const section = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? [title, ...lines] : []);

export function dialectReportAsText({ learned, learnedIndentation, gaps, untried, ...rest }: DialectReport): string[] {
  const indentation = learnedIndentation ? [`    indentation: ${learnedIndentation}`] : [];
  return [
    ...section("Learned:", [...indentation, ...learned.flatMap(entryAsText)]),
    ...section("Not learned, and not covered by the dialect:", gaps.flatMap(gapAsText)),
    ...section("No probe exercised these entries, so they are not proven:", rest.unexercised.flatMap(entryAsText)),
    ...section(
      "Not tried, so the dialect may lack their lines:",
      untried.map((each) => `    ${each.forms.join(", ")}: ${each.reason}`),
    ),
  ];
}
