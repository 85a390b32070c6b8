import { forms } from "../../../schema/resources/command-forms.js";
import { writeDscp } from "../../../schema/values/dscp.js";
import { limits } from "../../../schema/resources/limits.js";
import type { TosMapsSpec } from "../../../schema/resources/classification.js";
import { groupBy, hasValues, unlessEmpty } from "../../../schema/values/collections.js";
import type { Compilation } from "../../model/compilation.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { ResourceType } from "../../model/feature.js";
import type { FollowUp } from "../../model/object-kind.js";
import { GLOBAL_SCOPE, type Scope } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";
import type { Words } from "../../model/words.js";

/** The user must enter this, since it also activates every pending ACL edit. */
const REBIND: FollowUp = { code: "REBIND_REQUIRED", action: '"ip rebind-acl all", as far as is known' };

const TABLE_SIZE = 8;
const tableKeys = { "cos-dscp": "cosDscp", "ip-prec-dscp": "ipPrecDscp" } as const;
const tableNames = ["cos-dscp", "ip-prec-dscp"] as const;

interface TosTable extends Setting {
  readonly table: keyof typeof tableKeys;
  readonly values: readonly number[];
}

export const tosTableKind = settingKind<TosTable>({
  key: ({ table }) => `qos-tos map ${table}`,
  isDefault: ({ values }) => values.every((value, index) => value === index * 8),
  followUp: REBIND,
  line: ({ table, values }) => `qos-tos map ${table} ${values.join(" ")}`,
  form: () => forms.tosTable,
  read(words, scope) {
    const table = scope.kind === "global" && words.takeAll(["qos-tos", "map"]) && words.takeOneOf(tableNames, 3);
    return table
      ? { scope, table, values: Array.from({ length: TABLE_SIZE }, () => words.within(limits.dscp)) }
      : undefined;
  },
});

interface Rewrite extends Setting {
  readonly old: number;
  readonly value: number;
}

/** One object for each value, since the router is free to group them into lines. */
export const rewriteKind = settingKind<Rewrite>({
  key: ({ old }) => `qos-tos rewrite of DSCP ${old}`,
  isDefault: ({ old, value }) => old === value,
  followUp: REBIND,
  line: ({ old, value }) => `qos-tos map dscp-dscp ${old} to ${value}`,
  form: () => forms.tosRewrite,
});

export function readRewrites(words: Words, scope: Scope, reader: ConfigReader): boolean {
  if (scope.kind !== "global" || !words.takeAll(["qos-tos", "map"]) || !words.take("dscp-dscp")) return false;
  const olds = words.list(() => words.within(limits.dscp));
  words.expect("to");
  const value = words.within(limits.dscp);
  words.end();
  for (const old of olds) reader.put(rewriteKind, { scope, old, value });
  return true;
}

function compileRewrites({ dscpDscp = [] }: TosMapsSpec, out: Compilation): void {
  const declared = new Set<number>();
  for (const [entry, { match, value: written }] of dscpDscp.entries()) {
    const value = out.codePoint("dscp", written, ["dscpDscp", entry, "value"]);
    for (const [position, code] of match.entries()) {
      const at = ["dscpDscp", entry, "match", position];
      const old = out.codePoint("dscp", code, at);
      if (old === undefined || value === undefined) continue;
      if (declared.has(old))
        out.report("CONFLICTING_ENTRIES", at, `DSCP ${old} is listed twice.`, "Keep it in one entry.");
      else out.add(rewriteKind, { scope: GLOBAL_SCOPE, old, value }, at);
      declared.add(old);
    }
  }
  // The list is the whole table, so a value that it leaves out is not rewritten.
  for (let old = 0; old <= limits.dscp.max; old += 1)
    if (!declared.has(old)) out.add(rewriteKind, { scope: GLOBAL_SCOPE, old, value: old }, ["dscpDscp"]);
}

export const tosMapsResource: ResourceType<TosMapsSpec> = {
  name: "TosMaps",

  compile(spec, out) {
    out.atLeastOne(spec, ["cosDscp", "ipPrecDscp", "dscpDscp"]);
    for (const table of tableNames) {
      const key = tableKeys[table];
      const values = spec[key]?.map((written, index) => out.codePoint("dscp", written, [key, index]) ?? 0);
      if (values?.length === TABLE_SIZE) out.add(tosTableKind, { scope: GLOBAL_SCOPE, table, values }, [key]);
      else if (values && out.isKnown([key]))
        out.report(
          "INVALID_VALUE",
          [key],
          `${key} has ${values.length} values, but must have ${TABLE_SIZE}.`,
          "List one for each of 0 to 7.",
        );
    }
    if (spec.dscpDscp) compileRewrites(spec, out);
  },

  import({ qos }) {
    const tables = qos.all(tosTableKind).map(({ table, values }) => [tableKeys[table], values.map(writeDscp)] as const);
    const rewrites = [...groupBy(qos.all(rewriteKind), ({ value }) => value)].map(([value, group]) => ({
      match: group.map(({ old }) => writeDscp(old)),
      value: writeDscp(value),
    }));
    const spec = { ...Object.fromEntries(tables), dscpDscp: unlessEmpty(rewrites) };
    return hasValues(spec) ? [{ name: "maps", spec }] : [];
  },
};
