import { type Declaration, describeDeclaration } from "../../schema/declaration.js";
import { type Diagnostic, type FieldPath, quote, type Severity } from "../../schema/diagnostics.js";
import { dscpNames } from "../../schema/dscp.js";
import { formatRange, isWithin, limits } from "../../schema/limits.js";
import { namePattern } from "../../schema/names.js";
import { expandPorts, type Port } from "../../schema/ports.js";
import type { HeaderField } from "../../schema/specs/maps.js";
import type { CodePoint } from "../../schema/specs/values.js";
import { didYouMean } from "../../schema/suggest.js";
import { BITS_PER_BYTE, BITS_PER_KB, BPS_PER_KBPS, parseRate, parseSize } from "../../schema/units.js";
import type { ObjectKind, QosObject } from "./object-kind.js";
import type { Hardware } from "./router.js";

const nameSyntax = new RegExp(namePattern);

/** Where the fields that rules name are in the spec, if not right below the object's own path. */
export type FieldPaths = Readonly<Record<string, FieldPath>>;

/** Collects the objects of one declaration, and converts its values to the router's units. */
export class Compilation {
  readonly objects: QosObject[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly subject: string;

  constructor(
    private readonly declaration: Declaration,
    readonly hardware: Hardware,
    private readonly gaps: readonly FieldPath[],
  ) {
    this.subject = describeDeclaration(declaration);
  }

  add<Value>(kind: ObjectKind<Value>, value: Value, at: FieldPath = [], fields: FieldPaths = {}): void {
    const pathTo = (field?: string): FieldPath => (field === undefined ? at : (fields[field] ?? [...at, field]));
    const origin = { subject: this.subject, locate: (field?: string) => this.declaration.locate?.(pathTo(field)) };
    this.objects.push({ kind, key: kind.key(value), value, origin });
  }

  report(code: string, at: FieldPath, message: string, hint?: string, severity: Severity = "error"): void {
    const position = this.declaration.locate?.(at);
    this.diagnostics.push({ severity, code, message, hint, position, subject: this.subject });
  }

  /** False where a stand-in is at, around or inside this path. A check for something that is absent has to ask. */
  isKnown(at: FieldPath): boolean {
    return !this.gaps.some((gap) => gap.every((key, depth) => depth >= at.length || String(key) === String(at[depth])));
  }

  requires<Spec>(spec: Spec, given: keyof Spec & string, needed: keyof Spec & string, at: FieldPath = []): void {
    if (spec[given] === undefined || spec[needed] !== undefined) return;
    this.report(
      "MISSING_KEY",
      [...at, given],
      `${[...at, given].join(".")} is set, but ${needed} is missing.`,
      `Add ${needed}.`,
    );
  }

  together<Spec>(spec: Spec, first: keyof Spec & string, second: keyof Spec & string): void {
    this.requires(spec, first, second);
    this.requires(spec, second, first);
  }

  /** The object's name on the router. */
  name(explicit: string | undefined): string {
    const { name } = this.declaration;
    if (explicit === undefined && !nameSyntax.test(name)) {
      const hint = "Set name to letters, digits and _ . : + / @ -, starting with a letter or a digit.";
      this.report("INVALID_NAME", [], `${quote(name)} cannot be a name on the router.`, hint);
    }
    return explicit ?? name;
  }

  portRange(range: string, at: FieldPath): Port[] {
    const ports = expandPorts(range);
    if (!ports) {
      const hint = "Slots and ports count from 1. A range goes upwards within one slot, as in 1/1-1/4.";
      this.report("INVALID_PORT", at, `${quote(range)} is not a port or a range of ports.`, hint);
    }
    return ports ?? [];
  }

  /** Each port of the list at `key` once, with the place that names it. */
  ports(ranges: readonly string[] | undefined, key: string): Map<Port, FieldPath> {
    const places = (ranges ?? []).flatMap((range, index) =>
      this.portRange(range, [key, index]).map((port): [Port, FieldPath] => [port, [key, index]]),
    );
    return new Map(places);
  }

  codePoint(field: HeaderField, written: CodePoint, at: FieldPath): number | undefined {
    const limit = limits[field];
    const named = field === "dscp" && typeof written === "string" ? dscpNames.get(written.toLowerCase()) : undefined;
    const value = named ?? (/^\d+$/.test(String(written)) ? Number(written) : NaN);
    if (isWithin(value, limit)) return value;
    const choices = `${formatRange(limit)}${field === "dscp" ? ", or a name such as ef, af41 or cs3" : ""}`;
    const meant = field === "dscp" && typeof written === "string" ? didYouMean(written, dscpNames.keys()) : undefined;
    this.report("OUT_OF_RANGE", at, `The ${limit.what} is ${quote(written)}, but must be ${choices}.`, meant);
    return undefined;
  }

  bps(text: string, at: FieldPath): number {
    return this.whole(parseRate(text), text, "bps", at);
  }

  bits(text: string, at: FieldPath): number {
    return this.whole(Math.round(parseSize(text)), text, "bit", at);
  }

  bytes(text: string, at: FieldPath): number {
    return this.whole(Math.round(parseSize(text) / BITS_PER_BYTE), text, "B", at);
  }

  kbps(text: string | undefined, at: FieldPath): number | undefined {
    return text === undefined ? undefined : this.whole(parseRate(text) / BPS_PER_KBPS, text, "kbps", at);
  }

  kilobytes(text: string | undefined, at: FieldPath): number | undefined {
    return text === undefined ? undefined : this.whole(parseSize(text) / BITS_PER_KB, text, "KB", at);
  }

  private whole(amount: number, text: string, unit: string, at: FieldPath): number {
    const label = at.join(".");
    if (amount >= 1e15)
      this.report("OUT_OF_RANGE", at, `${label} is ${text}, far beyond any router.`, "Check the unit.");
    else if (!Number.isInteger(amount)) {
      const hint = `Write ${Math.floor(amount)}${unit} or ${Math.ceil(amount)}${unit}.`;
      this.report("INVALID_UNIT", at, `${label} is ${text}, but the router takes whole ${unit} here.`, hint);
    }
    return Math.round(amount);
  }
}
