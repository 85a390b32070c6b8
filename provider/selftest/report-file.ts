import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type Diagnostic, messageOf, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Report } from "./report.js";

function unwritable(file: string, error: unknown): NetironError {
  const message = `Cannot write the report (${messageOf(error)}).`;
  return new NetironError("FILE_UNWRITABLE", message, "Give --out a file in a folder that you can write to.", { file });
}

/** Checks before the run that the report can be written, without emptying an earlier one. */
export function requireWritable(file: string): void {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (file === "" || file.endsWith("/") || found?.isDirectory()) throw new Error("that is no file's name");
    accessSync(found ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw unwritable(file, error);
  }
}

/** Returns an error instead of throwing it, since the run's other results must still be shown. */
export function writeReport(file: string, report: Report): Diagnostic | undefined {
  try {
    writeFileSync(file, `${JSON.stringify(report, null, 2)}\n`);
    return undefined;
  } catch (error) {
    return unwritable(file, error).diagnostic;
  }
}
