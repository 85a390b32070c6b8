import type { Platform } from "../../../schema/hardware/catalogue.js";

// What a NetIron says, as public captures and clients show it. No QoS refusal has been captured, so the read-back of
// a transaction, not this list, has the last word on whether a line was taken.

/** There is no common prefix, and the case varies. */
const REFUSALS = [
  /^\s*%?\s*error\b/i,
  /^\s*(invalid|ambiguous) input/i,
  /^\s*(incomplete|invalid|unrecogni[sz]ed) command/i,
  /^\s*not authorized/i,
  /please first configure|skipped due|cannot be used as|can't be more than|are undefined|not found/i,
];

export const WARNING = /^\s*warning/i;

export function findRefusal(lines: readonly string[]): string | undefined {
  return lines.find((line) => !WARNING.test(line) && REFUSALS.some((pattern) => pattern.test(line)))?.trim();
}

/** Before the host name is known. It may hold dots and spaces. */
export const FIRST_PROMPT = /^((?:SSH|telnet)@[^(>#]+)(?:\(.*\))?[>#]$/;

/**
 * Where a syslog message starts. The form on an SSH terminal has not been captured, so these are the likely ones: a
 * `SYSLOG:` tag, the wire's `<14>Feb  7 17:32:08`, and the log buffer's `Feb  7 17:32:08:I:`.
 */
export const SYSLOG_START =
  /SYSLOG: |<\d{1,3}>[A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d|[A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d:[A-Z]:/;

/** The start of a line whose rest is whatever someone wrote. */
export const FREE_TEXT = /\b(?:port[- ]name|remark|description|location|contact) /i;

export const BANNER_PAUSE = /Press <Enter> to accept and continue the login process\.{4}$/i;
export const USERNAME_PROMPT = /^(?:user ?name|login)[^:]*:$/i;
export const PASSWORD_PROMPT = /^(?:enable )?password:$/i;
export const OTHER_USERS = /user\(s\) already in config mode/i;
export const SAVE_DONE = /write startup-config done/i;

export function platformIn(showVersion: readonly string[]): Platform | undefined {
  const named = /^(?:System(?: Mode)?|Chassis):.*?\b(MLX|XMR|CES|CER)/m.exec(showVersion.join("\n"))?.[1];
  // An older chassis says only "NetIron". Its image tells the family, which is all that the rules need.
  const isChassis = showVersion.some((line) => /^\s*IronWare *:.*T163\b/.test(line));
  return (named?.toLowerCase() as Platform | undefined) ?? (isChassis ? "mlx" : undefined);
}
