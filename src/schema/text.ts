import { readFileSync } from "node:fs";
import { messageOf, NetironError } from "./diagnostics.js";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** UTF-8 or UTF-16, with or without a byte-order mark; else Latin-1, in which every keyword reads the same. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

export function unreadable(file: string, error: unknown): NetironError {
  return new NetironError("FILE_UNREADABLE", `Cannot read it (${messageOf(error)}).`, "Check the path.", { file });
}

export function readText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw unreadable(file, error);
  }
}

export const PAGER_PROMPT = "--More--, next page: Space, next line: Return key, quit: Control-c";

/** One line of a router's output, without the pager's prompt, the bytes that erase it, and padding. */
export function cleanTerminalLine(raw: string): string {
  const line = raw.replace(/[\0\xff]/g, "").trimEnd();
  const afterErasure = Math.max(line.lastIndexOf("\r"), line.lastIndexOf("\b")) + 1;
  return line.slice(afterErasure).replace(PAGER_PROMPT, "");
}
