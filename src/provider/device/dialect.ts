import type { Platform } from "../../schema/hardware.js";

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

export function findRefusal(lines: readonly string[]): string | undefined {
  return lines.find((line) => !/^\s*warning/i.test(line) && REFUSALS.some((pattern) => pattern.test(line)))?.trim();
}

/** Before the host name is known. It may hold dots and spaces. */
export const FIRST_PROMPT = /^((?:SSH|telnet)@[^(>#]+)(?:\(.*\))?[>#]$/;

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
