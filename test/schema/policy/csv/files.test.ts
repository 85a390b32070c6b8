import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { formatDiagnostic } from "../../../../schema/diagnostics/format-diagnostic.js";
import { readServiceSource } from "../../../../schema/policy/csv/read-source.js";
import { loadPolicy } from "../../../../schema/policy/load-policy.js";
import { servicesOf } from "../../../../schema/policy/services/device-services.js";
import { inputLimits } from "../../../../schema/validation/input-limits.js";
import { readCsv, type SourceKeys } from "../../../support/csv.js";
import { encodings, type Rewrite } from "../../../support/encodings.js";
import { scratch } from "../../../support/scratch.js";

const HEADER = "id,device,port,vlan,tariff,customer\n";
const ROWS = "C1,pe1,1/1,100,gold,Acme Ltd\nC2,pe2,1/2,,silver,Müller\n";
const PLAIN = HEADER + ROWS;
const ENTRIES = [
  { id: "C1", device: "pe1", port: "1/1", vlan: 100, tariff: "gold", customer: "Acme Ltd" },
  { id: "C2", device: "pe2", port: "1/2", tariff: "silver", customer: "Müller" },
];

const eachLine = (change: (line: string) => string) => (text: string) => text.replace(/.+/g, change);

const savings: [string, Rewrite][] = [
  ...encodings,
  ...[";", "\t", "|"].map((mark): [string, Rewrite] => [JSON.stringify(mark), (text) => text.replaceAll(",", mark)]),
  ["a sep= line", (text) => `sep=;\n${text.replaceAll(",", ";")}`],
  ["a sep= line with a rare separator", (text) => `"sep=~"\n${text.replaceAll(",", "~")}`],
  ["a sep= line that is out of date", (text) => `sep=;,,,,,\n${text}`],
  ["two byte-order marks", (text) => `\ufeff\ufeff${text}`],
  ["a title", (text) => `Circuits; all, by port\n\nExported:,1/2/2027\n${text}`],
  ["a title with a stray quote", (text) => `"Circuits\n${text}`],
  ["a row of groups", (text) => `Circuit,,Port,,Tariff,\n${text}`],
  ["a row of units", () => `${HEADER},,-,-,,\n${ROWS}`],
  ["empty rows", (text) => `\n,,,,,\n${text.replaceAll("\n", "\n \n,,,,,\n")}`],
  ["empty columns", eachLine((line) => `,${line.replace(",", ",,")},,`)],
  ["a separator after each row", () => HEADER + ROWS.replaceAll("\n", ",\n")],
  ["a separator after the header", () => HEADER.replace("\n", ",\n") + ROWS.trimEnd()],
  ["padded quotes", eachLine((line) => ` "${line.replaceAll(",", '" , "')}" `)],
  ["other spellings in the header", () => `# ID, DEVICE ,"Po\nrt",VLAN_ID,Tariff*,Customer\n${ROWS}`],
  ["the columns reversed", eachLine((line) => line.split(",").reverse().join(","))],
  ["two files joined", () => (HEADER + ROWS).replace("\nC2", `\n\ufeff${HEADER.toUpperCase()}C2`)],
  ["a table from psql", (text) => `${text.replaceAll(",", " | ").replace("\n", "\n---+---\n")}(2 rows)\n\n`],
  [
    "a Markdown table",
    (text) => eachLine((line) => `| ${line.replaceAll(",", " | ")} |`)(text.replace("\n", "\n-,-,-,-,-,-\n")),
  ],
  ...[
    "Total,,,100,,",
    "Grand total:,2,2,100,,",
    ",,,100,,",
    "2 rows selected.",
    "Generated on May 5, 2027",
    "# ask sales",
  ].map((footer): [string, Rewrite] => [`the footer ${footer}`, (text) => text + footer]),
];

test.each(savings)("a file with %s is read", (_, save) => {
  const { entries, found } = readCsv(save(PLAIN));
  expect({ entries, found }).toEqual({ entries: ENTRIES, found: [] });
});

