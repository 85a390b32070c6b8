// Offsets come from a file's text as YAML reads it: decoded, and with plain line ends. The edit is made in its bytes.
import { isUtf8 } from "node:buffer";
import { decodeText, utf16Order } from "./text.js";
import type { YamlSource } from "./yaml-source.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** New text, or a part of the file that is copied as it is. */
export type Piece = string | Span;

export interface Splice extends Span {
  readonly pieces: readonly Piece[];
}

/** As `linesByFeed` has them. */
const LINE_END = /\r*\n(?:\r(?!\r*\n))?|\r/g;

interface Encoding {
  /** Where the character with this offset in the decoded text begins. */
  readonly byteAt: (offset: number) => number;
  readonly encode: (text: string) => Buffer;
}

function utf16(bytes: Buffer, isBigEndian: boolean): Encoding {
  const mark = ["fffe", "feff"].includes(bytes.toString("hex", 0, 2)) ? 2 : 0;
  return {
    byteAt: (offset) => mark + 2 * offset,
    encode: (text) => (isBigEndian ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, "utf16le")),
  };
}

/** UTF-8, Latin-1, or runs of both, as `decodeText` reads them. */
function asciiBased(bytes: Buffer): Encoding {
  const mark = bytes.toString("hex", 0, 3) === "efbbbf" ? 3 : 0;
  const wideCharacters: { offset: number; extraBytes: number }[] = [];
  let extraBytes = 0;
  for (const { 0: run, index } of bytes.toString("latin1", mark).matchAll(/[\x80-\xfe]+/g)) {
    const raw = Buffer.from(run, "latin1");
    let offset = index - extraBytes;
    for (const character of isUtf8(raw) ? raw.toString() : "") {
      extraBytes += Buffer.byteLength(character) - character.length;
      wideCharacters.push({ offset, extraBytes });
      offset += character.length;
    }
  }
  const isLatin1 = !isUtf8(bytes);
  return {
    byteAt: (offset) => mark + offset + (wideCharacters.findLast((each) => each.offset < offset)?.extraBytes ?? 0),
    encode: (text) => Buffer.from(text, isLatin1 && !/[\u0100-\uffff]/.test(text) ? "latin1" : "utf8"),
  };
}

/** Every byte outside the splices stays. New text gets the file's encoding, and the line end of the line that it is on. */
export function spliceBytes(bytes: Buffer, { lines }: YamlSource, splices: readonly Splice[]): Buffer {
  const order = utf16Order(bytes);
  const { byteAt, encode } = order ? utf16(bytes, order === "utf-16be") : asciiBased(bytes);
  const lineEnds = [...decodeText(bytes).matchAll(LINE_END)];
  const byteOf = (offset: number): number => {
    const { line, col } = lines.linePos(offset);
    const above = lineEnds[line - 2];
    return byteAt((above ? above.index + above[0].length : 0) + col - 1);
  };

  const parts: Buffer[] = [];
  let done = 0;
  for (const { start, end, pieces } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const lineEnd = (lineEnds[lines.linePos(start).line - 1] ?? lineEnds[0])?.[0] ?? "\n";
    parts.push(bytes.subarray(done, byteOf(start)));
    for (const piece of pieces) {
      if (typeof piece === "string") parts.push(encode(piece.replaceAll("\n", lineEnd)));
      else parts.push(bytes.subarray(byteOf(piece.start), byteOf(piece.end)));
    }
    done = Math.max(done, byteOf(end));
  }
  return Buffer.concat([...parts, bytes.subarray(done)]);
}
