import { existsSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload, type SourceOrigin } from "node:module";
import { resolve } from "node:path";

/**
 * Rewrites a stack trace to name lines of the source, where it names lines of the bundle. Node's own
 * `--enable-source-maps` would read the map at every start.
 */
export function showSourceLines(error: unknown, bundle: string): void {
  const mapFile = `${bundle}.map`;
  if (!(error instanceof Error) || !existsSync(mapFile)) return;
  const map = new SourceMap(JSON.parse(readFileSync(mapFile, "utf8")) as SourceMapPayload);
  const inSource = (frame: string): string => {
    const [, before = "", line, column, after = ""] = /^(.*):(\d+):(\d+)(\)?)$/.exec(frame) ?? [];
    if (!before.endsWith(bundle)) return frame;
    const origin = map.findOrigin(Number(line), Number(column)) as Partial<SourceOrigin>;
    if (origin.fileName === undefined) return frame;
    const file = resolve(bundle, "..", origin.fileName);
    return `${before.slice(0, -bundle.length)}${file}:${[origin.lineNumber, origin.columnNumber].join(":")}${after}`;
  };
  error.stack = error.stack?.split("\n").map(inSource).join("\n");
}