describe("encodings", () => {
  const withCustomer = (...bytes: number[]) =>
    Buffer.concat([Buffer.from(`${HEADER}C1,pe1,1/1,100,gold,`), Buffer.from(bytes), Buffer.from("\n")]);
  const cyrillic = withCustomer(0xc1, 0xe0, 0xed, 0xea);

  test("Windows-1252 is not Latin-1", () => {
    expect(readCsv(withCustomer(0x4f, 0x92, 0x80))).toMatchObject({ entries: [{ customer: "O’€" }], found: [] });
  });

  test("another one needs its name", () => {
    expect(readCsv(cyrillic).found).toEqual(["warning CSV_ENCODING 2"]);
    expect(readCsv(cyrillic, { encoding: "cp1251" })).toMatchObject({ entries: [{ customer: "Банк" }], found: [] });
  });

  test("a byte-order mark outranks the name", () => {
    expect(readCsv(`\ufeff${PLAIN}`, { encoding: "cp1251" }).entries).toEqual(ENTRIES);
  });

  test.each([
    ["utf-8", "not valid in"],
    ["russian", "no encoding"],
  ])("%s is refused", (encoding, words) => {
    expect(readCsv(cyrillic, { encoding }).diagnostics).toMatchObject([
      { code: "CSV_ENCODING", message: expect.stringContaining(words), position: { excerpt: "encoding" } },
    ]);
  });
});

