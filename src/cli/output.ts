import { isatty } from "node:tty";
import colors from "picocolors";
import { type Diagnostic, distinct, inReadingOrder, isError, type Severity } from "../schema/diagnostics.js";
import { formatDiagnostic, printable } from "../schema/format-diagnostic.js";

export const exitCodes = { done: 0, failed: 1, drift: 2, attention: 3 } as const;
export type ExitCode = (typeof exitCodes)[keyof typeof exitCodes];

export const formats = ["text", "json"] as const;
export type Format = (typeof formats)[number];

/** Past this many of one code, the rest are only counted. JSON has them all. */
const MOST_OF_A_KIND = 20;

const severityColors = { error: "red", warning: "yellow", info: "cyan" } as const;

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Results go to standard output, as text at once or as one JSON document at the end. The rest goes to standard error. */
export class Output {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly fields: Record<string, unknown> = {};
  private isFinished = false;

  constructor(readonly format: Format) {}

  get hasErrors(): boolean {
    return this.diagnostics.some(isError);
  }

  text(lines: readonly string[]): void {
    if (this.format === "text" && lines.length > 0) process.stdout.write(`${printable(lines.join("\n"))}\n`);
  }

  json(fields: Record<string, unknown>): void {
    Object.assign(this.fields, fields);
  }

  progress(line: string): void {
    process.stderr.write(`${printable(line)}\n`);
  }

  report(
    diagnostics: readonly Diagnostic[],
    stream: typeof process.stdout | typeof process.stderr = process.stderr,
  ): void {
    const fresh = inReadingOrder(distinct(diagnostics));
    for (const diagnostic of fresh) this.diagnostics.push(diagnostic);
    if (this.format === "json") return;

    // On its own, picocolors also colours a pipe wherever CI is set.
    const palette = colors.createColors(isatty(stream.fd) && colors.isColorSupported);
    const paint = (severity: Severity, text: string): string => palette[severityColors[severity]](text);
    const counts = new Map<string, number>();
    for (const diagnostic of fresh) {
      const kind = `${diagnostic.severity} ${diagnostic.code}`;
      const seen = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, seen);
      if (seen <= MOST_OF_A_KIND) stream.write(`${formatDiagnostic(diagnostic, paint)}\n`);
    }
    for (const [kind, seen] of counts) {
      if (seen > MOST_OF_A_KIND)
        stream.write(`${kind}: ${seen - MOST_OF_A_KIND} more; --format json lists them all.\n`);
    }
  }

  /** A command that goes on running may call this early. */
  finish(): void {
    if (this.format !== "json" || this.isFinished) return;
    this.isFinished = true;
    const diagnostics = this.diagnostics.map(({ severity, code, message, hint, position, device, subject }) => ({
      ...{ severity, code, message, hint, device, subject },
      ...{ file: position?.file, line: position?.line, column: position?.column },
    }));
    process.stdout.write(`${JSON.stringify({ diagnostics, ...this.fields }, null, 2)}\n`);
  }
}
