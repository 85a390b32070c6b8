import { isatty } from "node:tty";
import colors from "picocolors";
import { type Diagnostic, distinct, inReadingOrder, isError, type Severity } from "../schema/diagnostics.js";
import { formatDiagnostic, printable } from "../schema/format-diagnostic.js";
import { githubAnnotation, sarifLog, withoutWorkflowCommands } from "./formats/annotations.js";
import { fenced, markdownDocument } from "./formats/markdown.js";
import { exposition, type Metric } from "./formats/prometheus.js";

export const exitCodes = { done: 0, failed: 1, drift: 2, attention: 3 } as const;
export type ExitCode = (typeof exitCodes)[keyof typeof exitCodes];

export const formats = ["text", "json", "markdown", "sarif", "github", "prometheus", "junit"] as const;
export type Format = (typeof formats)[number];

/** The formats that only one command has anything to say in. */
export const commandOfFormat: Partial<Record<Format, string>> = { prometheus: "stats", junit: "test" };

/** Past this many of one code, the rest are only counted. JSON has them all. */
const MOST_OF_A_KIND = 20;

const severityColors = { error: "red", warning: "yellow", info: "cyan" } as const;

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

type Stream = typeof process.stdout | typeof process.stderr;

function asJson({ severity, code, message, hint, position, device, subject }: Diagnostic): object {
  return {
    severity,
    code,
    message,
    hint,
    device,
    subject,
    file: position?.file,
    line: position?.line,
    column: position?.column,
  };
}

/** Results go to standard output, as text at once or as one document at the end. The rest goes to standard error. */
export class Output {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly fields: Record<string, unknown> = {};
  private readonly withheld: string[] = [];
  private blocks: (() => string[]) | undefined;
  private isFinished = false;

  constructor(
    readonly format: Format,
    private readonly about: { readonly command: string; readonly version: string },
  ) {}

  get printsText(): boolean {
    return this.format === "text" || this.format === "github";
  }

  get hasErrors(): boolean {
    return this.diagnostics.some(isError);
  }

  text(lines: readonly string[]): void {
    if (lines.length === 0) return;
    if (this.printsText) this.write(process.stdout, printable(lines.join("\n")));
    else if (this.format === "markdown") for (const line of lines) this.withheld.push(line);
  }

  /** An overview, and then details. Without this, the text is shown as it is. */
  markdown(blocks: () => string[]): void {
    this.blocks = blocks;
  }

  /** For what the other formats show among the results. */
  annotate(diagnostics: readonly Diagnostic[]): void {
    if (this.format === "sarif" || this.format === "github") this.report(diagnostics);
  }

  json(fields: Record<string, unknown>): void {
    Object.assign(this.fields, fields);
  }

  metrics(metrics: () => readonly Metric[]): void {
    if (this.format === "prometheus") process.stdout.write(exposition(metrics()));
  }

  junit(report: () => string): void {
    if (this.format === "junit") process.stdout.write(report());
  }

  progress(line: string): void {
    this.write(process.stderr, printable(line));
  }

  report(diagnostics: readonly Diagnostic[], stream: Stream = process.stderr): void {
    const fresh = inReadingOrder(distinct(diagnostics));
    for (const diagnostic of fresh) this.diagnostics.push(diagnostic);
    if (this.format === "github")
      for (const diagnostic of fresh) process.stdout.write(`${githubAnnotation(diagnostic)}\n`);
    else if (this.format !== "json") this.print(fresh, this.printsText ? stream : process.stderr);
  }

  /** A command that goes on running may call this early. */
  finish(): void {
    if (this.printsText || this.format in commandOfFormat || this.isFinished) return;
    this.isFinished = true;
    const { command, version } = this.about;
    if (this.format === "markdown") {
      const blocks =
        this.blocks?.() ?? (this.withheld.length > 0 ? [fenced(this.withheld.join("\n").split("\n"))] : []);
      process.stdout.write(markdownDocument(command, this.diagnostics, blocks));
      return;
    }
    const document =
      this.format === "sarif"
        ? sarifLog(this.diagnostics, version)
        : { diagnostics: this.diagnostics.map(asJson), ...this.fields };
    process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
  }

  private print(diagnostics: readonly Diagnostic[], stream: Stream): void {
    // On its own, picocolors also colours a pipe wherever CI is set.
    const palette = colors.createColors(isatty(stream.fd) && colors.isColorSupported);
    const paint = (severity: Severity, text: string): string => palette[severityColors[severity]](text);
    const counts = new Map<string, number>();
    for (const diagnostic of diagnostics) {
      const kind = `${diagnostic.severity} ${diagnostic.code}`;
      const seen = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, seen);
      if (seen <= MOST_OF_A_KIND) this.write(stream, formatDiagnostic(diagnostic, paint));
    }
    for (const [kind, seen] of counts) {
      if (seen > MOST_OF_A_KIND)
        this.write(stream, `${kind}: ${seen - MOST_OF_A_KIND} more; --format json lists them all.`);
    }
  }

  private write(stream: Stream, text: string): void {
    const isOnRunner = this.format === "github" || process.env.GITHUB_ACTIONS === "true";
    stream.write(`${isOnRunner ? withoutWorkflowCommands(text) : text}\n`);
  }
}