test.each<[string, string | Buffer, string, SourceKeys?]>([
  ["an xlsx", "PK\x03\x04\x14\0xl/workbook.xml", "CSV_WORKBOOK"],
  ["an ods", "PK\x03\x04\x14\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "CSV_WORKBOOK"],
  ["an xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), "CSV_WORKBOOK"],
  ["an HTML table", "\ufeff\n<table><tr><td>id</td></tr></table>", "CSV_WORKBOOK"],
  ["an XML workbook", '<?xml version="1.0"?><Workbook/>', "CSV_WORKBOOK"],
  ["another archive", "PK\x03\x04\x14\0billing.csv", "NOT_TEXT"],
  ["an empty file", "", "CSV_EMPTY"],
  ["a file of zeros", "\0".repeat(99), "CSV_EMPTY"],
  ["a header alone", `${HEADER}(0 rows)\n`, "CSV_EMPTY"],
  ["an error message", "Access denied\n", "CSV_HEADER"],
  ["rows without a header", ROWS, "CSV_HEADER"],
  ["another separator than the source's", PLAIN, "CSV_HEADER", { separator: "tab" }],
  ["a header that was sorted with the rows", ROWS.replace("\n", `\n${HEADER}`), "CSV_HEADER 2"],
  ["a doubled heading", PLAIN.replace("customer", "VLAN"), "CSV_HEADER 1"],
  ["a cut in a row", `${PLAIN}C3,pe1,1/3,10`, "CSV_CUT 4"],
  ["a cut in an id", `${PLAIN}C`, "CSV_CUT 4"],
  ["a cut in a quote", `${PLAIN}C3,pe1,1/3,100,gold,"Acme\n`, "CSV_CUT 4"],
  ["an unquoted separator", `${PLAIN}C3,pe1,1/3,100,gold,Acme, Inc.\n`, "CSV_ROW 4"],
  ["text after a quote", `${HEADER}C3,pe1,1/3,100,gold,"Best" Ltd\n${ROWS}C4,pe1,1/4,,gold,"A"\n`, "CSV_ROW 2"],
  ["a VLAN that a missing cell has moved", "id,device,port,tariff,customer,vlan\nC1,pe1,1/1,gold,100\n", "CSV_ROW 2"],
  [
    "a VLAN that a comma has moved",
    "id,device,port,tariff,customer,x,vlan,y\nC1,pe1,1/1,gold,A, Inc,,100,\n",
    "CSV_ROW 2",
  ],
  ["ditto marks", `${PLAIN}C3,pe1,1/3,,gold,"\nC4,pe1,1/4,,gold,"\n`, "CSV_ROW 4"],
  ["a customer called Total without a port", "customer,id,device,port,tariff\nTotal,C1,pe1,,gold\n", "CSV_CELL 2"],
])("%s is refused", (_, content, error, keys) => expect(readCsv(content, keys).found).toEqual([`error ${error}`]));

test("a row with only an id is an error, and one with only words a warning", () => {
  expect(readCsv(`${PLAIN}C3,,,,,\n`).found).toEqual(Array(3).fill("error CSV_CELL 4"));
  expect(readCsv(`${PLAIN}Region North\n`)).toMatchObject({ entries: ENTRIES, found: ["warning CSV_ROW_SKIPPED 4"] });
});

test.each(["", HEADER, `${HEADER}C1,pe9,1/1,,gold,\n`])("allowEmpty takes %j", (content) => {
  expect(readCsv(content, { allowEmpty: true, where: { device: "pe1" } })).toMatchObject({ entries: [], found: [] });
});

describe("without a final line end", () => {
  test.each([
    ["vlan", "100", "10", ["warning CSV_CUT 3"]],
    ["vlan", "100", "", ["warning CSV_CUT 3"]],
    ["vlan", "100", '"10"', []],
    ["temporaryTariff", "gold-plus", "gold", ["warning CSV_CUT 3"]],
    ["temporaryTariff", "silver", "gold", []],
    ["temporaryUntil", "2027-01-31", "", []],
    ["description", "Main office", "Main", []],
  ])("a last %s below %j that is %j gives %j", (key, above, last, found) => {
    const text = `id,device,port,tariff,${key}\nC1,pe1,1/1,gold,${above}\nC2,pe1,1/2,gold,${last}`;
    expect(readCsv(text)).toMatchObject({ entries: { length: 2 }, found });
  });

  test("rows may still omit their empty cells", () => {
    expect(readCsv(`${HEADER}C1,pe1,1/1,100,gold\nC2,pe1,1/2,100,silver`).found).toEqual([]);
  });
});

describe("columns", () => {
  const withColumn = (heading: string, cell = "200") => `id,device,port,tariff,${heading}\nC1,pe1,1/1,gold,${cell}\n`;

  test.each(["VLAN", "VLAN ID", "vid"])("%s is the VLAN", (heading) => {
    expect(readCsv(withColumn(heading))).toMatchObject({ entries: [{ vlan: 200 }], found: [] });
  });

  test.each([
    ...["VLAN No.", "S-VLAN", "Untagged VLAN", "Tag", "802.1Q", "VALN"].map((heading) => [heading, "vlan", "error"]),
    ...["C-VLAN", "Inner tag", "CustomerVlan"].map((heading) => [heading, "innerVlan", "error"]),
    ["PBB I-SID", "isid", "error"],
    ["HQoS group", "group", "error"],
    ["Temp. tariff", "temporaryTariff", "error"],
    ["Temporary untill", "temporaryUntil", "error"],
    ["Customer name", "customer", "warning"],
    ["Kennung", "vlan", "warning"],
  ])("%s is not passed over in silence", (heading, key, severity) => {
    const text = withColumn(heading, key === "vlan" ? "200" : "");
    expect(readCsv(text).diagnostics).toMatchObject([
      { severity, code: "CSV_COLUMN_NOT_READ", hint: expect.stringContaining(`${key}: "${heading}"`) },
    ]);
    for (const answer of [heading, false]) expect(readCsv(text, { columns: { [key]: answer } }).found).toEqual([]);
  });

  test.each(["Plan", "Paid", "Provider", "Customer group", "Valid until", "Notes"])("%s is passed over", (heading) => {
    expect(readCsv(withColumn(heading, "x")).found).toEqual([]);
  });

  test("a heading that is given to one key does not go by its name", () => {
    const { entries } = readCsv("id,device,port,Group\nC1,pe1,1/1,gold\n", { columns: { tariff: "group" } });
    expect(entries).toEqual([{ id: "C1", device: "pe1", port: "1/1", tariff: "gold" }]);
  });

  test("punctuation tells two headings apart", () => {
    const text = "Circuit,Circuit #,device,port,tariff\nfibre,C1,pe1,1/1,gold\n";
    expect(readCsv(text, { columns: { id: "circuit #" } }).entries).toMatchObject([{ id: "C1" }]);
  });

  test("a missing heading lists those that are there", () => {
    const text = "Billing, March\nCircuit;Router;Anschluss;Produkt\nC1;pe1;1/1;gold\n";
    const headings = 'The headings are "Circuit", "Router", "Anschluss", "Produkt".';
    expect(readCsv(text, { columns: { id: "Circut" } }).diagnostics).toMatchObject([
      {
        message: expect.stringContaining(headings),
        hint: 'Did you mean "Circuit"?',
        position: { excerpt: "columns.id" },
      },
      { message: `No column is named device, port or tariff. ${headings}`, position: { line: 2 } },
    ]);
  });
});

describe("where", () => {
  const text = `id,device,port,tariff,customer,Status,Note
C1,pe1,1/1,gold,Acme, ACTIVE ,
C2,,1-Jan,,Acme,Ceased,
C3,pe1,1/3,gold,Acme,In service,
C4,,,,,,
`;
  const active = { where: { status: "active" } };

  test("keeps the rows with one of the values, and does not check the others", () => {
    expect(readCsv(text, { where: { status: ["active", "InService"], Customer: "acme" } })).toMatchObject({
      entries: [{ id: "C1" }, { id: "C3" }],
      filteredOut: ["C2"],
      found: [],
    });
  });

  test("lists the values when no row passes", () => {
    expect(readCsv(text, { where: { Status: "live" } }).diagnostics).toMatchObject([
      { code: "CSV_EMPTY", message: expect.stringContaining('"Status" has "ACTIVE", "Ceased", "In service", "".') },
    ]);
  });

  test("needs its column", () => {
    expect(readCsv(text, { where: { State: "active" } }).diagnostics).toMatchObject([
      { code: "CSV_HEADER", hint: 'Did you mean "Status"?', position: { excerpt: "where.State" } },
    ]);
  });

  test.each([
    ["Acme,inactive,", []],
    ["Acme,actve,", ["warning CSV_ROW_SKIPPED 6"]],
    ["Acme,active.,", ["warning CSV_ROW_SKIPPED 6"]],
    ["Acme,#N/A,", ["error CSV_MANGLED_CELL 6"]],
    ["Acme, Inc.,active,", ["error CSV_ROW 6"]],
    ["active,", ["error CSV_ROW 6"]],
  ])("a row that ends in %j gives %j", (end, found) => {
    expect(readCsv(`${text}C5,pe1,1/5,gold,${end}\n`, active).found).toEqual(found);
  });

  test.each([
    ["act", ["error CSV_CUT 3"]],
    ["", ["error CSV_CUT 3"]],
    ["ceased", []],
  ])("a file that ends in the status %j gives %j", (status, found) => {
    const cut = `id,device,port,tariff,status\nC1,pe1,1/1,gold,active\nC2,pe1,1/2,gold,${status}`;
    expect(readCsv(cut, active).found).toEqual(found);
  });
});

describe("positions", () => {
  const text = `id,Password,device,Address,port,tariff,Card
C1,hunter2,pe1,"1 High St
Leeds",1/1,gold,4111
C2,hunter2,pe1,Low St,2-Jan,gold,4111
`;

  test("a key is found at its cell, and no other column is shown", () => {
    const { locate } = readCsv(text).services[0]!;
    expect(locate([])).toMatchObject({ line: 2, column: 1, excerpt: "C1,·······,pe1,··········" });
    expect(locate(["device"])).toMatchObject({ line: 2, column: 12 });
    expect(locate(["tariff"])).toMatchObject({ line: 3, column: 12, excerpt: "······,1/1,gold,…" });
    expect(locate(["vlan"])).toEqual(locate([]));
  });

  test("an error has the line, the spreadsheet's row and the cure", () => {
    expect(formatDiagnostic(readCsv(text).diagnostics[0]!).replace(/^.*billing/, "billing")).toMatchInlineSnapshot(`
      "billing.csv:4:23: error CSV_MANGLED_CELL: Service "C2": The port "2-Jan" looks like a date that a spreadsheet made of a port. In a spreadsheet, this is row 3.
        4 | C2,·······,pe1,······,2-Jan,gold,…
          |                       ^
        Export the file again, without saving it from a spreadsheet. Or retype the port as "eth 1/1", which a spreadsheet leaves alone."
    `);
  });

  test("a cell far to the right stays in view", () => {
    const { locate } = readCsv(`Notes,${HEADER}${"x".repeat(500)},${ROWS}`).services[0]!;
    expect(locate(["port"])).toMatchObject({ column: 509, excerpt: expect.stringMatching(/^…,C1,pe1,1\/1/) });
  });

  test("a file without a header shows none of its cells", () => {
    const { diagnostics } = readCsv("C1,hunter2,pe1,lag core,gold\nC2,hunter2,pe1,,gold\n");
    expect(diagnostics).toMatchObject([{ code: "CSV_HEADER" }]);
    expect(JSON.stringify(diagnostics)).not.toContain("hunter2");
  });

  test("a mistake in every row is shown ten times, and then counted", () => {
    const { diagnostics } = readCsv(HEADER + "C1,pe1,1-Jan,100,gold,Acme\n".repeat(2000));
    expect(diagnostics).toHaveLength(10);
    expect(diagnostics[9]?.message).toContain("1,990 more rows");
  });
});

describe("limits", () => {
  test.each(["csvLines", "csvLineLength", "csvColumns", "csvServices"] as const)("%s holds", (name) => {
    const limit: { most: number; what: string } = inputLimits[name];
    const { most } = limit;
    onTestFinished(() => void (limit.most = most));
    limit.most = 1;
    expect(readCsv(PLAIN).diagnostics).toMatchObject([
      { code: "INPUT_LIMIT", message: expect.stringContaining(limit.what) },
    ]);
  });

  test("a file that is too large or missing is a diagnostic", () => {
    const folder = scratch({ "big.csv": "" });
    truncateSync(join(folder, "big.csv"), inputLimits.csvBytes.most + 1);
    const codeOf = (csv: string) =>
      readServiceSource({ csv }, () => ({ file: join(folder, "a.yaml") })).diagnostics[0]?.code;
    expect([codeOf("big.csv"), codeOf("gone.csv")]).toEqual(["INPUT_LIMIT", "FILE_UNREADABLE"]);
  });
});

describe("in a policy", () => {
  function load(keys: string) {
    const policy = `version: 1
devices: { pe1: { host: 127.0.0.1 } }
tariffs: { gold: { input: { rate: 100Mbps, burst: 1MB } } }
serviceSources: [{ csv: export/billing.csv, ${keys} }]
`;
    const csv =
      "Circuit,device,port,VLAN,tariff,Live,Zone\nC1,pe1,e 1/1,100,gold,TRUE,01\nC2,pe1,e 1/1,200,gold,FALSE,01\n";
    return loadPolicy([scratch({ "policy.yaml": policy, "export/billing.csv": csv })]);
  }

  test("a filter's values are text, and false is no heading", () => {
    const { devices, diagnostics } = load(
      "columns: { id: Circuit, vlan: false }, where: { Live: true, Zone: [01, 2] }",
    );
    expect(diagnostics).toEqual([]);
    const services = servicesOf(devices[0]!);
    expect(services).toMatchObject([{ name: "C1", spec: { port: "1/1" } }]);
    expect(services[0]?.spec).not.toHaveProperty("vlan");
  });

  test("a misspelt key of columns is an error", () => {
    expect(load("columns: { id: Circuit, tarif: Plan }").diagnostics).toMatchObject([
      { code: "UNKNOWN_KEY", hint: expect.stringContaining('"tariff"') },
    ]);
  });
});
