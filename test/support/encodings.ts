const utf16 = (text: string) => Buffer.from(text, "utf16le");
const withEnds = (text: string, ends: string[]) => {
  let count = 0;
  return text.replaceAll("\n", () => ends[count++ % ends.length]!);
};

export type Rewrite = (text: string) => string | Buffer;

/** Ways to store a text that change neither its lines nor their numbers. */
export const encodings: [string, Rewrite][] = [
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE without a mark", (text) => utf16(text)],
  ["UTF-16BE without a mark", (text) => utf16(text).swap16()],
  ["UTF-16 and an odd last byte", (text) => Buffer.concat([utf16(`\ufeff${text}`), Buffer.from("\n")])],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["a mark before Latin-1", (text) => Buffer.concat([Buffer.from("\ufeff"), Buffer.from(text, "latin1")])],
  ["CRLF", (text) => withEnds(text, ["\r\n"])],
  ["CR", (text) => withEnds(text, ["\r"])],
  ["CR CR LF", (text) => withEnds(text, ["\r\r\n"])],
  ["LF CR", (text) => withEnds(text, ["\n\r"])],
  ["mixed line ends", (text) => withEnds(text, ["\r", "\r\n", "\n"])],
  ["no last line end", (text) => text.trimEnd()],
  ["a final Ctrl-Z", (text) => `${text}\x1a`],
  ["NUL padding", (text) => text + "\0".repeat(4000)],
  ["no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ["no-break spaces in Latin-1", (text) => Buffer.from(text.replaceAll(" ", "\u00a0"), "latin1")],
];
