// Turns a file's bytes into text with plain line ends.
import { isUtf8 } from "node:buffer";
import { type Diagnostic, NetironError, type Position, quote } from "../../diagnostics/diagnostics.js";
import { checkLimit, inputLimits } from "../../validation/input-limits.js";
import { decodeText, decodeWith, readBytes, refuseBinary, utf16Order } from "../text.js";
import { Problem } from "./findings.js";

export interface CsvText {
  readonly file: string;
  /** Every line ends in one line feed, the last one too. */
  readonly text: string;
  /** Whether the file itself had no line end after its last line. */
  readonly endsAbruptly: boolean;
  readonly warnings: readonly Diagnostic[];
}

const SAVE_AS_CSV = 'Open it in a spreadsheet, and save the sheet as "CSV UTF-8". Renaming the file is not enough.';
const MARKUP = /^\s*(?:<(?:\?xml|!doctype|!--|html|head|meta|body|style|table|div|workbook)|MIME-Version:)/i;

function workbookKind(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "\xd0\xcf\x11\xe0") return "an Excel workbook (.xls, or one with a password)";
  if (start !== "PK\x03\x04") return undefined;
  // An archive has the names of its parts in plain text.
  if (bytes.includes("xl/workbook.")) return "an Excel workbook (.xlsx)";
  if (bytes.includes("opendocument.spreadsheet")) return "an OpenDocument workbook (.ods)";
  return bytes.includes("Index/Document.iwa") ? "a Numbers workbook" : undefined;
}

const hasByteOrderMark = (bytes: Buffer): boolean =>
  /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(bytes.toString("latin1", 0, 3));

function decodeAs(encoding: string, bytes: Buffer, position: Position): string {
  try {
    return decodeWith(new TextDecoder(encoding, { fatal: true }), bytes);
  } catch (error) {
    const message =
      error instanceof RangeError
        ? `There is no encoding ${quote(encoding)}.`
        : `The file has bytes that are not valid in ${quote(encoding)}.`;
    const hint = "Name its encoding, such as windows-1251 or shift_jis. Or save it as UTF-8, and remove `encoding`.";
    throw new NetironError("CSV_ENCODING", message, hint, position);
  }
}

/** Western words have few accents in a row. Another script, read as Windows-1252, is nothing but accents. */
function doubtEncoding(bytes: Buffer, text: string, file: string): Diagnostic[] {
  const garbled = isUtf8(bytes) || utf16Order(bytes) ? -1 : text.search(/[^\0-\x7f\xa0]{4}/);
  if (garbled === -1) return [];
  const message = "The file is not UTF-8, and does not look like Windows-1252, so names may be garbled.";
  const hint = "Save it as UTF-8, or give the source its `encoding`, such as windows-1251 or shift_jis.";
  const line = text.slice(0, garbled).split("\n").length;
  return [new Problem("CSV_ENCODING", message, hint, "warning").at({ file, line })];
}

/** DOS ends a file with Ctrl-Z, and a copy that failed leaves zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;
  return text.slice(0, end);
}

function checkLines(text: string, file: string): void {
  let line = 0;
  const locate = (): Position => ({ file, line });
  for (let start = 0; start < text.length;) {
    const end = text.indexOf("\n", start);
    checkLimit(inputLimits.csvLines, ++line, locate);
    checkLimit(inputLimits.csvLineLength, end - start, locate);
    start = end + 1;
  }
}

export function readCsvText(file: string, encoding: string | undefined, locateEncoding: () => Position): CsvText {
  const bytes = readBytes(file, inputLimits.csvBytes);
  const workbook = workbookKind(bytes);
  if (workbook) throw new NetironError("CSV_WORKBOOK", `The file is ${workbook}, not CSV.`, SAVE_AS_CSV, { file });

  // A mark outranks the key, so that a file can be saved again as UTF-8.
  const isNamed = encoding !== undefined && !hasByteOrderMark(bytes);
  const decoded = withoutPadding(isNamed ? decodeAs(encoding, bytes, locateEncoding()) : decodeText(bytes));
  refuseBinary(decoded, file);
  if (MARKUP.test(decoded)) {
    const message = "The file is HTML or XML, not CSV. It may be a workbook, or the page of a download that failed.";
    throw new NetironError("CSV_WORKBOOK", message, SAVE_AS_CSV, { file });
  }

  const lines = decoded.includes("\r") ? decoded.replace(/\r{0,2}\n\r|\r{1,2}\n|\r/g, "\n") : decoded;
  const endsAbruptly = !lines.endsWith("\n");
  const text = endsAbruptly ? `${lines}\n` : lines;
  checkLines(text, file);
  return { file, text, endsAbruptly, warnings: isNamed ? [] : doubtEncoding(bytes, text, file) };
}
