import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parse } from "yaml";
import { withoutYamlDebugging } from "../../../schema/policy/yaml-syntax.js";
import { checkDialect } from "../../config/dialect/dialect-file.js";
import { compileDialect } from "../../config/dialect/entries.js";
import { dialectText } from "./dialect-text.js";
import type { Learning } from "./learn.js";
import type { Report } from "../report.js";
import { type Diagnostic, isError, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DialectFile } from "../../../schema/policy/dialect-spec.js";
import { readText } from "../../../schema/policy/text.js";

/** The file that `--learn` names. */
export interface LearnedFile {
  readonly file: string;
  /** What it held before the run. */
  readonly found: string | undefined;
  /** The dialect that the run starts from: this file, or that of `--dialect`. */
  readonly source: string | undefined;
  readonly sourceText: string | undefined;
}

interface OtherFiles {
  readonly out: string;
  readonly log?: string;
  readonly dialect?: string;
}

const realPathOf = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
const isSameFile = (file: string, other: string | undefined): boolean =>
  other !== undefined && realPathOf(file) === realPathOf(other);

function unwritable(file: string, error: unknown, hint: string): NetironError {
  return new NetironError("FILE_UNWRITABLE", `Cannot write the dialect (${messageOf(error)}).`, hint, { file });
}

/** Checks the folder too, since the file is replaced by renaming a new one. */
function requireWritable(file: string): void {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (file === "" || file.endsWith("/") || found?.isFile() === false) throw new Error("that is no file's name");
    if (found) accessSync(file, constants.W_OK);
    accessSync(dirname(realPathOf(file)), constants.W_OK);
  } catch (error) {
    throw unwritable(file, error, "Give --learn a file in a folder that you can write to.");
  }
}

function requireDialect(file: string): void {
  const [first, ...others] = checkDialect(file).filter(isError);
  if (!first) return;
  const hint = [first.hint, "--learn adds only to a valid dialect, so correct this file or name another."];
  throw new NetironError(first.code, first.message, hint.filter(Boolean).join(" "), first.position, others);
}

/** An empty file counts as missing, since it is safe to overwrite. */
function textIn(file: string): string | undefined {
  return statSync(file, { throwIfNoEntry: false })?.size ? readText(file) : undefined;
}

/** Finds out before the run whether the result can be kept, and changes nothing. */
export function openLearnedFile(file: string, { out, log, dialect }: OtherFiles): LearnedFile {
  requireWritable(file);
  if (isSameFile(file, out) || isSameFile(file, log)) {
    const message = `--learn names the same file as ${isSameFile(file, out) ? "--out" : "--log"}.`;
    throw new NetironError("INVALID_VALUE", message, "Give the dialect a file of its own.", { file });
  }
  const found = textIn(file);
  if (found !== undefined && dialect !== undefined && !isSameFile(file, dialect)) {
    const message = "--learn starts from the dialect in this file, and --dialect names another.";
    throw new NetironError("INVALID_VALUE", message, "Leave --dialect out, or give --learn a new file.", { file });
  }
  const source = found === undefined ? dialect : file;
  if (source !== undefined) requireDialect(source);
  return { file, found, source, sourceText: source === undefined ? undefined : readText(source) };
}

async function write({ file, found, sourceText }: LearnedFile, learning: Learning, report: Report): Promise<void> {
  const router = `${report.platform?.toUpperCase() ?? "a NetIron"}, firmware ${report.firmware ?? "unknown"}`;
  const text = dialectText(sourceText, learning.lesson, router);
  const { dialect, problems } = compileDialect(withoutYamlDebugging(() => parse(text) as DialectFile));
  if (problems.length > 0 || dialect.fingerprint !== learning.start.dialect.fingerprint)
    throw new Error("its text would not say what the run has proven");
  if (textIn(file) !== found) throw new Error("it was changed during the run");
  const { default: writeFileAtomic } = await import("write-file-atomic");
  if (text !== found) await writeFileAtomic(file, text);
}

export type LearnedOutcome = { readonly file: string } & (
  | { readonly status: "written"; readonly isNew: boolean }
  | { readonly status: "cut short" }
  | { readonly status: "failed"; readonly error: Diagnostic }
);

/** Saves only after a complete run, since only that has proven what was learned. */
export async function saveLearnedFile(
  learned: LearnedFile,
  learning: Learning,
  report: Report,
): Promise<LearnedOutcome> {
  const { file } = learned;
  if (learning.run.failure ?? learning.run.leftover) return { file, status: "cut short" };
  try {
    await write(learned, learning, report);
  } catch (error) {
    const hint = 'The entries are in the report, under "dialect". Add them by hand, or run again.';
    return { file, status: "failed", error: unwritable(file, error, hint).diagnostic };
  }
  return { file, status: "written", isNew: (report.dialect?.learned.length ?? 0) > 0 || learning.lesson.loosens };
}
