import { isatty } from "node:tty";
import colors from "picocolors";
import type { EngineEvent } from "../../provider/engine.js";
import {
  type Diagnostic,
  distinct,
  inReadingOrder,
  isError,
  type Severity,
} from "../../schema/diagnostics/diagnostics.js";
import { abridge, formatDiagnostic, printable } from "../../schema/diagnostics/format-diagnostic.js";
import { githubAnnotation, sarifLog, withoutWorkflowCommands } from "./annotations.js";
import { fenced, markdownDocument } from "./markdown.js";
import { exposition, type Metric } from "./prometheus.js";
import { describeRepeats, groupDiagnostics } from "./repeats.js";

export const exitCodes = { done: 0, failed: 1, drift: 2, attention: 3 } as const;
export type ExitCode = (typeof exitCodes)[keyof typeof exitCodes];

export const formats = ["text", "json", "markdown", "sarif", "github", "prometheus", "junit", "csv", "shard"] as const;
export type Format = (typeof formats)[number];

/** The formats that only some commands have anything to say in. */
export const commandsOfFormat: Partial<Record<Format, readonly string[]>> = {
  prometheus: ["stats", "drift", "merge"],
  junit: ["test"],
  csv: ["capacity"],
  shard: ["plan", "drift", "validate"],
};

const severityColors = { error: "red", warning: "yellow", info: "cyan" } as const;

export type Verbosity = "quiet" | "normal" | "verbose";

type Stream = typeof process.stdout | typeof process.stderr;

/** A view that takes work is passed as a function, which is called only for a format that prints it. */
type View<Value extends object> = Value | (() => Value);

const built = <Value extends object>(view: View<Value>): Value => (typeof view === "function" ? view() : view);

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
  private readonly withheld: View<readonly string[]>[] = [];
  private blocks: (() => string[]) | undefined;
  private toldElsewhere: Diagnostic["code"] | undefined;
  private isFinished = false;

  constructor(
    readonly format: Format,
    private about: { readonly command: string; readonly version: string; readonly input?: string },
    readonly verbosity: Verbosity = "normal",
  ) {}

  get printsText(): boolean {
    return this.format === "text" || this.format === "github";
  }

  get hasErrors(): boolean {
    return this.diagnostics.some(isError);
  }

  /** For the engine's `onEvent`. A command that tells of more events passes the others on to this. */
  readonly onEvent = (event: EngineEvent): void => {
    if (event.type === "diagnostics") this.report(event.diagnostics);
    if (event.type === "read" && event.total > 1)
      this.progress(`[${event.number}/${event.total}] ${event.device}: ${event.isLocked ? "locked" : event.status}`);
  };

  /** For the engine's `onShardResult`. Undefined in the other formats. */
  get onShardResult(): ((json: string) => void) | undefined {
    return this.format === "shard" ? (json) => process.stdout.write(`${json}\n`) : undefined;
  }

  /** Leaves notes of this code out of the text, for a command that tells their facts among its results. */
  tellsItself(code: Diagnostic["code"]): void {
    this.toldElsewhere = code;
  }

  /** Titles the results as another command's. */
  speakFor(command: string): void {
    this.about = { ...this.about, command };
  }

  text(view: View<readonly string[]>): void {
    if (this.format === "markdown") this.withheld.push(view);
    const lines = this.printsText ? built(view) : [];
    if (lines.length > 0) this.write(process.stdout, printable(lines.join("\n")));
  }

  /** An overview, and then details. Without this, the text is shown as it is. */
  markdown(blocks: () => string[]): void {
    this.blocks = blocks;
  }

  /** For what the other formats show among the results, and so also with --quiet. */
  annotate(diagnostics: View<readonly Diagnostic[]>): void {
    if (this.format === "sarif" || this.format === "github") this.tell(built(diagnostics), process.stderr, "normal");
  }

  json(fields: View<object>): void {
    if (this.format === "json") Object.assign(this.fields, built(fields));
  }

  metrics(metrics: () => readonly Metric[]): void {
    if (this.format === "prometheus") process.stdout.write(exposition(metrics()));
  }

  junit(report: () => string): void {
    if (this.format === "junit") process.stdout.write(report());
  }

  csv(table: () => string): void {
    if (this.format === "csv") process.stdout.write(table());
  }

  progress(line: string): void {
    if (this.verbosity !== "quiet") this.say(line);
  }

  /** What the person at the terminal must see, even with --quiet. */
  say(line: string): void {
    this.write(process.stderr, printable(line));
  }

  report(diagnostics: readonly Diagnostic[], stream: Stream = process.stderr): void {
    this.tell(diagnostics, stream, this.verbosity);
  }

  private tell(diagnostics: readonly Diagnostic[], stream: Stream, verbosity: Verbosity): void {
    const fresh = inReadingOrder(distinct(diagnostics));
    for (const diagnostic of fresh) this.diagnostics.push(diagnostic);
    const wanted = verbosity === "quiet" ? fresh.filter(isError) : fresh;
    if (this.format === "github")
      for (const diagnostic of wanted) process.stdout.write(`${githubAnnotation(diagnostic)}\n`);
    else if (this.format !== "json") this.print(wanted, this.printsText ? stream : process.stderr);
  }

  /** A command that goes on running may call this early. */
  async finish(): Promise<void> {
    if (this.printsText || this.isFinished) return;
    this.isFinished = true;
    if (this.format in commandsOfFormat) return;
    const { command, version, input } = this.about;
    if (this.format === "markdown") {
      const blocks = this.blocks?.() ?? this.withheldBlocks();
      process.stdout.write(markdownDocument(command, this.diagnostics, blocks, this.verbosity === "verbose"));
      return;
    }
    const document =
      this.format === "sarif"
        ? await sarifLog(this.diagnostics, version, input)
        : { diagnostics: this.diagnostics.map(asJson), ...this.fields };
    process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
  }

  private withheldBlocks(): string[] {
    const lines = this.withheld.flatMap(built);
    return lines.length > 0 ? [fenced(lines.join("\n").split("\n"))] : [];
  }

  private print(diagnostics: readonly Diagnostic[], stream: Stream): void {
    // On its own, picocolors also colours a pipe wherever CI is set.
    const palette = colors.createColors(isatty(stream.fd) && colors.isColorSupported);
    const paint = (severity: Severity, text: string): string => palette[severityColors[severity]](text);
    if (this.verbosity === "verbose") {
      for (const diagnostic of diagnostics) this.write(stream, formatDiagnostic(diagnostic, paint));
      return;
    }
    const untold = diagnostics.filter(({ severity, code }) => severity !== "info" || code !== this.toldElsewhere);
    const repeatsOf = new Map(groupDiagnostics(untold).map(({ first, repeats }) => [first, repeats]));
    const { shown, rest } = abridge([...repeatsOf.keys()]);
    for (const diagnostic of shown) {
      const repeats = repeatsOf.get(diagnostic) ?? [];
      this.write(stream, formatDiagnostic(diagnostic, paint));
      if (repeats.length > 0) this.write(stream, printable(describeRepeats(repeats)));
    }
    for (const count of rest) this.write(stream, `${count}; --verbose lists them all.`);
  }

  private write(stream: Stream, text: string): void {
    const isOnRunner = this.format === "github" || process.env.GITHUB_ACTIONS === "true";
    stream.write(`${isOnRunner ? withoutWorkflowCommands(text) : text}\n`);
  }
}
