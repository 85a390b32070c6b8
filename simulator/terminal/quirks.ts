import type { ServerOptions } from "../ssh-server.js";
import { syslogPlaces } from "./syslog.js";

/** The ways in which a terminal can be difficult, by the names of `netiron sim --quirk`. */
export const quirks = {
  "one-byte": { pieceBytes: 1 },
  pager: { refusesPagingCommands: true },
  syslog: { syslog: syslogPlaces },
  "false-prompts": {
    banner: ["Authorised use only #", "SSH@elsewhere#", "is not this router."],
    falsePromptPauseMs: 100,
  },
  "banner-waits": { bannerWaitsForEnter: true },
  "enable-password": { enable: "enable-password" },
  "enable-user": { enable: "user-and-password" },
  "enable-login": { enable: "login-and-password" },
  "enable-none": { enable: "none" },
  "enable-automatic": { enable: "automatic" },
  "enable-stuck": { enable: "stuck" },
  "read-only": { readOnly: true },
  "lost-first-line": { losesFirstLine: true },
  "other-users": { otherUsers: 2 },
  "slow-aaa": { aaaDelayMs: 1500 },
  group14: { legacyAlgorithms: "group14" },
  group1: { legacyAlgorithms: "group1" },
  busy: { connectionsInUse: 16 },
} satisfies Record<string, ServerOptions>;

export type Quirk = keyof typeof quirks;

/** Merges the quirks' options. If two set the same option, the later one wins. */
export function withQuirks(names: readonly Quirk[]): ServerOptions {
  return names.reduce<ServerOptions>((options, name) => ({ ...options, ...quirks[name] }), {});
}
