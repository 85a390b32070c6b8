import { scrub } from "../device/terminal/terminal-log.js";
import type { RunningConfig } from "../config/running-config.js";
import { placeLines } from "../config/config-diff.js";
import { escapeRegExp } from "../config/dialect/template.js";
import { listNamed, type NamedObjects } from "./named-objects.js";
import { NAME } from "./probe.js";

export interface Redactor {
  /** For a line that a probe sent, or that appeared because of it. */
  readonly line: (text: string) => string;
  /** For what the router said, which may quote anything that it holds. */
  readonly reply: (text: string) => string;
}

type Replacement = readonly [pattern: RegExp, placeholder: string];

const IDENTIFIERS: readonly Replacement[] = [
  [/(?<=\b(?:serial(?: number)?|LID)\s*#?\s*:?\s*)\w{4,}/gi, "<serial>"],
  [/\b\d{1,3}(?:\.\d{1,3}){3}\b/g, "<address>"],
  [/\b[\da-f]{4}(?:\.[\da-f]{4}){2}\b/gi, "<address>"],
  [/(?<![\w:])(?:[\da-f]{0,4}:){2,7}[\da-f]{0,4}(?![\w:])/gi, "<address>"],
];

/** What follows one of these words in a configuration is a name that its owner chose. */
const CHOSEN_NAME =
  /(?:^| )(?:(?:port-name|description) (.+)|(?:name|lag|vrf|vpls|vll|vll-local|lsp|(?:de|en)code-map|(?:scheduler|queue)-policy|scheduler-flow|policy-map(?: multicast)?|access-list(?: standard| extended)?) (?:"([^"]+)"|(\S+)))/g;

/** A number stands for an object only after one of these. Elsewhere it is a rate or a weight. */
const ACL_WORDS = String.raw`access-group|access-list|acl|policy-map ${NAME}`;
const wordsBeforeNumber: Partial<Record<string, string>> = { "--vlan": "vlan|vlan-id", "--ve": "ve" };

/** A hyphen counts as part of a word, so that redacting a VRF called `rate` leaves `rate-limit` alone. */
function wholeWords(
  texts: readonly (string | undefined)[],
  placeholder: string,
  letters = String.raw`\w-`,
): Replacement[] {
  return [...new Set(texts)]
    .flatMap((text) => text || [])
    .sort((left, right) => right.length - left.length)
    .map((text) => [new RegExp(`(?<![<${letters}])${escapeRegExp(text)}(?![>${letters}])`, "gi"), placeholder]);
}

function lentObjects(named: NamedObjects): Replacement[] {
  const byId = listNamed(named).flatMap(({ flag, id }): Replacement[] => {
    const placeholder = `<${flag.slice(2)}>`;
    if (!/^\d+$/.test(id) || ["--vrf", "--vpls"].includes(flag)) return wholeWords([id], placeholder);
    return [[new RegExp(`(?<=\\b(?:${wordsBeforeNumber[flag] ?? ACL_WORDS}) )${id}\\b`, "gi"), placeholder]];
  });
  return [...byId, [/(?<=<vpls> )\d+/g, "<vpls-id>"]];
}

function routersOwn(start: RunningConfig): Replacement[] {
  const lines = placeLines(start).map(({ text }) => text);
  const names = lines.flatMap((line) =>
    [...line.matchAll(CHOSEN_NAME)].map((match) => match[1] ?? match[2] ?? match[3]),
  );
  // A line of one word, such as `enable`, reveals nothing, and a reply may well use that word.
  return [
    ...wholeWords(
      lines.filter((line) => line.includes(" ")),
      "<line>",
    ),
    ...wholeWords(
      names.filter((name) => /\D/.test(name ?? "")),
      "<name>",
    ),
  ];
}

const replaceAll = (text: string, replacements: readonly Replacement[]): string =>
  replacements.reduce((result, [pattern, placeholder]) => result.replace(pattern, placeholder), text);

export function redactorFor(
  start: RunningConfig,
  named: NamedObjects,
  login: { readonly host?: string; readonly username?: string },
): Redactor {
  const ofLines = [
    ...wholeWords([login.host, start.hostname], "<host>", "a-z0-9"),
    ...wholeWords([login.username], "<user>", "a-z0-9"),
    ...lentObjects(named),
    ...IDENTIFIERS,
  ];
  const ofReplies = [...routersOwn(start), ...ofLines];
  return {
    line: (text) => replaceAll(scrub(text, []), ofLines),
    reply: (text) => replaceAll(scrub(text, []), ofReplies),
  };
}
