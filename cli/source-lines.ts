import { existsSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload, type SourceOrigin } from "node:module";
import { resolve } from "node:path";

const FRAME = /^(\s*at (?:async )?(?:[^(/\\]*\()?)(.+\.cjs):(\d+):(\d+)(\)?)$/;

function inSource(frame: string): string {
  const [, before = "", built = "", line, column, after = ""] = FRAME.exec(frame) ?? [];
  if (built === "" || !existsSync(`${built}.map`)) return frame;
  const map = new SourceMap(JSON.parse(readFileSync(`${built}.map`, "utf8")) as SourceMapPayload);
  const origin = map.findOrigin(Number(line), Number(column)) as Partial<SourceOrigin>;
  if (origin.fileName === undefined) return frame;
  return `${before}${[resolve(built, "..", origin.fileName), origin.lineNumber, origin.columnNumber].join(":")}${after}`;
}

/**
 * Rewrites a stack trace to name lines of the source, where it names lines of the built command. Node's own
 * `--enable-source-maps` would read the maps at every start.
 */
export function showSourceLines(error: unknown): void {
  if (error instanceof Error) error.stack = error.stack?.split("\n").map(inSource).join("\n");
}
