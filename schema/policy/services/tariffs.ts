import { type Diagnostic, type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import { isRecord } from "../../resources/declaration.js";
import type { MeterSpec } from "../../resources/policing.js";
import type { TariffSpec } from "../../resources/services.js";
import type { GapTree } from "../../validation/placeholders.js";
import type { YamlFile } from "../yaml-file.js";
import type { Mistake } from "./refusals.js";

export interface Tariff {
  readonly name: string;
  /** Undefined if they are invalid, which has been reported already. */
  readonly terms: TariffSpec | undefined;
  readonly silence: TariffSpec["silence"];
  readonly locate: (path: FieldPath) => Position;
}

/** What the schema cannot express. Found here, it is told once, and also of a tariff that nobody has bought yet. */
function mistakeIn({ rate, burst, policyMap }: MeterSpec): Pick<Mistake, "code" | "message"> | undefined {
  if (policyMap !== undefined) {
    const message = "The policer has both a policy map and a rate or burst of its own.";
    return (rate ?? burst) === undefined ? undefined : { code: "CONFLICTING_KEYS", message };
  }
  if (rate !== undefined && burst !== undefined) return undefined;
  return { code: "MISSING_KEY", message: `The policer has no ${rate === undefined ? "rate" : "burst"}.` };
}

/** `gaps` are the places in the file that failed the schema check. */
export function tariffsIn(source: YamlFile, written: unknown, gaps: GapTree, diagnostics: Diagnostic[]): Tariff[] {
  return Object.entries(isRecord(written) ? written : {}).map(([name, value]) => {
    const locate = (path: FieldPath): Position => source.locate(["tariffs", name, ...path]);
    const invalid = { name, terms: undefined, silence: undefined, locate };
    if (gaps.touches(["tariffs", name])) return invalid;

    const { input, output, hqos, silence } = value as TariffSpec;
    const mistakes = Object.entries({ input, output }).flatMap(([direction, meter]): Diagnostic | [] => {
      const mistake = meter && mistakeIn(meter);
      const hint = "Give it rate and burst, such as { rate: 100Mbps, burst: 50ms }, or policyMap.";
      const about = { subject: `Tariff ${quote(name)}`, position: locate([direction]), hint };
      return mistake ? { severity: "error", ...mistake, ...about } : [];
    });
    diagnostics.push(...mistakes);
    const terms = { ...(input && { input }), ...(output && { output }), ...(hqos && { hqos }) };
    return mistakes.length > 0 ? invalid : { name, terms, silence, locate };
  });
}
