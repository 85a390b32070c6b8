import type { Code } from "../../schema/diagnostics/codes/index.js";
import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { familyOf } from "../../schema/hardware/catalogue.js";
import { Dialect } from "./dialect/dialect.js";
import { readLines } from "./dialect/read-lines.js";
import { lineReaders } from "../features/index.js";
import type { Hardware } from "../model/hardware.js";
import type { RouterState } from "../model/router.js";
import type { ReadonlyByLine } from "./by-line.js";
import type { ConfigLine } from "./config-lines.js";
import { ConfigParser } from "./config-parser.js";
import { ContextReader } from "./context-reader.js";
import { findConfig, liveConfig } from "./find-config.js";
import { checkObject } from "../review/rules.js";

export interface RunningConfig extends RouterState {
  readonly hostname?: string;
  readonly dialect: Dialect;
  /** Every line, in our spelling, with the known kinds of secret hidden. */
  readonly lines: readonly ConfigLine[];
  /** The lines that `qos` was read from. */
  readonly qosLines: ReadonlyByLine<true>;
  /** By a line's number, the object that it was read into. */
  readonly keysByLine: ReadonlyByLine<string>;
  /** The text has a `ver` line but no `end`, so it may be incomplete. */
  readonly mayBeCut: boolean;
  /** Reports the lines that are malformed, or that no feature reads. */
  readonly lineDiagnostics: readonly Diagnostic[];
  /** The same text, read in another dialect. */
  readAs(dialect: Dialect): RunningConfig;
}

export interface ParseOptions {
  /** Names the text in diagnostics. */
  readonly file: string;
  /** What is known beforehand. The text's own `ver`, `module` and `lag` lines come first. */
  readonly hardware?: Partial<Hardware>;
  /** The text is a router's reply. It must have its `end`, and the checks for other kinds of file are skipped. */
  readonly isLive?: boolean;
  readonly dialect?: Dialect;
}

export function parseRunningConfig(text: string, options: ParseOptions): RunningConfig {
  const { file, hardware: known = {}, isLive, dialect = Dialect.plain } = options;
  const saved = isLive ? undefined : findConfig(text, file);
  const { lines: printed, hasHeader, hasEnd, warnings } = saved ?? liveConfig(text, file);
  const lines = readLines(printed, dialect);

  const context = new ContextReader(known, hasHeader);
  const parser = new ConfigParser(lineReaders, context, file);
  const qos = parser.parse(lines);
  if (saved) {
    if (context.isForeign || (!parser.recognisedAny && parser.unread.length === 0 && !hasHeader)) {
      throw saved.notAConfiguration();
    }
    if (known.platform && context.family && context.family !== familyOf(known.platform)) {
      const actual = context.family === "fixed" ? "a CES or CER" : "an MLX or XMR";
      const message = `This is the configuration of ${actual}, not of platform ${known.platform}.`;
      throw new NetironError("HARDWARE_MISMATCH", message, "Correct the platform.", { file });
    }
  }

  return {
    qos,
    hardware: context.hardware,
    surroundings: { ...context.surroundings, unread: parser.unread },
    hostname: context.hostname,
    dialect,
    lines,
    qosLines: parser.qosLines,
    keysByLine: parser.keysByLine,
    lineDiagnostics: [...parser.diagnostics, ...warnings],
    mayBeCut: context.versions.length > 0 && !hasEnd,
    readAs: rereader(text, options),
  };
}

/** A function of its own, so that the closure holds only the text and the parser can be freed. */
function rereader(text: string, options: ParseOptions): RunningConfig["readAs"] {
  return (dialect) => parseRunningConfig(text, { ...options, dialect });
}

/** Checks a configuration that has yet to be typed into a router, so its mistakes are errors. */
export function validateRunningConfig(config: RunningConfig): Diagnostic[] {
  const ofObjects = [...config.qos.objects.values()].flatMap((object) => checkObject(object, config));
  return [...config.lineDiagnostics, ...ofObjects];
}

const MAY_BE_CUT: Diagnostic = {
  severity: "warning",
  code: "SHORT_READ",
  message: 'The configuration has no "end" line, so it may have been cut short.',
  hint: "If its last lines are missing, save it again with paging turned off.",
};

const READING_CODES: readonly Code[] = [
  "UNMANAGED_LINE",
  "CONVERTED_LINE",
  "AMBIGUOUS_LINE",
  "SHARED_TRAFFIC_MANAGER",
  "TYPED_COMMANDS",
  "IGNORED_TEXT",
  "UNCLOSED_BANNER",
];

/** The lines that could not be read. The router has accepted them, so errors become warnings. */
export function readingWarnings({ lineDiagnostics, mayBeCut }: RunningConfig): Diagnostic[] {
  const ofLines = lineDiagnostics
    .filter((diagnostic) => isError(diagnostic) || READING_CODES.includes(diagnostic.code))
    .map((diagnostic): Diagnostic =>
      isError(diagnostic) ? { ...diagnostic, severity: "warning", hint: "It is left alone." } : diagnostic,
    );
  return mayBeCut ? [...ofLines, MAY_BE_CUT] : ofLines;
}
