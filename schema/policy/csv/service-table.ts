import { type FieldPath, NetironError, type Position } from "../../diagnostics/diagnostics.js";
import { describeDeclaration } from "../../resources/declaration.js";
import { inputLimits, pastLimit } from "../../validation/input-limits.js";
import { remembering } from "../../values/collections.js";
import { type CellReader, cellReader } from "./cells.js";
import type { Layout } from "./columns.js";
import type { CsvText } from "./csv-text.js";
import { cutWithinRow, doubtLastCell, quoteProblem, widthProblem } from "./damage.js";
import { ColumnFilter } from "./filter.js";
import { Findings, Problem } from "./findings.js";
import type { ColumnKey } from "./keys.js";
import { type CellFinder, cellFinder } from "./positions.js";
import { isPort } from "./port-cell.js";
import type { Row } from "./records.js";
import { kindOfRow } from "./row-kind.js";
import type { ServiceSourceSpec } from "./source-spec.js";
import { isBlank, textOf } from "./spelling.js";

type Entry = Partial<Record<ColumnKey, string | number>>;

interface RowService {
  readonly id: string;
  readonly entry: Entry;
  readonly locate: (path: FieldPath) => Position;
}

const passedOver = new Problem(
  "CSV_ROW_SKIPPED",
  "The row is passed over, since it has too little to be a service.",
  'If it is a service, give it an id, a device, a port and a tariff. If it is a note, start it with "# ".',
  "warning",
);

const hasDigitsOnly = (cell: string): boolean => /^\d+$/.test(textOf(cell));

/** Takes the rows below a header one at a time, and keeps their services. */
export class ServiceTable {
  readonly services: RowService[] = [];
  readonly filteredOut: string[] = [];
  isFiltered = false;
  readonly findings = new Findings();
  readonly filters: readonly ColumnFilter[];

  private readonly readers: readonly { key: ColumnKey; column: number; read: CellReader }[];
  private readonly findCell: CellFinder;
  private readonly isPort = remembering<string, boolean>(isPort);
  private readonly idColumn: number;
  private readonly portColumn: number;
  /** The fewest cells of a row that is known to be whole. Some exports omit the empty ones at the end. */
  private leastCells: number;
  private cellsAbove = 0;

  constructor(
    private readonly csv: CsvText,
    private readonly separator: string,
    private readonly layout: Layout,
    source: ServiceSourceSpec,
  ) {
    const { headings, keys, filters, read } = layout;
    this.readers = [...keys].map(([key, column]) => ({ key, column, read: cellReader(key, separator, source) }));
    this.filters = filters.map(({ column, values }) => new ColumnFilter(column, headings[column] ?? "", values));
    this.findCell = cellFinder(csv, separator, read);
    this.idColumn = keys.get("id") ?? -1;
    this.portColumn = keys.get("port") ?? -1;
    this.leastCells = headings.findLastIndex(Boolean) + 1;
  }

  add(row: Row): void {
    const { cells } = row;
    const badQuote = quoteProblem(row, this.separator, this.portColumn)?.inRow(row);
    if (badQuote) throw new NetironError(badQuote.code, badQuote.message, badQuote.hint, this.lineOf(row));

    const kind = this.isPort(cells[this.portColumn] ?? "") ? "service" : kindOfRow(cells, this.layout);
    if (kind === "note") return;
    const isOpenEnded = this.csv.endsAbruptly && row.end === this.csv.text.length;
    const damage = isOpenEnded && this.isCut(row) ? cutWithinRow : this.misalignment(row);
    if (damage) return this.reportRow(damage, row);

    const refusing = this.filterAgainst(row);
    if (kind === "service") this.leastCells = Math.min(this.leastCells, cells.length);
    if (refusing && (kind === "service" || !isBlank(cells[refusing.column]))) return this.leaveOut(row, refusing);
    if (kind === "unclear") return this.reportRow(passedOver, row);
    this.addService(row);
    if (isOpenEnded) this.checkLastCell(row);
  }

