import { expect, test } from "vitest";
import { quoted, readCsv, type SourceKeys } from "../../../support/csv.js";

/** The value that a cell gives, or the code of its error. */
function read(key: string, cell: string, keys: SourceKeys = {}, separator = ",") {
  const row = { id: "C1", device: "pe1", port: "1/1", tariff: "gold", [key]: cell };
  const text = [Object.keys(row), Object.values(row)].map((cells) => `${cells.map(quoted).join(separator)}\n`).join("");
  const { entries, diagnostics } = readCsv(text, keys);
  expect(entries.length + diagnostics.length).toBe(1);
  return diagnostics[0]?.code ?? (entries[0] as Record<string, unknown>)[key];
}

const cases = (table: [unknown, string[]][]) =>
  table.flatMap(([result, cells]) => cells.map((cell) => [cell, result] as const));

test.each(
  cases([
    ["1/2", ["1/2", " 1/2\u00a0", "1 / 2", "１/２", '="1/2"', "'1/2", "'01/02", "eth 01/02", "'eth 1/2"]],
    ["1/2", ["ethernet 1/2", "eth1/2", "e 1/2", "ethe 1/2", "Ethernet1/2", "ETHERNET  1/2", "Ethernet-1/2"]],
    ["1/2", ["GigabitEthernet1/2", "10GigabitEthernet1/2", "TenGigE1/2", "ethernet1/2 (to Acme)"]],
    ["1/1", ["01/01"]],
    ["1/1-1/4", ["1/1-4", "1/1 – 1/4", "ethernet 1/1 to 1/4"]],
    ["lag Core", ["LAG Core", "Lag  Core"]],
    ["CSV_MANGLED_CELL", ["1-Jan", "02-Jan", "Jan-13", "01. Jan", "02. Mär", "2-févr.", "2 janv.", "Okt 13", "1月2日"]],
    ["CSV_MANGLED_CELL", ["01/01/2026", "1/2/26", "2026-01-01", "02.01.2026", "1/2/2026 0:00", "2026-01-02T00:00:00"]],
    [
      "CSV_MANGLED_CELL",
      ["46023", "46023.0", "01/02", "01/13", "1/02", "01/2013", "0.5", "0,333", "1 1/2", "½", "#REF!"],
    ],
    ["CSV_CELL", ["", "NULL", "2", "1/", "1/1/1", "1/1.100", "1/1, 1/2", "ve 100", "lag1", "xe-0/0/1", "1.1/2"]],
  ]),
)("the port %j gives %s", (cell, result) => expect(read("port", cell)).toBe(result));

test.each(
  cases([
    [100, ["100", "0100", "100.0", "100,00", "1.00E+02", '="100"', "'100", "１００", "VLAN 100", "vlan100"]],
    [100, ["Acme (100)", "Acme 2 (100)", "100 (100)", "100 (Acme)"]],
    [1100, ["1,100", "1.100", "1 100", "1\u202f100", "1'100", "1,100.00", "1.100,00"]],
    [1000, ["1,000"]],
    [undefined, ["", " ", "NULL", "\\N", "n/a", "-", "—"]],
    ["CSV_CELL", ["100.5", "100-110", "100,20", "100 200x", "100;200", "A (100),B (200)", "100 (200)", "untagged"]],
    ["CSV_CELL", ["1.000", "1.1E+03", "0x64", "-100", "NaN", "Infinity", "100?", "9".repeat(30)]],
    ["CSV_MANGLED_CELL", ["#N/A", "#DIV/0!", "####", "#WERT!"]],
  ]),
)("the VLAN %j gives %s", (cell, result) => expect(read("vlan", cell)).toBe(result));

test("a semicolon file has a point between thousands", () => {
  expect([read("vlan", "2.000", {}, ";"), read("vlan", "2,000", {}, ";")]).toEqual([2000, "CSV_CELL"]);
});

test.each(
  cases([
    ["2027-01-31", ["2027-01-31", "2027/1/31", "20270131", "31/01/2027", "1/31/2027", "31.01.2027", "1/31/27"]],
    ["2027-01-31", ["31 Jan 2027", "31-JAN-27", "January 31, 2027", "31st January 2027"]],
    ["2027-01-31", ["2027-01-31 00:00:00", "1/31/2027 12:00:00 AM", "2027-01-31 23:59:59.999"]],
    ["2027-03-03", ["03/03/2027"]],
    ["2027-01-31T18:00+01:00", ["2027-01-31T18:00+01:00", "2027-01-31 18:00:00+01", "31 Jan 2027 6:00 pm +0100"]],
    ["2027-01-31T18:00:30Z", ["2027-01-31T18:00:30.000Z", "2027-01-31 18:00:30 UTC"]],
    [undefined, ["", "0000-00-00"]],
    ["CSV_AMBIGUOUS_DATE", ["04/03/2027", "4.3.2027", "31/01/27"]],
    ["CSV_CELL", ["2027-02-30", "2027-01-3", "31/13/2027", "31 Foo 2027", "31-Jan", "soon"]],
    ["CSV_CELL", ["2027-01-31 18:00", "2027-01-31T25:00Z"]],
    ["CSV_MANGLED_CELL", ["46418"]],
  ]),
)("the date %j gives %s", (cell, result) => expect(read("temporaryUntil", cell)).toBe(result));

test.each([
  ["04/03/2027", "day-first", "2027-03-04"],
  ["04/03/2027", "month-first", "2027-04-03"],
  ["31/01/27", "day-first", "2027-01-31"],
  ["2027-03-04", "day-first", "2027-03-04"],
  ["31/01/2027", "month-first", "CSV_CELL"],
] as const)("%s read %s gives %s", (cell, dateOrder, result) => {
  expect(read("temporaryUntil", cell, { dateOrder })).toBe(result);
});

test.each([
  ["id", "00123", "00123"],
  ["id", '="00123"', "00123"],
  ["id", "'00123", "00123"],
  ["id", "#1101", "#1101"],
  ["id", "1E5", "1E5"],
  ["id", "1.23E+11", "CSV_MANGLED_CELL"],
  ["id", "1,23457E+11", "CSV_MANGLED_CELL"],
  ["id", "", "CSV_CELL"],
  ["tariff", "100", "100"],
  ["tariff", "\u200bgold\0", "gold"],
  ["tariff", "#N/A", "CSV_MANGLED_CELL"],
  ["customer", "'t Hoekje", "'t Hoekje"],
  ["customer", "'=cmd", "=cmd"],
  ["customer", "Zoe\u0308 👩‍💻", "Zoë 👩‍💻"],
  ["description", "first\r\nsecond", "first second"],
])("the %s %j gives %j", (key, cell, result) => expect(read(key, cell)).toBe(result));
