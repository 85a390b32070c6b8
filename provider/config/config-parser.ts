import { type Diagnostic, quote, type Position } from "../../schema/diagnostics/diagnostics.js";
import type { Code } from "../../schema/diagnostics/codes/index.js";
import { onSecondary } from "../model/common-rules.js";
import type { ConfigReader } from "../model/config-reader.js";
import type { LineReaders } from "../model/feature.js";
import type { ObjectKind, QosObject } from "../model/object-kind.js";
import type { Problem } from "../model/rule.js";
import type { QosConfig } from "../model/qos-config.js";
import type { Hardware } from "../model/hardware.js";
import type { UnreadLine } from "../model/router.js";
import { GLOBAL_SCOPE, portOf, type Scope } from "../model/scope.js";
import { LineError, Words } from "../model/words.js";
import { ByLine } from "./by-line.js";
import type { ConfigLine } from "./config-lines.js";
import type { ContextReader } from "./context-reader.js";
import { ObjectStore } from "./object-store.js";
import { looksLikeQos, wrongModeError } from "./unread-line.js";

/** The headers of blocks that we do not read. Each still ends the block before it. */
const OTHER_HEADER = /^(router|route-map|cluster|topology-group|ntp|cfm-enable)(\s|$)/i;

interface Block {
  readonly header: string;
  isQos?: boolean;
  /** The object that its header was read into. */
  key?: string;
  readLine?: (words: Words) => boolean;
}

const isSeparator = ({ text }: ConfigLine): boolean =>
  text.startsWith("!") || text === "exit" || text === "exit-vrf" || text === "end";

/** Walks a configuration's blocks, offers each line to the readers, and keeps what they store. */
export class ConfigParser implements ConfigReader {
  readonly diagnostics: Diagnostic[] = [];
  readonly unread: UnreadLine[] = [];
  /** The lines that a feature has read. */
  readonly qosLines = new ByLine<true>();
  /** By a line's number, the object that it was read into. */
  readonly keysByLine = new ByLine<string>();
  /** Whether any line was one that a NetIron configuration has. */
  recognisedAny = false;

  private readonly store: ObjectStore;
  private line: ConfigLine = { number: 0, text: "", indent: 0, excerpt: "" };
  private owner: string | undefined;
  private scope = GLOBAL_SCOPE;
  private block: Block = { header: "" };
  private lastEntered: Block = this.block;
  /** True from a header until the first indented line or separator. The block may have lost its indentation. */
  private takesUnindentedLines = false;
  private isFinishing = false;
  private layout = { isFlat: false, hasSeparators: false };

  constructor(
    private readonly features: readonly LineReaders[],
    private readonly context: ContextReader,
    file: string,
  ) {
    this.store = new ObjectStore(file);
  }

  parse(lines: readonly ConfigLine[]): QosConfig {
    this.layout = { isFlat: !lines.some(({ indent }) => indent > 0), hasSeparators: lines.some(isSeparator) };
    for (const line of lines) {
      this.line = line;
      this.owner = undefined;
      this.scope = GLOBAL_SCOPE;
      try {
        if (isSeparator(line)) this.readSeparator();
        else if (this.readLine()) this.recognisedAny = true;
        else this.reportIfQos();
      } catch (error) {
        if (!(error instanceof LineError)) throw error;
        this.recognisedAny = true;
        this.reportUnread(error.severity, error.code, error.message, error.hint);
      }
    }
    this.isFinishing = true;
    for (const feature of this.features) feature.finishReading?.(this);
    return this.store.finish();
  }

  get hardware(): Hardware {
    return this.context.hardware;
  }

  get position(): Position {
    return this.store.positionOf(this.line);
  }

  get indent(): number {
    return this.line.indent;
  }

  get mayStandAlone(): boolean {
    return this.indent === 0 && this.scope !== GLOBAL_SCOPE && !(this.layout.isFlat && this.layout.hasSeparators);
  }

  get<Value>(kind: ObjectKind<Value>, key: string): Value | undefined {
    return this.store.soFar.get(kind, key);
  }

  all<Value>(kind: ObjectKind<Value>): readonly Value[] {
    return this.store.soFar.all(kind);
  }

  put<Value>(kind: ObjectKind<Value>, value: Value, field?: string): void {
    this.keep({ kind, key: kind.key(value), value }, field);
  }

  putOnce<Value>(kind: ObjectKind<Value>, value: Value): void {
    const key = kind.key(value);
    const first = this.store.lineOf(key);
    if (first)
      throw new LineError("DUPLICATE_OBJECT", `The ${key} is already on line ${first}.`, "Keep one of the two.");
    this.keep({ kind, key, value });
  }

  remove(key: string): void {
    this.store.remove(key);
  }

  enter(readLine: (words: Words) => boolean): void {
    this.block.readLine = readLine;
    [this.lastEntered, this.takesUnindentedLines] = [this.block, true];
  }

