import { type Declaration, isRecord } from "../resources/declaration.js";
import type { FieldPath, Position } from "../diagnostics/diagnostics.js";
import type { ShapeProblem } from "../validation/shape.js";
import type { MeterSpec } from "../resources/policing.js";
import type { Profile } from "./policy-file.js";
import { parseRate } from "../values/units.js";

// In YAML a device's tables share its rate profiles. Each declaration gets its own copy of those that it uses, so that
// it stands alone in a plan file and in Pulumi's state.

export interface RateProfile {
  /** `UNKNOWN` if the profile is invalid, which has been reported already. */
  readonly value: unknown;
  readonly locate: (path: FieldPath) => Position;
}

export const isRate = (text: string): boolean => !Number.isNaN(parseRate(text));

export const NAMED_LIKE_A_RATE = {
  code: "INVALID_NAME",
  message: "The name of a rate profile cannot look like a rate, since a row of a table could then mean either.",
  hint: "Rename it, such as by adding its burst: 100Mbps-1MB.",
} as const;

/** Finds the mistakes that the schema cannot express, even in a profile that no table uses yet. */
export function checkRateProfile(
  name: string,
  { rate, burst, policyMap }: MeterSpec,
): Omit<ShapeProblem, "path"> | undefined {
  if (isRate(name)) return NAMED_LIKE_A_RATE;
  const hint = "Give it rate and burst, or policyMap.";
  if ((rate ?? policyMap) === undefined) return { code: "MISSING_KEY", message: "The rate profile has no rate.", hint };
  if (policyMap === undefined || (rate ?? burst) === undefined) return undefined;
  return {
    code: "CONFLICTING_KEYS",
    message: "The rate profile has both a policy map and a rate or burst of its own.",
    hint,
  };
}

/** Copies into a table the shared profiles that its rows name. */
export function withRateProfiles(declaration: Declaration, shared: ReadonlyMap<string, RateProfile>): Declaration {
  const { type, spec } = declaration;
  if (type !== "RateLimitTable" || shared.size === 0 || !isRecord(spec)) return declaration;
  const { vlans, rateProfiles: own = {} } = spec;
  if (!isRecord(vlans) || !isRecord(own)) return declaration;

  const named = new Set(Object.values(vlans).filter((row) => typeof row === "string"));
  const isMisspelt = (name: string): boolean => !shared.has(name) && !Object.hasOwn(own, name) && !isRate(name);
  // After a misspelt name all profiles are copied, so that the error can suggest the right one.
  const needsAll = [...named].some(isMisspelt);
  const copied = new Map([...shared].filter(([name]) => (needsAll || named.has(name)) && !Object.hasOwn(own, name)));
  if (copied.size === 0) return declaration;
  return {
    ...declaration,
    spec: {
      ...spec,
      rateProfiles: { ...Object.fromEntries([...copied].map(([name, { value }]) => [name, value])), ...own },
    },
    locate(path) {
      const profile = path[0] === "rateProfiles" ? copied.get(String(path[1])) : undefined;
      return profile ? profile.locate(path.slice(2)) : declaration.locate?.(path);
    },
  };
}

/** Moves the tables' rate profiles into one section before the tables. Profiles of the same name must be equal. */
export function withSharedRateProfiles(profile: Profile): Profile {
  const tables = Object.entries(profile.rateLimitTables ?? {});
  const shared = tables.flatMap(([, table]) => Object.entries(table.rateProfiles ?? {}));
  if (shared.length === 0) return profile;
  const inNaturalOrder = new Intl.Collator("en", { numeric: true });
  const together: Profile = {
    rateProfiles: Object.fromEntries(shared.sort(([left], [right]) => inNaturalOrder.compare(left, right))),
    rateLimitTables: Object.fromEntries(tables.map(([name, { rateProfiles, ...table }]) => [name, table])),
  };
  return Object.fromEntries(
    Object.entries(profile).flatMap((entry) => (entry[0] === "rateLimitTables" ? Object.entries(together) : [entry])),
  );
}
