import { appendFileSync } from "node:fs";
import { messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { printable, withoutSecrets } from "../../../schema/diagnostics/format-diagnostic.js";

/** Hears every line of a dialogue, with its secrets removed. */
export type TerminalListener = (direction: "sent" | "received", line: string) => void;

export const HIDDEN = "(hidden)";

/** For commands that are not in the list: whatever follows one of these words may be a secret. */
const SECRET_WORD =
  /((?:^|[\s-])(?:pass(?:word|phrase)|secret|community|key|key-string|md5|psk|auth\S*|\S*-auth)\s+)\S.*/i;

export function scrub(line: string, secrets: readonly string[]): string {
  const longestFirst = secrets.toSorted((left, right) => right.length - left.length);
  const withoutOurs = longestFirst.reduce((text, secret) => text.replaceAll(secret, HIDDEN), line);
  return printable(withoutSecrets(withoutOurs).replace(SECRET_WORD, `$1${HIDDEN}`));
}

/** Appends at once, so that the log is whole even if the process is killed. Many routers can share the file. */
export function logTo(file: string | undefined, device: string): TerminalListener | undefined {
  if (!file) return undefined;
  const append = (text: string): void => appendFileSync(file, text, { mode: 0o600 });
  try {
    append("");
  } catch (error) {
    throw new NetironError("FILE_UNWRITABLE", `Cannot write the log (${messageOf(error)}).`, "Check the path.", {
      file,
    });
  }
  return (direction, line) => {
    try {
      append(`${new Date().toISOString()} ${JSON.stringify(device)} ${direction === "sent" ? ">" : "<"} ${line}\n`);
    } catch {
      // A full disk must not stop a change half way.
    }
  };
}