  offer(words: Words, scope: Scope): boolean {
    this.scope = scope;
    const isRead = this.features.some((feature) => feature.read(words.rewind(), scope, this));
    if (isRead) this.qosLines.set(this.line.number, true);
    if (isRead && scope === GLOBAL_SCOPE) this.block.isQos = true;
    return isRead;
  }

  belongsTo(key: string): void {
    this.owner = key;
  }

  report(code: Code, { severity = "error", message, hint, field }: Problem, key?: string): void {
    const object = key === undefined ? undefined : this.store.soFar.objects.get(key);
    const position = object?.origin?.locate(field) ?? this.store.positionOf(this.line);
    this.diagnostics.push({ severity, code, message, hint, position });
  }

  later<Field extends string>(key: string, [first, second]: readonly [Field, Field]): Field {
    return (this.store.lineOf(key, first) ?? 0) > (this.store.lineOf(key, second) ?? 0) ? first : second;
  }

  private keep<Value>(object: QosObject<Value>, field?: string): void {
    // Reported here, since a default value is dropped before any rule runs.
    if (object.kind.isDefault?.(object.value) && /^qos\s/i.test(this.line.text))
      for (const problem of onSecondary(portOf(this.scope), this.hardware)) this.report("LAG_SECONDARY_PORT", problem);
    if (!this.isFinishing) this.keysByLine.set(this.line.number, object.key);
    if (this.block.header === this.line.text) this.block.key = object.key;
    this.store.put(object, this.line, field);
  }

  /** Handles `!`, `exit` and `end`. An `exit` that only leaves a sub-mode does not end the block. */
  private readSeparator(): void {
    const isExit = !this.line.text.startsWith("!");
    if (isExit && (this.indent > 0 || (this.line.text === "exit" && this.readIn(this.lastEntered)))) return;
    this.takesUnindentedLines = false;
    if (isExit) this.lastEntered = { header: "" };
  }

  private readLine(): boolean {
    if (this.indent > 0) {
      this.takesUnindentedLines = false;
      return this.readIn(this.block) || (this.isStrayHeader() && this.readAtTop());
    }
    if (this.takesUnindentedLines) return this.readIn(this.lastEntered) || this.readAtTop();
    if (!this.layout.isFlat) return this.readAtTop();
    // To a router "!" is only a comment. So in a text without indentation, the last block may continue after one.
    try {
      return this.readAtTop() || (looksLikeQos(this.line.text) && this.readIn(this.lastEntered));
    } catch (error) {
      if (error instanceof LineError && error.code === "WRONG_MODE" && this.readIn(this.lastEntered)) return true;
      throw error;
    }
  }

  private readIn(block: Block): boolean {
    this.block = block;
    const isRead = block.readLine?.(new Words(this.line.text)) ?? false;
    if (isRead && block.isQos) this.qosLines.set(this.line.number, true);
    return isRead;
  }

  private readAtTop(): boolean {
    const [words, { scope, lastEntered }] = [new Words(this.line.text), this];
    [this.block, this.owner] = [{ header: words.text }, undefined];
    const isRead = this.offer(words, GLOBAL_SCOPE) || this.context.read(words.rewind(), this);
    if (isRead && this.lastEntered === lastEntered) this.takesUnindentedLines = false;
    if (isRead) return true;
    this.scope = scope;
    const isHeader = OTHER_HEADER.test(words.text) || (!this.takesUnindentedLines && !looksLikeQos(words.text));
    if (isHeader) [this.lastEntered, this.takesUnindentedLines] = [this.block, false];
    return false;
  }

  /** Whether the line is a header that was indented by mistake. A router ignores the indentation. */
  private isStrayHeader(): boolean {
    const isInPortOrVlan = this.scope.kind === "port" || this.scope.kind === "vlan";
    return (
      /^in\w*\s+(e\w*|ve)\s*\d/i.test(this.line.text) || (isInPortOrVlan && /^vl(an?)?\s+\d/i.test(this.line.text))
    );
  }

  private reportIfQos(): void {
    const [{ text }, isIndented] = [this.line, this.indent > 0];
    if (!looksLikeQos(text) && !(isIndented && looksLikeQos(this.block.header))) return;
    if (isIndented) this.owner ??= this.block.key;
    const fits = (scope: Scope): boolean => {
      try {
        return new ConfigParser(this.features, this.context, "").offer(new Words(text), scope);
      } catch {
        return false;
      }
    };
    // Under an unknown header, we cannot tell whether the line is in the wrong mode.
    const error = !isIndented || this.block.readLine ? wrongModeError(text, this.scope, fits) : undefined;
    if (error) throw error;
    this.reportUnread("warning", "UNMANAGED_LINE", `${quote(text)} looks like QoS, and is not understood.`);
  }

  private reportUnread(severity: "error" | "warning", code: Code, message: string, hint = "It is left alone."): void {
    this.unread.push({ number: this.line.number, text: this.line.text, port: portOf(this.scope), key: this.owner });
    this.report(code, { severity, message, hint });
  }
}
