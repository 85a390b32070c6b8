import type { Declaration } from "../../schema/resources/declaration.js";
import { type Diagnostic, type FieldPath, quote, type Severity } from "../../schema/diagnostics/diagnostics.js";
import { dscpNames } from "../../schema/values/dscp.js";
import { inputLimits, pastLimit } from "../../schema/validation/input-limits.js";
import { formatRange, isWithin, limits } from "../../schema/resources/limits.js";
import { namePattern } from "../../schema/values/names.js";
import { expandPorts, lagNameIn, type Port } from "../../schema/values/ports.js";
import type { Code } from "../../schema/diagnostics/codes/index.js";
import type { HeaderField } from "../../schema/resources/maps.js";
import type { Acl, CodePoint, Vlans } from "../../schema/values/value-types.js";
import { GapTree } from "../../schema/validation/placeholders.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { BITS_PER_BYTE, BITS_PER_KB, BPS_PER_KBPS, isTime, parseBurst, parseRate } from "../../schema/values/units.js";
import { expandRange, parseVlanRange } from "../../schema/values/vlans.js";
import { type AclName, aclNamed, isNumbered } from "./acl.js";
import { DeclarationOrigin, type FieldPaths, Source } from "./declaration-origin.js";
import type { ObjectKind, QosObject } from "./object-kind.js";
import type { Hardware } from "./hardware.js";

/** Never sent, since an error comes with it. Every burst may have this size. */
const STAND_IN_BITS = 64 * BITS_PER_KB;

const nameSyntax = new RegExp(namePattern);

export type { FieldPaths };

type Results = Map<object, unknown>;

/** What the declarations of one router share while they are compiled together. */
export interface Batch {
  /** The objects so far. They are limited, so that ranges cannot multiply into more than memory holds. */
  spent: number;
  /** For `Compilation.once`. */
  results?: Map<string, Results>;
}

