import { type FieldPath, quote } from "../../../schema/diagnostics/diagnostics.js";
import { formatRange, isWithin, limits } from "../../../schema/resources/limits.js";
import { isRate, NAMED_LIKE_A_RATE } from "../../../schema/policy/rate-profiles.js";
import type { MeterSpec, RateLimitTableSpec } from "../../../schema/resources/policing.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import { respelling } from "../../../schema/values/unit-hints.js";
import type { Compilation, FieldPaths } from "../../model/compilation.js";
import type { ResourceType } from "../../model/feature.js";
import { compileMeter, meterPaths, STAND_IN_METER } from "./meter.js";
import { type Meter, policerKind } from "./policer.js";
import { importTables } from "./table-import.js";

/** A row's numbers, and where they are written. */
interface Metering {
  readonly meter: Meter;
  readonly fields: FieldPaths;
}

const PLACE: FieldPaths = { port: ["port"], direction: ["direction"] };
const FAILED: Metering = { meter: STAND_IN_METER, fields: PLACE };

class Table {
  /** Each is compiled when a row first names it. */
  private readonly profiles = new Map<string, Metering>();

  constructor(
    private readonly spec: RateLimitTableSpec,
    private readonly out: Compilation,
  ) {}

  compile(): void {
    const { spec, out } = this;
    const ports = out.portRange(spec.port, ["port"]);
    for (const name of Object.keys(spec.rateProfiles ?? {}).filter(isRate)) {
      const { code, message, hint } = NAMED_LIKE_A_RATE;
      if (out.isKnown(["rateProfiles", name])) out.report(code, ["rateProfiles", name], message, hint);
    }
    for (const [key, row] of Object.entries(spec.vlans)) {
      const at = ["vlans", key];
      const { meter, fields } = typeof row === "string" ? this.named(row, at) : this.metering(row, at);
      const vlan = this.vlanOf(key, at);
      if (vlan === undefined) continue;
      for (const port of ports) out.add(policerKind, { port, direction: spec.direction, vlan, meter }, at, fields);
    }
  }

  private vlanOf(key: string, at: FieldPath): number | undefined {
    if (/^\d+$/.test(key) && isWithin(Number(key), limits.vlan)) return Number(key);
    const message = `${quote(key)} is not a VLAN from ${formatRange(limits.vlan)}.`;
    this.out.report("OUT_OF_RANGE", at, message, "Give each VLAN a row of its own, under its number.");
    return undefined;
  }

  private named(word: string, at: FieldPath): Metering {
    const { rateProfiles = {} } = this.spec;
    const profile = Object.hasOwn(rateProfiles, word) ? rateProfiles[word] : undefined;
    if (profile) {
      const metering = this.profiles.get(word) ?? this.metering(profile, ["rateProfiles", word]);
      this.profiles.set(word, metering);
      return metering;
    }
    if (!isRate(word)) return this.unknown(word, at);
    return this.metering({ rate: word }, at, at);
  }

  private unknown(word: string, at: FieldPath): Metering {
    if (!this.out.isKnown(at) || !this.out.isKnown(["rateProfiles", word])) return FAILED;
    const hint =
      didYouMean(word, Object.keys(this.spec.rateProfiles ?? {})) ??
      respelling(word, "rate") ??
      `Define it under rateProfiles, or write a rate with its unit. For a policy map, write { policyMap: ${quote(word)} }.`;
    this.out.report("UNKNOWN_RATE_PROFILE", at, `${quote(word)} is neither a rate profile nor a rate.`, hint);
    return FAILED;
  }

  private withoutBurst(at: FieldPath): Metering {
    const hint = "Add burst to the table, or write both numbers: { rate: 20Mbps, burst: 256KB }.";
    if (this.out.isKnown(at)) this.out.report("MISSING_KEY", at, "The rate has no burst.", hint);
    return FAILED;
  }

  private metering(written: MeterSpec, at: FieldPath, rateAt: FieldPath = [...at, "rate"]): Metering {
    const borrowsBurst = written.rate !== undefined && (written.burst ?? written.policyMap) === undefined;
    if (borrowsBurst && this.spec.burst === undefined) return this.withoutBurst(rateAt);
    const paths = { ...meterPaths(at), rate: rateAt, ...(borrowsBurst && { burst: ["burst"] }) };
    const meter = compileMeter(borrowsBurst ? { ...written, burst: this.spec.burst } : written, this.out, at, paths);
    return { meter, fields: { ...PLACE, ...paths, reference: paths.policyMap } };
  }
}

export const rateLimitTableResource: ResourceType<RateLimitTableSpec> = {
  name: "RateLimitTable",
  compile: (spec, out) => new Table(spec, out).compile(),
  import: importTables,
};
