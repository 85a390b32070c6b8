// Matches a header's headings to the keys of a service.
import { type Diagnostic, type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { Problem } from "./findings.js";
import { type ColumnKey, columnKeys, keyTraits } from "./keys.js";
import type { ServiceColumnsSpec, ServiceSourceSpec } from "./source-spec.js";
import { fold, lettersAndDigits, listed } from "./spelling.js";

/** Columns count from 0. */
export interface Layout {
  readonly headings: readonly string[];
  readonly keys: ReadonlyMap<ColumnKey, number>;
  readonly filters: readonly { readonly column: number; readonly values: readonly string[] }[];
  /** The columns of `keys` and `filters`. No other may be shown to anyone. */
  readonly read: ReadonlySet<number>;
}

const withoutDashes = (heading: string): string => fold(heading).replace(/[_\p{Pd}]/gu, "");

/** Punctuation counts only where it tells two headings apart, as in `Circuit` and `Circuit #`. */
function columnsNamed(name: string, headings: readonly string[]): number[] {
  for (const simplify of [withoutDashes, lettersAndDigits]) {
    const wanted = simplify(name);
    const found = headings.flatMap((heading, column) => (wanted && simplify(heading) === wanted ? column : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** Every column that the key could be read from. A heading that `columns` gives to one key does not go by its name. */
export function columnsOf(key: ColumnKey, headings: readonly string[], columns: ServiceColumnsSpec = {}): number[] {
  const given = columns[key];
  if (given !== undefined) return given === false ? [] : columnsNamed(given, headings);
  const unclaimed = (name: string): number[] =>
    columnsNamed(name, headings).filter((column) =>
      columnKeys.every((other) => !columns[other] || !columnsOf(other, headings, columns).includes(column)),
    );
  const byName = unclaimed(key);
  return byName.length > 0 ? byName : (keyTraits[key].aliases ?? []).flatMap(unclaimed);
}

export function layOut(
  headings: readonly string[],
  { columns = {}, where = {} }: ServiceSourceSpec,
  header: Position,
  locate: (path: FieldPath) => Position,
): { layout: Layout; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const named = headings.filter(Boolean);
  const found = `The headings are ${listed(named)}.`;

  /** `path` leads to the name in the source, if it is written there. */
  function theOne(candidates: readonly number[], name: string, path?: FieldPath): number | undefined {
    if (candidates.length === 1) return candidates[0];
    if (candidates.length > 1) {
      const message = `Columns ${candidates.map((column) => column + 1).join(" and ")} could each be ${quote(name)}.`;
      diagnostics.push(new Problem("CSV_HEADER", `${message} ${found}`, "Rename all but one of them.").at(header));
    } else if (path) {
      const hint = didYouMean(name, named) ?? "Name one of those, or export the file with that column.";
      const message = `${header.file} has no column ${quote(name)}. ${found}`;
      diagnostics.push(new Problem("CSV_HEADER", message, hint).at(locate(path)));
    }
    return undefined;
  }

  const keys = new Map<ColumnKey, number>();
  const missing: ColumnKey[] = [];
  for (const key of columnKeys) {
    const [given, candidates] = [columns[key], columnsOf(key, headings, columns)];
    const column = typeof given === "string" ? theOne(candidates, given, ["columns", key]) : theOne(candidates, key);
    if (column !== undefined) keys.set(key, column);
    if (keyTraits[key].isRequired && given === undefined && candidates.length === 0) missing.push(key);
  }
  if (missing.length > 0) {
    const hint = `Give the source your headings: columns: { ${missing.map((key) => `${key}: HEADING`).join(", ")} }.`;
    diagnostics.push(
      new Problem(
        "CSV_HEADER",
        `No column is named ${missing.join(", ").replace(/, (?=\w+$)/, " or ")}. ${found}`,
        hint,
      ).at(header),
    );
  }
  const filters = Object.entries(where).flatMap(([name, values]) => {
    const column = theOne(columnsNamed(name, headings), name, ["where", name]);
    return column === undefined ? [] : { column, values: [values].flat() };
  });

  const layout = { headings, keys, filters, read: new Set([...keys.values(), ...filters.map(({ column }) => column)]) };
  return { layout, diagnostics };
}