  /** Every filter sees every row, so that each can list its column's values. */
  private filterAgainst({ cells }: Row): ColumnFilter | undefined {
    let first: ColumnFilter | undefined;
    for (const filter of this.filters) if (!filter.accepts(cells[filter.column] ?? "")) first ??= filter;
    return first;
  }

  private addService(row: Row): void {
    const entry: Entry = {};
    let id = "";
    let problems: [Problem, number][] | undefined;
    for (const { key, column, read } of this.readers) {
      const value = read(row.cells[column] ?? "");
      if (value instanceof Problem) (problems ??= []).push([value, column]);
      else if (key === "id") id = String(value);
      else if (value !== undefined) entry[key] = value;
    }
    if (problems) {
      const subject = id && describeDeclaration({ type: "Service", name: id, spec: entry });
      for (const [problem, column] of problems) this.reportCell(problem, row, column, subject);
      return;
    }
    const count = this.services.push({ id, entry, locate: this.locator(row.start, row.line) });
    if (count > inputLimits.csvServices.most) throw pastLimit(inputLimits.csvServices, count, this.lineOf(row));
  }

  /** Holds neither the row's cells nor this table, since it lives as long as the policy. */
  private locator(start: number, line: number): RowService["locate"] {
    const { findCell, layout } = this;
    return (path) => findCell(start, line, layout.keys.get(path[0] as ColumnKey));
  }

  private leaveOut(row: Row, { column, doubt }: ColumnFilter): void {
    const id = textOf(row.cells[this.idColumn]);
    const cell = row.cells[column] ?? "";
    this.isFiltered = true;
    const problem = doubt(cell);
    if (problem) this.reportCell(problem, row, column);
    // Neither a typing mistake nor an empty cell says that the service is ceased.
    else if (id && textOf(cell) !== "") this.filteredOut.push(id);
  }

  private misalignment(row: Row): Problem | undefined {
    const { headings, keys } = this.layout;
    const isLikeRowAbove = row.cells.length === this.cellsAbove;
    this.cellsAbove = row.cells.length;
    // A number beside an empty VLAN is common, so it counts only in a row that stands out.
    const column = isLikeRowAbove ? undefined : keys.get("vlan");
    const landmarks = column === undefined ? this.filters : [...this.filters, { column, accepts: hasDigitsOnly }];
    return widthProblem(row, headings.length, landmarks);
  }

  private isCut({ cells }: Row): boolean {
    if (cells.length < this.leastCells) return true;
    const last = this.filters.find(({ column }) => column === cells.length - 1);
    return !this.endsInQuote && last !== undefined && last.isCutShort(cells[last.column] ?? "");
  }

  private checkLastCell(row: Row): void {
    const last = this.readers.find(({ column }) => column === row.cells.length - 1);
    if (!last || this.endsInQuote) return;
    const above = (): unknown[] => this.services.map(({ entry }) => entry[last.key]);
    const problem = doubtLastCell(last.key, row.cells[last.column] ?? "", above);
    if (problem) this.reportCell(problem, row, last.column);
  }

  private get endsInQuote(): boolean {
    return this.csv.text.endsWith('"\n');
  }

  /** Has no excerpt, since any cell of such a row may belong to a column that is not read. */
  private lineOf({ line }: Row): Position {
    return { file: this.csv.file, line };
  }

  private reportRow(problem: Problem, row: Row): void {
    this.findings.add(problem.code, () => problem.inRow(row).at(this.lineOf(row)));
  }

  private reportCell(problem: Problem, row: Row, column: number, subject?: string): void {
    this.findings.add(`${problem.code} ${column}`, () => {
      const position = this.findCell(row.start, row.line, column);
      return problem.inRow({ number: row.number, line: position.line ?? row.line }).at(position, subject);
    });
  }
}