/** Collects the objects of one declaration, and converts its values to the router's units. */
export class Compilation {
  readonly objects: (QosObject & { readonly rank?: number })[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly source: Source;
  private readonly gaps: GapTree | undefined;

  constructor(
    private readonly declaration: Declaration,
    readonly hardware: Hardware,
    gaps: readonly FieldPath[],
    private readonly batch: Batch,
  ) {
    this.source = new Source(declaration);
    this.gaps = gaps.length > 0 ? new GapTree(gaps) : undefined;
  }

  add<Value>(kind: ObjectKind<Value>, value: Value, at: FieldPath = [], fields: FieldPaths = {}): void {
    this.spend(1);
    const origin = new DeclarationOrigin(this.source, at, fields);
    this.objects.push({ kind, key: kind.key(value), value, origin, rank: this.declaration.rank });
  }

  report(code: Code, at: FieldPath, message: string, hint?: string, severity: Severity = "error"): void {
    const position = this.declaration.locate?.(at);
    this.diagnostics.push({ severity, code, message, hint, position, subject: this.source.subject });
  }

  /**
   * For a part of a spec that many declarations share, as services share their tariff's meter. `convert` must depend on
   * that part alone, and add no object. A part with a problem is converted again, so that each declaration is told.
   * A note on a shared result is given once, so only those that `silence` the same codes share one.
   */
  once<Result>(part: object, silence: readonly string[] | undefined, convert: () => Result): Result {
    if (this.gaps) return convert();
    const [all, silenced] = [(this.batch.results ??= new Map<string, Results>()), silence?.join() ?? ""];
    const known = all.get(silenced)?.get(part);
    if (known !== undefined) return known as Result;
    const [problems, result] = [this.diagnostics.length, convert()];
    if (this.diagnostics.length === problems)
      all.set(silenced, (all.get(silenced) ?? new Map<object, unknown>()).set(part, result));
    return result;
  }

  /** False where a placeholder is at, around or inside this path. A check for something that is absent has to ask. */
  isKnown(at: FieldPath): boolean {
    return !this.gaps?.touches(at);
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

  together<Spec>(spec: Spec, first: keyof Spec & string, second: keyof Spec & string, at: FieldPath = []): void {
    this.requires(spec, first, second, at);
    this.requires(spec, second, first, at);
  }

  /** Refuses the later of any two of these keys that are both set. */
  atMostOne<Spec>(spec: Spec, keys: readonly (keyof Spec & string)[], at: FieldPath = []): void {
    const [first, second] = keys.filter((key) => spec[key] !== undefined);
    if (first === undefined || second === undefined) return;
    this.report(
      "CONFLICTING_KEYS",
      [...at, second],
      `${first} and ${second} exclude each other.`,
      "Remove one of them.",
    );
  }

  atLeastOne<Spec>(spec: Spec, keys: readonly (keyof Spec & string)[], at: FieldPath = []): void {
    if (keys.some((key) => spec[key] !== undefined)) return;
    this.report("MISSING_KEY", at, `None of ${keys.join(", ")} is set.`, "Add one of them.");
  }

  /** The object's name on the router. */
  name(explicit: string | undefined): string {
    const { name } = this.declaration;
    if (explicit === undefined && !nameSyntax.test(name)) {
      const hint = "Set name to letters, digits and _ . : + / @ -, starting with a letter, a digit or _.";
      this.report("INVALID_NAME", [], `${quote(name)} cannot be a name on the router.`, hint);
    }
    return explicit ?? name;
  }

  portRange(range: string, at: FieldPath): readonly Port[] {
    const lagName = lagNameIn(range);
    if (lagName !== undefined) return this.primaryOf(lagName, at);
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

  /** Each VLAN of the list at `key` once, with the place that names it. */
  vlans(ranges: readonly Vlans[], key: string): Map<number, FieldPath> {
    const places = new Map<number, FieldPath>();
    for (const [written, index] of new Map(ranges.map((range, index) => [range, index]))) {
      const range = parseVlanRange(written);
      if (range?.every((vlan) => isWithin(vlan, limits.vlan)) && range[0] <= range[1]) {
        this.spend(range[1] - range[0]);
        for (const vlan of expandRange(range)) places.set(vlan, [key, index]);
      } else {
        const message = `${quote(written)} is not a VLAN or a rising range within ${formatRange(limits.vlan)}.`;
        this.report("OUT_OF_RANGE", [key, index], message, "Write it as 100 or 100-110.");
      }
    }
    return places;
  }

  acl(spec: { acl?: Acl; ipv6Acl?: string }, at: FieldPath = []): AclName | undefined {
    if (spec.ipv6Acl !== undefined) return { family: "ipv6", id: spec.ipv6Acl };
    if (spec.acl === undefined) return undefined;
    const acl = aclNamed(String(spec.acl));
    const isNumber = typeof spec.acl === "number" || isNumbered(acl.id);
    if (isNumber && acl.family === "ipv4" && !(isNumbered(acl.id) && isWithin(Number(acl.id), limits.ipv4Acl))) {
      const ranges = `${formatRange(limits.ipv4Acl)} for IPv4, or ${formatRange(limits.layer2Acl)} for Layer 2`;
      this.report("OUT_OF_RANGE", [...at, "acl"], `acl is ${acl.id}, but must be ${ranges}.`, "Check the number.");
    }
    return acl;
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

  /** `rate` is for a burst that is written as a time. So it is in `bytes` and `kilobytes`. */
  bits(text: string, at: FieldPath, rate?: string): number {
    return this.whole(Math.round(this.size(text, at, rate)), text, "bit", at);
  }

  bytes(text: string, at: FieldPath, rate?: string): number {
    return this.whole(Math.round(this.size(text, at, rate) / BITS_PER_BYTE), text, "B", at);
  }

  kbps(text: string | undefined, at: FieldPath): number | undefined {
    return text === undefined ? undefined : this.whole(parseRate(text) / BPS_PER_KBPS, text, "kbps", at);
  }

  kilobytes(text: string | undefined, at: FieldPath, rate?: string): number | undefined {
    if (text === undefined) return undefined;
    const kilobytes = this.size(text, at, rate) / BITS_PER_KB;
    return this.whole(isTime(text) ? Math.ceil(kilobytes) : kilobytes, text, "KB", at);
  }

  private size(text: string, at: FieldPath, rate: string | undefined): number {
    if (rate !== undefined || !isTime(text)) return parseBurst(text, rate === undefined ? 0 : parseRate(rate));
    const message = `${at.join(".")} is the time ${text}, but there is no rate to go with it.`;
    this.report("MISSING_KEY", at, message, "Add the rate, or write a size such as 64KB.");
    return STAND_IN_BITS;
  }

  private spend(objects: number): void {
    this.batch.spent += objects;
    if (this.batch.spent > inputLimits.objects.most)
      throw pastLimit(inputLimits.objects, this.batch.spent, this.declaration.locate?.([]));
  }

  private primaryOf(lagName: string, at: FieldPath): Port[] {
    const names = this.hardware.lags.map(({ name }) => name);
    const lag = this.hardware.lags[names.indexOf(lagName)];
    if (lag) return [lag.primary];
    const hint =
      didYouMean(lagName, names) ??
      'Check the name, or deploy the LAG first. For work without a router, state it under the device\'s "lags".';
    this.report("UNKNOWN_LAG", at, `No deployed LAG ${quote(lagName)} is known on the device.`, hint);
    return [];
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
