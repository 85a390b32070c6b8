import { type Diagnostic, type Position, quote } from "../../schema/diagnostics.js";
import { type Port, portsIn } from "../../schema/ports.js";
import type { ConfigReader } from "../features/config-reader.js";
import type { LineReaders } from "../features/feature.js";
import type { ObjectKind, Problem, QosObject } from "../features/object-kind.js";
import { QosConfig } from "../features/qos-config.js";
import type { UnreadLine } from "../features/router.js";
import { LineError, Words } from "../features/words.js";
import type { ConfigLine } from "./config-lines.js";

const QOS_LINE =
  /^(no )?(qos\b|hqos|rate-limit|ip rate-limit|policy-map|rl-|cpu-port|drop-precedence|extended-qos-mode|enable-qos-statistics|snmp-server enable mib np-qos-stat|port-priority|tm-voq-collection|system-init max-tm-queues|cir |shaper|scheduler|(dscp|pcp|exp)-value|ip(v6)? multicast(-routing)? policy-map)/i;

/** `priority` also occurs under LSPs and VRRP, which are indented further or stand in other blocks. */
const PORT_OR_VLAN_PRIORITY = /^ ?priority \S+( \S+)?$/;

interface Block {
  readonly header: string;
  readonly ports?: readonly Port[];
  readLine?: (words: Words) => boolean;
}

/** Walks a configuration's blocks, offers each line to the readers, and keeps what they store. */
export class ConfigParser implements ConfigReader {
  readonly diagnostics: Diagnostic[] = [];
  readonly unread: UnreadLine[] = [];
  /** Whether any line was one that a NetIron configuration has. */
  recognisedAny = false;

  private readonly objects = new Map<string, QosObject>();
  /** For each object, the line that set each field. The empty name is its first line. */
  private readonly sources = new Map<string, Map<string, ConfigLine>>();
  private line: ConfigLine = { number: 0, text: "", isIndented: false, excerpt: "" };
  private owner: string | undefined;
  private block: Block = { header: "" };
  /** A block that has had neither an indented line nor a `!` may have lost its indentation, and takes lines as typed. */
  private unindentedBlock: Block | undefined;

  private readonly readers: readonly LineReaders[];

  constructor(
    features: readonly LineReaders[],
    context: LineReaders,
    private readonly file: string,
  ) {
    this.readers = [...features, context];
  }

  parse(lines: readonly ConfigLine[]): QosConfig {
    for (const line of lines) {
      this.line = line;
      this.owner = undefined;
      if (line.isIndented || line.text.startsWith("!") || line.text === "exit") this.unindentedBlock = undefined;
      if (line.text.startsWith("!") || line.text === "exit") continue;
      try {
        if (this.readLine(new Words(line.text))) this.recognisedAny = true;
        else if (this.looksLikeQos())
          this.leaveAlone("warning", "UNMANAGED_LINE", `${quote(line.text)} is QoS that this release does not manage.`);
      } catch (error) {
        if (!(error instanceof LineError)) throw error;
        this.recognisedAny = true;
        this.leaveAlone("error", error.code, error.message, error.hint);
      }
    }
    for (const reader of this.readers) reader.finishReading?.(this);
    return new QosConfig(new Map([...this.objects].filter(([, { kind, value }]) => !kind.isDefault?.(value))));
  }

  get<Value>(kind: ObjectKind<Value>, key: string): Value | undefined {
    return new QosConfig(this.objects).get(kind, key);
  }

  all<Value>(kind: ObjectKind<Value>): readonly Value[] {
    return new QosConfig(this.objects).all(kind);
  }

  put<Value>(kind: ObjectKind<Value>, value: Value, field?: string): void {
    const key = kind.key(value);
    const sources = this.sources.get(key) ?? new Map([["", this.line]]);
    if (field !== undefined) sources.set(field, this.line);
    this.sources.set(key, sources);
    this.objects.set(key, {
      kind,
      key,
      value,
      origin: { locate: (part) => this.positionOf(sources.get(part ?? "") ?? sources.get("")) },
    });
  }

  putOnce<Value>(kind: ObjectKind<Value>, value: Value): void {
    const key = kind.key(value);
    const first = this.sources.get(key)?.get("");
    if (first)
      throw new LineError("DUPLICATE_OBJECT", `The ${key} is already on line ${first.number}.`, "Keep one of the two.");
    this.put(kind, value);
  }

  remove(key: string): void {
    this.objects.delete(key);
    this.sources.delete(key);
  }

  enter(readLine: (words: Words) => boolean): void {
    this.block.readLine = readLine;
    this.unindentedBlock = this.block;
  }

  belongsTo(key: string): void {
    this.owner = key;
  }

  report(code: string, { severity = "error", message, hint, field }: Problem, key?: string): void {
    const position = key === undefined ? this.positionOf(this.line) : this.objects.get(key)?.origin?.locate(field);
    this.diagnostics.push({ severity, code, message, hint, position });
  }

  later<Field extends string>(key: string, [first, second]: readonly [Field, Field]): Field {
    const lineOf = (field: Field): number => this.sources.get(key)?.get(field)?.number ?? 0;
    return lineOf(first) > lineOf(second) ? first : second;
  }

  private readLine(words: Words): boolean {
    if (this.line.isIndented) return this.block.readLine?.(words) ?? false;
    if (this.unindentedBlock?.readLine) {
      this.block = this.unindentedBlock;
      if (this.unindentedBlock.readLine(words)) return true;
    }
    this.block = { header: words.text };
    this.owner = undefined;
    if (words.rewind().take("interface")) return this.enterInterface(words.text);
    return this.readers.some((reader) => reader.readGlobal(words.rewind(), this));
  }

  private enterInterface(header: string): boolean {
    const listed = /^\S+\s+e/i.test(header) ? portsIn(header) : [];
    const ports = listed.length > 0 ? listed : undefined;
    this.block = { header, ports };
    const readFor = (words: Words, port: Port | undefined): boolean =>
      this.readers.some((reader) => reader.readInterface?.(words.rewind(), port, this));
    this.enter((words) => (ports ?? [undefined]).every((port) => readFor(words, port)));
    return true;
  }

  private looksLikeQos(): boolean {
    const { text, excerpt, isIndented } = this.line;
    const { header, ports } = this.block;
    // A router prints this header even with nothing under it.
    if (text === "qos-policy") return false;
    if (QOS_LINE.test(text) || (isIndented && QOS_LINE.test(header))) return true;
    return (ports !== undefined || header.startsWith("vlan ")) && PORT_OR_VLAN_PRIORITY.test(excerpt);
  }

  private leaveAlone(severity: "error" | "warning", code: string, message: string, hint = "It is left alone."): void {
    this.unread.push({ text: this.line.text, port: this.block.ports?.[0], key: this.owner });
    this.report(code, { severity, message, hint });
  }

  private positionOf(line: ConfigLine | undefined): Position {
    return { file: this.file, line: line?.number, excerpt: line?.excerpt };
  }
}
