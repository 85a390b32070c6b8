import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics.js";
import { familyOf } from "../../schema/hardware.js";
import { features } from "../features/index.js";
import type { Hardware, RouterState } from "../features/router.js";
import { configLines, reachesEnd } from "./config-lines.js";
import { ConfigParser } from "./config-parser.js";
import { ContextReader } from "./context-reader.js";
import { checkObject } from "./rules.js";

export interface RunningConfig extends RouterState {
  readonly hostname?: string;
  /** About single lines: those that are malformed, or that no feature reads. */
  readonly lineDiagnostics: readonly Diagnostic[];
}

export interface ParseOptions {
  /** Names the text in diagnostics. */
  readonly file: string;
  /** What is known beforehand. The text's own `ver`, `module` and `lag` lines come first. */
  readonly hardware?: Partial<Hardware>;
  /** Demands the closing `end`, also of text that has no header. */
  readonly isWhole?: boolean;
}

export function parseRunningConfig(text: string, { file, hardware: known = {}, isWhole }: ParseOptions): RunningConfig {
  const refuse = (code: string, message: string, hint: string): never => {
    throw new NetironError(code, message, hint, { file });
  };
  const lines = configLines(text);
  const hasHeader = lines.some((line) => /^!?Current configuration:/.test(line.text));
  if ((isWhole ?? hasHeader) && !reachesEnd(lines)) {
    refuse("SHORT_READ", 'The configuration stops before its "end" line.', "Read it again, with paging turned off.");
  }

  const context = new ContextReader();
  const parser = new ConfigParser([...features, context], file);
  const qos = parser.parse(lines);
  if (!parser.recognisedAny && parser.unread.length === 0 && !hasHeader) {
    refuse(
      "NOT_A_CONFIGURATION",
      "This is not a NetIron configuration.",
      'Pass the output of "show running-config". A policy ends in .yaml.',
    );
  }
  if (context.versions.length > 1) {
    refuse("NOT_A_CONFIGURATION", "The text holds more than one configuration.", "Give each its own file.");
  }
  if (known.platform && context.family && context.family !== familyOf(known.platform) && !isWhole) {
    const actual = context.family === "fixed" ? "a CES or CER" : "an MLX or XMR";
    refuse(
      "HARDWARE_MISMATCH",
      `The configuration is that of ${actual}, not of platform ${known.platform}.`,
      "Correct the platform.",
    );
  }

  const found = context.hardware;
  const hardware = {
    platform: known.platform ?? context.likelyPlatform,
    firmware: found.firmware ?? known.firmware,
    modules: found.modules ?? known.modules,
    lags: found.lags.length > 0 || hasHeader ? found.lags : (known.lags ?? []),
  };
  const surroundings = { ...context.surroundings, unread: parser.unread };
  return { qos, hardware, surroundings, hostname: context.hostname, lineDiagnostics: parser.diagnostics };
}

/** Judges a configuration as something that is still to be typed into a router. */
export function validateRunningConfig(config: RunningConfig): Diagnostic[] {
  const diagnostics = [
    ...config.lineDiagnostics,
    ...[...config.qos.objects.values()].flatMap((object) => checkObject(object, config)),
  ];
  return diagnostics.sort((left, right) => (left.position?.line ?? 0) - (right.position?.line ?? 0));
}

/** On a router, a line is a fact: one that we cannot read is no error. */
export function unreadLineWarnings({ lineDiagnostics }: RunningConfig): Diagnostic[] {
  return lineDiagnostics
    .filter((diagnostic) => isError(diagnostic) || diagnostic.code === "UNMANAGED_LINE")
    .map((diagnostic) => ({ ...diagnostic, severity: "warning", hint: "It is left alone." }));
}
