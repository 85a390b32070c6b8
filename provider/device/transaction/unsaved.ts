import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { toLines } from "../../model/command.js";
import { sequenceOf } from "../../model/object-kind.js";
import { QosConfig } from "../../model/qos-config.js";
import { keysOf, plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Link } from "../link.js";
import type { Start } from "./recovery.js";

const MOST_NAMED = 5;

/** The headers that are safe to show whole. Of any other line, the first word is shown, since the rest may be a secret. */
const PLAIN_HEADER =
  /^(interface \S+ \S+|vlan \d+|router \S+|access-list \d+|\S+ access-list( standard| extended)? \S+)/;

/** Each line that is not QoS, with the name of its block. */
function otherLines({ lines, qosLines }: RunningConfig): Map<string, string> {
  let header = "";
  const lastClauses = new Map<string, string>();
  const entries = lines.flatMap(({ number, text, indent }): [string, string][] => {
    if (indent === 0) header = text;
    // A port's block comes and goes with its lines, and the version is that of the release that wrote the file.
    if (qosLines.has(number) || /^(!|end$|ver |interface ethernet |\S+ configuration:?$)/i.test(text)) return [];
    const block = PLAIN_HEADER.exec(header)?.[0] ?? header.split(" ")[0] ?? "";
    // In an ACL, the same clauses in another order are a change.
    const previous = lastClauses.get(block) ?? "";
    if (block.includes("access-list")) lastClauses.set(block, text);
    return [[[header, previous, text].join("\n"), block]];
  });
  return new Map(entries);
}

function differences(startup: RunningConfig, { running, recovery }: Start): string[] {
  if (startup === running) return [];
  const [saved, current] = [otherLines(startup), otherLines(running)];
  const blocks = [...saved, ...current]
    .filter(([line]) => saved.has(line) !== current.has(line))
    .map(([, block]) => block);
  const ours = new Set(recovery?.keys);
  return [...keysOf(plan(startup.qos, running.qos)).filter((key) => !ours.has(key)), ...new Set(blocks)];
}

/** What a run is about to save. */
export interface Upcoming {
  readonly desired: QosConfig;
  /** Whether the run answers for the object: it declares it, has dropped it, or prunes. */
  readonly isOwned: (key: string) => boolean;
  /** Completes the hint, since the command and Pulumi have different settings. */
  readonly otherWays: string;
}

/**
 * To reorder ACL policers, a run removes and enters other people's too. If it is killed in between and its journal is
 * not at hand, all that shows it is a policer that is saved and no longer running, in a list that is still to be
 * changed or saved.
 */
function losses(startup: RunningConfig, { running }: Start, { desired, isOwned, otherWays }: Upcoming): Diagnostic[] {
  if (startup === running) return [];
  const stillWanted = new QosConfig(new Map([...startup.qos.objects].filter(([key]) => desired.objects.has(key))));
  const unsaved = keysOf(plan(stillWanted, desired)).filter(isOwned);
  const changing = [...keysOf(plan(running.qos, desired)), ...unsaved];
  const lists = new Set([running.qos, desired].flatMap((qos) => qos.pick(changing)).map(sequenceOf));
  return [...startup.qos.objects.values()]
    .filter((object) => sequenceOf(object) !== undefined && lists.has(sequenceOf(object)))
    .filter(({ key }) => !running.qos.objects.has(key) && !desired.objects.has(key) && !isOwned(key))
    .map(({ key, kind, value }) => {
      const lines = toLines(running.dialect.spell(kind.commands(undefined, value))).join("; ");
      return {
        severity: "error",
        code: "UNSAVED_LOSS",
        message: `The ${key} is saved but no longer running, as after a run that was killed. Saving would lose it for good.`,
        hint: `To keep it, declare it or enter "${lines}". If its removal was meant, enter "write memory" on the router. ${otherWays}`,
      };
    });
}

/** `write memory` saves everything, so it is worth knowing what else it would make permanent. An error forbids it. */
export async function findUnsaved(link: Link, start: Start, upcoming: Upcoming): Promise<Diagnostic[]> {
  return unsavedSince(await link.readStartup(), start, upcoming);
}

/** The same, for a caller that has read the startup configuration. */
export function unsavedSince(startup: RunningConfig | undefined, start: Start, upcoming: Upcoming): Diagnostic[] {
  const places = startup ? differences(startup, start) : [];
  if (startup && places.length === 0) return [];
  const more = places.length > MOST_NAMED ? ` and ${places.length - MOST_NAMED} more` : "";
  const message = startup
    ? `The router has unsaved changes, which saving makes permanent too: ${places.slice(0, MOST_NAMED).join("; ")}${more}.`
    : "The startup configuration cannot be read, so saving may make someone's unsaved changes permanent too.";
  const hint =
    "To save nothing, not even your own change, set save: false on the device, or pass --no-save to netiron apply.";
  return [
    { severity: "warning", code: "UNSAVED_CHANGES", message, hint },
    ...(startup ? losses(startup, start, upcoming) : []),
  ];
}
