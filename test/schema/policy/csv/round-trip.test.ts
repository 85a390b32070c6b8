import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText, linesByFeed } from "../../../../schema/policy/text.js";
import { quoted, readCsv } from "../../../support/csv.js";
import { encodings } from "../../../support/encodings.js";

const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };

const KEYS = ["id", "device", "port", "vlan", "tariff", "customer", "status", "secret"] as const;

const anyText = fc.string({ unit: fc.constantFrom(..."ab ,;|\"'é\n"), maxLength: 8 });

const anyRow = fc.record({
  device: fc.constantFrom("pe1", "pe12"),
  port: fc.tuple(fc.integer({ min: 1, max: 32 }), fc.integer({ min: 1, max: 48 })).map((parts) => parts.join("/")),
  vlan: fc.option(fc.integer({ min: 1, max: 4094 }), { nil: undefined }),
  tariff: fc.constantFrom("gold", "gold 2", "100"),
  customer: anyText.map((text) => `A${text.replaceAll("\n", "")}z`),
  status: fc.constantFrom("active", "active", "ceased"),
  secret: anyText.map((text) => `${text}hunter2`),
});

const anyExport = fc
  .record({
    rows: fc.array(anyRow, { minLength: 1, maxLength: 5 }),
    order: fc.shuffledSubarray([...KEYS], { minLength: KEYS.length }),
    separator: fc.constantFrom(",", ";", "\t", "|"),
    quotesAll: fc.boolean(),
    padding: fc.constantFrom("", " "),
    portPrefix: fc.constantFrom("", "'", "ethernet ", "Eth"),
    title: fc.constantFrom("", "Billing, all; by port\n\n"),
    gap: fc.constantFrom("", "\n"),
  })
  .map(({ rows, order, separator, quotesAll, padding, portPrefix, title, gap }) => {
    const needsQuotes = (cell: string) => quotesAll || cell.includes(separator) || /["\n]/.test(cell);
    const line = (cells: string[]) =>
      `${cells.map((cell) => padding + (needsQuotes(cell) ? quoted(cell) : cell)).join(separator)}\n`;
    const numbered = rows.map((row, index) => ({ id: `C${index}`, ...row }));
    const lines = numbered.map((row) =>
      line(order.map((key) => `${key === "port" ? portPrefix : ""}${row[key] ?? ""}`)),
    );
    const entries = numbered.flatMap(({ status, id, device, port, vlan, tariff, customer }) =>
      status === "active" ? { id, device, port, vlan, tariff, customer } : [],
    );
    return { head: title + line(order), body: lines.join(gap), entries, order };
  });

const source = { where: { status: "active" }, allowEmpty: true };

test("however a table is saved, its services come back, each at its own cells", () => {
  const endsWhole = encodings.filter(([name]) => name !== "no last line end");
  const property = fc.property(anyExport, fc.constantFrom(...endsWhole), ({ head, body, entries }, [, save]) => {
    const saved = Buffer.from(save(head + body));
    const read = readCsv(saved, source);
    expect({ entries: read.entries, found: read.found }).toEqual({ entries, found: [] });
    const lines = [...linesByFeed(decodeText(saved), "billing.csv")].flat();
    for (const { id, locate } of read.services) {
      const { line = 0, column = 0 } = locate(["id"]);
      expect(lines[line - 1]?.slice(column - 1)).toMatch(new RegExp(`^\\s?"?${id}`));
      expect(KEYS.map((key) => locate([key]).excerpt).join()).not.toContain("hunter");
    }
  });
  fc.assert(property, runs);
});

test("wherever a file is cut, no service gets another port or VLAN in silence", () => {
  const onRouter = (entries: { port?: string; vlan?: number }[]) => entries.map(({ port, vlan }) => ({ port, vlan }));
  const property = fc.property(anyExport, fc.nat(), ({ head, body, entries }, at) => {
    const read = readCsv(head + body.slice(0, at % body.length), source);
    const wanted = onRouter(entries).slice(0, read.entries.length);
    if (read.found.length === 0) expect(onRouter(read.entries)).toEqual(wanted);
    expect(JSON.stringify(read.diagnostics)).not.toContain("hunter");
  });
  fc.assert(property, runs);
});
