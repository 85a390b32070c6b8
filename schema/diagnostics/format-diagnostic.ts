import type { Diagnostic, Position, Severity } from "./diagnostics.js";

const MOST_OF_A_KIND = 20;
const LONGEST_EXCERPT = 160;
/** A secret is known by what follows it too, so more is searched than is shown. */
const SEARCHED_FOR_SECRETS = 4096;

/** Keys that people use for credentials, also misspelt. A policy refuses them, and the refusal must not print them. */
export const CREDENTIAL_KEY = String.raw`[\w-]*(?:pas+wo?r?d|passphrase|secret)|pass|pwd?|enable|token|private[-_]?key`;
const credentialValue = new RegExp(String.raw`((?:^|[\s{,"'])(?:${CREDENTIAL_KEY})["']?\s*[:=]\s*).+`, "i");

/** The starts of configuration lines whose rest may be a password, a key or an SNMP community. */
const SECRET_COMMANDS = [
  "username",
  String.raw`enable +(?:\S+-password|password|telnet)`,
  "snmp-server +(?:community|host|user)",
  "(?:radius|tacacs)-server",
  String.raw`neighbor +\S+ +password`,
  String.raw`(?:ip|ipv6) +\S+ +(?:auth|md5)\S*`,
  String.raw`(?:isis +)?(?:auth-key|authentication-key|key-string|pre-shared-key|password)`,
  "crypto",
];
const secretCommand = new RegExp(String.raw`^( *(?:no +)?(?:${SECRET_COMMANDS.join("|")}) )[^]+`, "i");

export function withoutRouterSecrets(line: string): string {
  return line.replace(secretCommand, "$1(hidden)");
}

/** `user:password@host`, with or without a scheme. */
function withoutUrlPassword(word: string): string {
  const [colon, at] = [word.search(/:(?!\/\/)[^:]/), word.lastIndexOf("@")];
  return colon !== -1 && at > colon + 1 ? `${word.slice(0, colon)}:(hidden)${word.slice(at)}` : word;
}

export function withoutSecrets(line: string): string {
  return withoutRouterSecrets(line).replace(credentialValue, "$1(hidden)").replace(/\S+/g, withoutUrlPassword);
}

/** Text from files and routers must not steer the terminal, nor turn the rest of its line around. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, " ");
}

/** As much of a line as may be shown or stored. */
export function safeExcerpt(excerpt: string): string {
  return withoutSecrets(excerpt.slice(0, SEARCHED_FOR_SECRETS)).slice(0, LONGEST_EXCERPT);
}

function excerptLines({ line, column, excerpt }: Position): string[] {
  if (line === undefined || excerpt === undefined) return [];
  const shown = safeExcerpt(excerpt);
  const lines = [`  ${line} | ${shown}`];
  if (column !== undefined && column <= shown.length) {
    lines.push(`  ${" ".repeat(String(line).length)} | ${" ".repeat(column - 1)}^`);
  }
  return lines;
}

export function formatDiagnostic(
  { severity, code, message, hint, position, subject, device }: Diagnostic,
  paint: (severity: Severity, text: string) => string = (_, text) => text,
): string {
  const place = [position?.file, position?.line, position?.column].filter((part) => part !== undefined).join(":");
  const about = [device, subject].filter(Boolean).join(", ");
  const details = [...(position && severity !== "info" ? excerptLines(position) : []), ...(hint ? [`  ${hint}`] : [])];
  const heading = [printable(place), paint(severity, `${severity} ${code}`), printable(about), printable(message)];
  return [heading.filter(Boolean).join(": "), ...details.map(printable)].join("\n");
}

/** The first few of each severity and code, and for each of those with more, a count: `info RATE_ROUNDED: 30 more`. */
export function abridge(diagnostics: readonly Diagnostic[]): { shown: Diagnostic[]; rest: string[] } {
  const counts = new Map<string, number>();
  const shown = diagnostics.filter(({ severity, code }) => {
    const kind = `${severity} ${code}`;
    const seen = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, seen);
    return seen <= MOST_OF_A_KIND;
  });
  const rest = [...counts].flatMap(([kind, seen]) =>
    seen > MOST_OF_A_KIND ? `${kind}: ${seen - MOST_OF_A_KIND} more` : [],
  );
  return { shown, rest };
}
