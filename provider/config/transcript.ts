import { bannerAt } from "./banners.js";
import type { ScreenLine } from "./screen-lines.js";

/**
 * What a command prints or does. `excerpt` is a configuration filtered by `| include`, `report` any other `show`, and
 * `change` a command in configuration mode. Text without a command before it is `unknown`.
 */
export type CommandKind = "configuration" | "excerpt" | "report" | "change" | "unknown";

/** The text from one prompt to the next. */
export interface Output {
  readonly kind: CommandKind;
  /** The line of its prompt. */
  readonly line: number;
  readonly host?: string;
  /** Without the text of banners. */
  readonly lines: ScreenLine[];
  /** The lines that open a banner without a clear end. */
  readonly unclosedBanners: number[];
}

/** A prompt over SSH, over telnet or on the console. The default host name has spaces and ends in "Router". */
const PROMPT = /^(?:(?:SSH|telnet)@([^(>#]{1,80})|(\w[\w.-]{0,79}|\w[\w .-]{0,40} Router))(\(config[^)]*\))?[>#](.*)/;

const SHOW = /^sh(?:ow?)? /;
const SHOWS_CONFIGURATION = /^(?:sh(?:ow?)? +(?:ru|conf|mpls +conf)|wr[a-z]* +t)/;
const CHANGES_NOTHING = /^(?:$|!|\^|(?:end|exi?t?|qui?t?|wr[a-z]*|skip\S*|term[a-z]*)(?: |$))/;

export const isHeader = ({ shown }: ScreenLine): boolean => /^ *!?Current configuration:/.test(shown);

/** Inside a banner, `word#` may be its last line. So only a prompt that starts with SSH@ or telnet@ counts there. */
const isSurePrompt = (line: string): boolean => /^(?:SSH|telnet)@/.test(line) && PROMPT.test(line);

function kindOf(command: string, isConfigMode: boolean): CommandKind {
  if (SHOWS_CONFIGURATION.test(command)) return /\| ?i/.test(command) ? "excerpt" : "configuration";
  if (SHOW.test(command)) return "report";
  return isConfigMode && !CHANGES_NOTHING.test(command) ? "change" : "unknown";
}

function outputAfter({ number, shown }: ScreenLine): Output | undefined {
  if (!/[>#]/.test(shown)) return undefined;
  const [, remoteHost, consoleHost, mode, command] = PROMPT.exec(shown.trim()) ?? [];
  if (command === undefined) return undefined;
  const kind = kindOf(command.trim().toLowerCase(), mode !== undefined);
  return { kind, line: number, host: remoteHost ?? consoleHost, lines: [], unclosedBanners: [] };
}

/** Splits a terminal's log at its prompts. A live read has none, and whatever looks like one there is configuration. */
export function outputsIn(lines: readonly ScreenLine[], hasPrompts: boolean): Output[] {
  let current: Output = { kind: "unknown", line: 1, lines: [], unclosedBanners: [] };
  const outputs = [current];
  for (let index = 0, line; (line = lines[index]); index++) {
    const next = hasPrompts ? outputAfter(line) : undefined;
    if (next) {
      outputs.push((current = next));
      continue;
    }
    current.lines.push(line);
    // A filter can show a banner's first line without its last.
    const banner = current.kind === "excerpt" ? undefined : bannerAt(lines, index, isSurePrompt);
    if (banner && !banner.isClosed) current.unclosedBanners.push(line.number);
    if (banner && (banner.isClosed || !hasPrompts)) index = banner.last;
  }
  return outputs;
}
