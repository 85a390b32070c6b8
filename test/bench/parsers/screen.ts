import { Duplex } from "node:stream";
import { Shell } from "../../../provider/device/terminal/shell.js";
import { isWholeConfig } from "../../../provider/device/terminal/show.js";
import type { Shape } from "../harness/scaling.js";
import { listOf, runOf } from "../inputs/text.js";
import { LAST_POLICER } from "./config-shapes.js";
import { LONG_LINE } from "./support.js";

const PROMPT = "SSH@pe1#";
const COMMAND = "show running-config";
const SYSLOG = "SYSLOG: <14>Feb  7 17:32:08 pe1 System: Interface ethernet 1/1, state up";
const TIMEOUT_MS = 30_000;

const inPieces = (text: string, bytes = 64): string[] =>
  listOf(Math.ceil(text.length / bytes), (index) => text.slice(index * bytes, (index + 1) * bytes));

async function lastLineOf(chunks: readonly Buffer[]): Promise<string | undefined> {
  const stream = new Duplex({ read: () => undefined, write: (_chunk, _encoding, done) => done() });
  const shell = new Shell(stream, TIMEOUT_MS);
  const reply = shell.send(COMMAND, { isPrompt: (line) => line === PROMPT, isWhole: isWholeConfig });
  // Pushed chunks would be put together again.
  for (const chunk of chunks) stream.emit("data", chunk);
  return (await reply).lines.at(-2);
}

function shape(name: string, size: number, pieces: (size: number) => string[]): Shape {
  return {
    name,
    size,
    prepare(size) {
      const reply = [`${COMMAND}\r\n!\r\n`, ...pieces(size), `\r\n${LAST_POLICER}\r\nend\r\n${PROMPT}`];
      const chunks = reply.map((piece) => Buffer.from(piece));
      return { run: () => lastLineOf(chunks), expected: LAST_POLICER };
    },
  };
}

export const screenShapes: readonly Shape[] = [
  shape("a long line in small pieces", LONG_LINE, (length) => inPieces(runOf("word ", length))),
  shape("a long line of blanks in small pieces", LONG_LINE, (length) => inPieces(`a${runOf(" ", length)}b`)),
  shape("a long line of backspaces", LONG_LINE, (length) => [runOf("ab\b", length)]),
  shape("many lines in small pieces", 20_000, (count) => inPieces(`${LAST_POLICER}\r\n`.repeat(count))),
  shape("many syslog messages", 5000, (count) => listOf(count, () => `${LAST_POLICER}\r\n${SYSLOG}\r\n!\r\n`)),
  shape("a banner that stops at many false prompts", 900, (count) => [
    "banner motd ^C",
    ...listOf(count, () => `\r\ntext\r\n${PROMPT}`),
    "\r\n^C",
  ]),
];
