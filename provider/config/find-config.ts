import type { Code } from "../../schema/diagnostics/codes/index.js";
import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { isPolicyFileName } from "../../schema/policy/policy-folder.js";
import { refuseBinary } from "../../schema/policy/text.js";
import { type ConfigLine, indexOfEnd, toConfigLines } from "./config-lines.js";
import { type ScreenLine, screenLines } from "./screen-lines.js";
import { isHeader, type Output, outputsIn } from "./transcript.js";

/** The part of a text that is configuration. */
export interface FoundConfig {
  readonly lines: readonly ConfigLine[];
  /** The text has the router's header, so it is the whole configuration and not a section. */
  readonly hasHeader: boolean;
  readonly hasEnd: boolean;
  readonly warnings: readonly Diagnostic[];
  /** The error to throw if no reader recognises any line. */
  readonly notAConfiguration: () => NetironError;
}

const PASS_CONFIGURATION = 'Pass the output of "show running-config".';
const UNCLOSED_BANNER = "This banner has no clear end, so its text cannot be told from the configuration.";

const isVersion = ({ shown }: ScreenLine): boolean => /^ *ver +V?\d\S*$/.test(shown);
const opensBlock = ({ shown }: ScreenLine): boolean =>
  /^ *(?:interface [a-z]+ ?\d|vlan \d|lag |policy-map |hqos |qos[ -]|ver V\d)/.test(shown);

function warning(code: Code, message: string, hint: string, file: string, line: number): Diagnostic {
  return { severity: "warning", code, message, hint, position: { file, line } };
}

function shortRead(file: string, line: number | undefined): NetironError {
  const message = 'The configuration stops before its "end" line.';
  return new NetironError("SHORT_READ", message, "Read it again, with paging turned off.", { file, line });
}

/** No refusal here has an excerpt: any line of a log may hold a password. */
class ConfigFinder {
  private readonly outputs: readonly Output[];

  constructor(
    text: string,
    private readonly file: string,
  ) {
    refuseBinary(text, file);
    this.outputs = outputsIn(screenLines(text, file), true);
  }

  find(): FoundConfig {
    const unfiltered = this.outputs.filter(({ kind }) => kind !== "excerpt");
    this.refuseSecond(unfiltered.flatMap(({ lines }) => lines.filter(isHeader)));
    const whole = unfiltered.find(({ lines }) => lines.some(isHeader));
    return whole ? this.readWhole(whole) : this.readSections();
  }

  private readWhole(output: Output): FoundConfig {
    const start = output.lines.findIndex(isHeader);
    const fromHeader = output.lines.slice(start);
    // What follows in a log need not share the configuration's margin.
    const indent = fromHeader[0]?.shown.search(/\S/) ?? 0;
    const end = fromHeader.findIndex(({ shown }) => shown.trim() === "end" && shown.length <= indent + "end".length);
    const body = end === -1 ? fromHeader : fromHeader.slice(0, end + 1);
    const [firstLine = 0, lastLine = 0] = [body[0]?.number, body.at(-1)?.number];
    this.refuseUnclosed(output.unclosedBanners.find((line) => line > firstLine && line <= lastLine));
    if (end === -1) throw shortRead(this.file, lastLine);
    // A backup without its header may stand before or after it.
    const isPreceded = output.lines.slice(0, start).some(({ shown }) => shown.trim() === "end");
    this.refuseSecond((isPreceded ? output.lines : fromHeader).filter(isVersion));

    const warnings = this.typedCommandWarnings(lastLine);
    return this.found(toConfigLines(body).slice(0, -1), { hasHeader: true, hasEnd: true, warnings });
  }

  /** Reads a text without the router's header: sections, some backups, and files written by hand. */
  private readSections(): FoundConfig {
    const asked = this.outputs.filter(({ kind }) => kind === "configuration");
    const unknown = this.outputs.filter(({ kind }) => kind === "unknown");
    const chosen = asked.length > 0 ? asked : unknown;
    const change = this.outputs.find(({ kind }) => kind === "change");
    if (change && !chosen.some(({ lines }) => lines.some(opensBlock))) {
      const message = "These are typed commands, which do not tell what the router has now.";
      const hint = `${PASS_CONFIGURATION} To check the commands instead, put them in a file without prompts or replies, and run "netiron validate" on it.`;
      this.refuse("TYPED_COMMANDS", message, hint, change.line);
    }
    this.refuseUnclosed(chosen.flatMap(({ unclosedBanners }) => unclosedBanners)[0]);
    this.refuseSecond(chosen.flatMap(({ lines }) => lines.filter(isVersion)));
    this.refuseOverlap(asked);

    const stray = asked.length > 0 ? unknown.flatMap(({ lines }) => lines).find(opensBlock) : undefined;
    const warnings = this.typedCommandWarnings(0);
    if (stray) {
      const message = "This looks like configuration, but follows no command that prints one, so it is not read.";
      warnings.push(
        warning(
          "IGNORED_TEXT",
          message,
          "To have it read, copy it to a file without prompts.",
          this.file,
          stray.number,
        ),
      );
    }
    const lines = chosen.flatMap((output) => toConfigLines(output.lines));
    return this.found(lines, { hasHeader: false, hasEnd: indexOfEnd(lines) !== -1, warnings });
  }

