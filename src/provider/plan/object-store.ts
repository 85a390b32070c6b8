import type { Position } from "../../schema/diagnostics.js";
import type { ObjectKind, QosObject } from "../features/object-kind.js";
import { QosConfig } from "../features/qos-config.js";
import type { ConfigLine } from "./config-lines.js";

/** The objects read so far from one file, and the lines that they came from. */
export class ObjectStore {
  private readonly objects = new Map<string, QosObject>();
  /** For each object, the line that set each field. The empty name is its first line. */
  private readonly sources = new Map<string, Map<string, ConfigLine>>();

  constructor(private readonly file: string) {}

  /** With the defaults that a line has spelt out. */
  get soFar(): QosConfig {
    return new QosConfig(this.objects);
  }

  finish(): QosConfig {
    return new QosConfig(new Map([...this.objects].filter(([, { kind, value }]) => !kind.isDefault?.(value))));
  }

  put<Value>(kind: ObjectKind<Value>, value: Value, line: ConfigLine, field?: string): void {
    const key = kind.key(value);
    const sources = this.sources.get(key) ?? new Map([["", line]]);
    if (field !== undefined) sources.set(field, line);
    this.sources.set(key, sources);
    const locate = (part?: string): Position => this.positionOf(sources.get(part ?? "") ?? sources.get(""));
    this.objects.set(key, { kind, key, value, origin: { locate } });
  }

  remove(key: string): void {
    this.objects.delete(key);
    this.sources.delete(key);
  }

  lineOf(key: string, field = ""): number | undefined {
    return this.sources.get(key)?.get(field)?.number;
  }

  positionOf(line: ConfigLine | undefined): Position {
    return { file: this.file, line: line?.number, excerpt: line?.excerpt };
  }
}
