import type { Position } from "../../schema/diagnostics/diagnostics.js";
import type { Origin, QosObject } from "../model/object-kind.js";
import { QosConfig } from "../model/qos-config.js";
import type { ConfigLine } from "./config-lines.js";

function positionOf(file: string, { number, excerpt }: ConfigLine): Position {
  return { file, line: number, excerpt };
}

/** The line that an object starts on, and those that have set its fields. */
class SourceLines implements Origin {
  private fields: Map<string, ConfigLine> | undefined;

  constructor(
    private readonly file: string,
    private readonly first: ConfigLine,
  ) {}

  set(field: string, line: ConfigLine): void {
    (this.fields ??= new Map()).set(field, line);
  }

  lineOf(field?: string): ConfigLine | undefined {
    return field ? this.fields?.get(field) : this.first;
  }

  locate(field?: string): Position {
    return positionOf(this.file, this.lineOf(field) ?? this.first);
  }
}

/** The objects read so far from one file, and the lines that they came from. */
export class ObjectStore {
  private readonly objects = new Map<string, QosObject & { readonly origin: SourceLines }>();
  /** Kept until the next change, and with it the indexes that readers have asked for. */
  private view: QosConfig | undefined;

  constructor(private readonly file: string) {}

  /** Still holds the default values that lines have set. `finish` drops them. */
  get soFar(): QosConfig {
    return (this.view ??= new QosConfig(this.objects));
  }

  finish(): QosConfig {
    for (const { kind, key, value } of this.objects.values()) if (kind.isDefault?.(value)) this.remove(key);
    return this.soFar;
  }

  put<Value>({ kind, key, value }: QosObject<Value>, line: ConfigLine, field?: string): void {
    const origin = this.objects.get(key)?.origin ?? new SourceLines(this.file, line);
    if (field !== undefined) origin.set(field, line);
    this.objects.set(key, { kind, key, value, origin });
    this.view = undefined;
  }

  remove(key: string): void {
    this.objects.delete(key);
    this.view = undefined;
  }

  lineOf(key: string, field?: string): number | undefined {
    return this.objects.get(key)?.origin.lineOf(field)?.number;
  }

  positionOf(line: ConfigLine): Position {
    return positionOf(this.file, line);
  }
}
