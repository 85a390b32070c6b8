// Text for people tells a repeated thing once, and counts the rest. JSON and --verbose have them all.
import { firstFew, groupBy } from "../../schema/values/collections.js";
import { type Diagnostic, placeOf } from "../../schema/diagnostics/diagnostics.js";
import { parseSubject } from "../../schema/resources/declaration.js";
import { collapsePorts } from "../../schema/values/ports.js";

const MOST_NAMED = 5;
const MOST_LISTED_EFFECTS = 3;

const withoutValues = (text: string): string => text.replace(/"[^"]*"|\d[\w./-]*/g, "");

/**
 * Warnings about a policy's entries are alike if they differ only in their values. What a run will do to a router, such
 * as a mass removal, is alike only word for word. Each error has to be mended, so it is a repeat only
 * where many services get it from one line of their tariff.
 */
function likenessOf(diagnostic: Diagnostic): unknown {
  const { severity, code, subject, message, hint, position } = diagnostic;
  if (severity === "error")
    return position?.line !== undefined && parseSubject(subject)?.type === "Service"
      ? `${code} ${placeOf(position)} ${withoutValues(message)}`
      : diagnostic;
  if (severity === "info") return `${severity} ${code}`;
  return `${severity} ${code} ${subject === undefined ? message : withoutValues(`${message} ${hint ?? ""}`)}`;
}

/** In the order of their first members. */
export function groupDiagnostics(diagnostics: readonly Diagnostic[]): { first: Diagnostic; repeats: Diagnostic[] }[] {
  return [...groupBy(diagnostics, likenessOf).values()].flatMap(([first, ...repeats]) =>
    first ? [{ first, repeats }] : [],
  );
}

export function describeRepeats(repeats: readonly Diagnostic[]): string {
  const places = new Set(repeats.map(({ device, subject }) => [device, subject].filter(Boolean).join(" ")));
  const where = places.has("") ? "" : `: ${firstFew([...places], MOST_NAMED)}`;
  return `  ${repeats.length} more like this${where}. --verbose lists them.`;
}

/** A lone port, and not one of a range or a list. */
const ONE_PORT = /(?<= on )\d+\/\d+(?=:| [a-z])/;

/** Sentences that differ only in their port become one. */
function acrossPorts(messages: readonly string[]): string[] {
  return [...groupBy(messages, (message) => message.replace(ONE_PORT, "\0"))].map(([sentence, alike]) => {
    const ports = alike.flatMap((message) => ONE_PORT.exec(message)?.[0] ?? []);
    return sentence.replace("\0", collapsePorts(ports).join(", "));
  });
}

/** An effect is `SUBJECT: CHANGE`. Many subjects with one change are counted, and the first few are named. */
export function groupEffects(messages: readonly string[]): string[] {
  const changeOf = (message: string): string => message.slice(message.lastIndexOf(": ") + 1);
  return [...groupBy(messages, (message) => (message.includes(": ") ? changeOf(message) : ""))].flatMap(
    ([change, alike]) => {
      const lines = acrossPorts(alike);
      if (change === "" || lines.length <= MOST_LISTED_EFFECTS + 1) return lines;
      return [
        ...lines.slice(0, MOST_LISTED_EFFECTS),
        `  and so on, ${alike.length} in all:${change}. --verbose lists them.`,
      ];
    },
  );
}