  private found(lines: ConfigLine[], facts: Omit<FoundConfig, "lines" | "notAConfiguration">): FoundConfig {
    return { lines, ...facts, notAConfiguration: () => this.explainOtherText() };
  }

  private explainOtherText(): NetironError {
    const lines = this.outputs.flatMap((output) => output.lines);
    const lineOf = (pattern: RegExp): number | undefined => lines.find(({ shown }) => pattern.test(shown))?.number;
    const commandOf = (wanted: Output["kind"]): number | undefined =>
      this.outputs.find(({ kind }) => kind === wanted)?.line;
    const suspects = [
      ["This is the configuration of another system.", lineOf(/^ *(?:version \d|ver +\S{1,20}T(?!163|183)\d+$)/)],
      ['This is the output of "show version", not a configuration.', lineOf(/^ *IronWare *: *Version /)],
      ['"| include" leaves out which block a line belongs to.', commandOf("excerpt")],
      ["This command does not print a configuration.", commandOf("report")],
    ] as const;
    const other = lines.length > 0 ? "This is not a NetIron configuration." : "The file holds no configuration.";
    const [message, line] = suspects.find(([, at]) => at !== undefined) ?? [other, lines[0]?.number];
    const aboutPolicies = isPolicyFileName(this.file)
      ? "A policy cannot be used here."
      : /\.[ct]sv$/i.test(this.file)
        ? 'If it has services, name it under "serviceSources" in a policy, and pass that.'
        : "If this is a policy, give it a name that ends in .yaml.";
    const hint = `${PASS_CONFIGURATION} ${aboutPolicies}`;
    return new NetironError("NOT_A_CONFIGURATION", message, hint, { file: this.file, line });
  }

  private typedCommandWarnings(afterLine: number): Diagnostic[] {
    const change = this.outputs.find(({ kind, line }) => kind === "change" && line > afterLine);
    const message = "Commands were typed from here on. They are not read, so the router may differ from this text.";
    const hint = 'Save "show running-config" after the last change.';
    return change ? [warning("TYPED_COMMANDS", message, hint, this.file, change.line)] : [];
  }

  /** Refuses sections from two routers, and a section that is shown twice, as before and after a change. */
  private refuseOverlap(outputs: readonly Output[]): void {
    const seen = new Map<string, number>();
    for (const { host, line, lines } of outputs) {
      if (host !== outputs[0]?.host) this.refuseTwo(outputs[0]?.line ?? 1, line);
      const blocks = toConfigLines(lines).filter(
        ({ indent }, index, all) => indent === 0 && (all[index + 1]?.indent ?? 0) > 0,
      );
      for (const { text, number } of blocks) {
        const first = seen.get(text);
        if (first !== undefined && first < line && !text.startsWith("!")) this.refuseTwo(first, number);
        seen.set(text, number);
      }
    }
  }

  private refuseSecond([first, second]: readonly ScreenLine[]): void {
    if (first && second) this.refuseTwo(first.number, second.number);
  }

  private refuseTwo(first: number, second: number): never {
    const message = `The text holds more than one configuration: one at line ${first}, and another here.`;
    this.refuse("NOT_A_CONFIGURATION", message, "Give each its own file.", second);
  }

  private refuseUnclosed(line: number | undefined): void {
    const hint = "End its last line with the delimiter that opens it, or remove the banner.";
    if (line !== undefined) this.refuse("UNCLOSED_BANNER", UNCLOSED_BANNER, hint, line);
  }

  private refuse(code: Code, message: string, hint: string, line: number): never {
    throw new NetironError(code, message, hint, { file: this.file, line });
  }
}

/** Finds the configuration in a file, which may be a terminal's log or a backup. */
export function findConfig(text: string, file: string): FoundConfig {
  return new ConfigFinder(text, file).find();
}

/** Reads a router's reply. An unclosed banner is only a warning here, or it would make the router unmanageable. */
export function liveConfig(text: string, file: string): Omit<FoundConfig, "notAConfiguration"> {
  const outputs = outputsIn(screenLines(text, file), false);
  const shown = outputs.flatMap(({ lines }) => lines);
  const lines = toConfigLines(shown);
  if (indexOfEnd(lines) === -1) throw shortRead(file, undefined);
  const warnings = outputs
    .flatMap(({ unclosedBanners }) => unclosedBanners)
    .map((line) =>
      warning(
        "UNCLOSED_BANNER",
        UNCLOSED_BANNER,
        "Lines after it may be misread, so check the plan. To stop this, set the banner again on the router.",
        file,
        line,
      ),
    );
  return { lines, hasHeader: shown.some(isHeader), hasEnd: true, warnings };
}
