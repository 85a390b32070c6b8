import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { TextDecoder } from "node:util";
import { messageOf, NetironError } from "../diagnostics/diagnostics.js";
import { checkLimit, type InputLimit, inputLimits } from "../validation/input-limits.js";

/** How much of a file's start tells what kind of file it is. */
const SAMPLE_LENGTH = 8192;
const CHUNK_BYTES = 64 * 1024;

export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows as a zero beside most bytes. A stray NUL in a terminal's log is not enough.
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  if (!sample.includes(0)) return undefined;
  const mostlyZero = (side: number): boolean =>
    sample.filter((byte, index) => index % 2 === side && byte === 0 && sample[index ^ 1] !== 0).length >
    sample.length / 4;
  if (mostlyZero(1)) return "utf-16le";
  return mostlyZero(0) ? "utf-16be" : undefined;
}

/** Decodes as a stream, since some releases of Node otherwise take Windows-1252 for Latin-1, and lose `€` and `’`. */
export function decodeWith(decoder: TextDecoder, bytes: Uint8Array): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Anything else is read as Windows-1252: keywords are ASCII. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Each run of non-ASCII bytes is decoded alone, so that one stray byte does not garble the UTF-8 around it.
  const western = new TextDecoder("windows-1252");
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\xfe]+/g, (run) => {
      const raw = Buffer.from(run, "latin1");
      return isUtf8(raw) ? raw.toString() : decodeWith(western, raw);
    });
}

export function unreadable(file: string, error: unknown): NetironError {
  if (error instanceof NetironError) return error;
  return new NetironError("FILE_UNREADABLE", `Cannot read it (${messageOf(error)}).`, "Check the path.", { file });
}

/** Reads in chunks, since the size of a pipe is not known beforehand. */
function readWithin(descriptor: number, limit: InputLimit, file: string): Buffer {
  checkLimit(limit, fstatSync(descriptor).size, () => ({ file }));
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let total = 0;
  for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
    total += count;
    checkLimit(limit, total, () => ({ file }));
    chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}

export function readBytes(file: string, limit: InputLimit = inputLimits.fileBytes): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return readWithin(descriptor, limit, file);
  } catch (error) {
    throw unreadable(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readText(file: string, limit?: InputLimit): string {
  return decodeText(readBytes(file, limit));
}

const SIGNATURES = [
  ["PK\x03\x04", "a zip archive or an office document"],
  ["\x1f", "a compressed file"],
  ["%PDF-", "a PDF document"],
  ["{\\rtf", "a rich-text document"],
] as const;

/** Control characters, apart from those that a terminal's log has. */
// eslint-disable-next-line no-control-regex
const BINARY_CHARACTER = /[\x01\x02\x04-\x06\x0e-\x19\x1c-\x1f]/g;

export function refuseBinary(text: string, file: string): void {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const named = SIGNATURES.find(([signature]) => sample.startsWith(signature))?.[1];
  // A few are allowed, since a telnet negotiation leaves some in a log.
  const isBinary = (sample.match(BINARY_CHARACTER)?.length ?? 0) > 8 + sample.length / 50;
  // UTF-32 decodes as UTF-16 with a NUL beside each character.
  const isUtf32 = /^(?:\0?[^\0]\0){8}/.test(sample.replace(/^\0+/, ""));
  const kind = named ?? (isBinary ? "binary data" : isUtf32 ? "UTF-32" : undefined);
  if (kind === undefined) return;
  const hint = "Unpack it, or save it as plain text in UTF-8.";
  throw new NetironError("NOT_TEXT", `The file is ${kind}, which is not read.`, hint, { file });
}

/** A carriage return next to a line feed is part of that line end, as in CR CR LF and LF CR. */
function splitAtReturns(piece: string, followsFeed: boolean): string[] {
  const start = followsFeed && piece.startsWith("\r") ? 1 : 0;
  let end = piece.length;
  while (piece[end - 1] === "\r") end--;
  return piece.slice(start, end).split("\r", inputLimits.lines.most + 1);
}

/** Splits the text at line feeds, and each piece at its lone carriage returns. */
export function* linesByFeed(text: string, file: string): Generator<string[]> {
  let count = 0;
  for (const piece of text.split("\n", inputLimits.lines.most + 1)) {
    const lines = piece.includes("\r") ? splitAtReturns(piece, count > 0) : [piece];
    count += lines.length;
    checkLimit(inputLimits.lines, count, () => ({ file }));
    yield lines;
  }
}

/** Cleans text pasted from a document: tabs and special spaces become plain spaces, and invisible marks are removed. */
export function withPlainSpaces(text: string): string {
  return text.replace(/\p{Cf}/gu, "").replace(/\t|[^\P{Zs} ]/gu, " ");
}

export const PAGER_PROMPT = "--More--, next page: Space, next line: Return key, quit: Control-c";

/** One line of a router's output, without the pager's prompt, the bytes that erase it, and padding. */
export function cleanTerminalLine(raw: string): string {
  const line = raw.replace(/[\0\xff]/g, "").trimEnd();
  const afterErasure = Math.max(line.lastIndexOf("\r"), line.lastIndexOf("\b")) + 1;
  return line.slice(afterErasure).replace(PAGER_PROMPT, "");
}

/** Undefined if the text is not JSON. The parser's error is dropped, since it quotes the text. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
