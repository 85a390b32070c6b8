import { homedir } from "node:os";
import { type Diagnostic, isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { DIALECT_VERSION, type DialectFile } from "../../../schema/policy/dialect-spec.js";
import { readVersionedFile } from "../../../schema/policy/versioned-file.js";
import { Dialect } from "./dialect.js";
import { compileDialect } from "./entries.js";

interface Loaded {
  readonly dialect: Dialect;
  readonly content?: DialectFile;
  readonly diagnostics: readonly Diagnostic[];
}

/** Each file is read once, so that all routers of a run see the same content. */
const loaded = new Map<string, Loaded>();

/** For a process that makes one run after another, between which a file may be edited. */
export function forgetDialects(): void {
  loaded.clear();
}

function read(file: string): Loaded {
  const { source, diagnostics } = readVersionedFile(file, {
    definition: "DialectFile",
    version: DIALECT_VERSION,
    what: "dialect",
    list: "spellings",
  });
  if (diagnostics.some(isError)) return { dialect: Dialect.plain, diagnostics };
  const { dialect, problems } = compileDialect(source.value as DialectFile);
  const errors = problems.map(({ path, message, hint }): Diagnostic => {
    return { severity: "error", code: "INVALID_DIALECT", message, hint, position: source.locate(path) };
  });
  return { dialect, content: source.value as DialectFile, diagnostics: [...diagnostics, ...errors] };
}

function load(file: string): Loaded {
  try {
    const known = loaded.get(file) ?? read(file.replace(/^~(?=\/)/, homedir()));
    loaded.set(file, known);
    return known;
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    return { dialect: Dialect.plain, diagnostics: [error.diagnostic] };
  }
}

/** Every mistake in the file. */
export function checkDialect(file: string | undefined): readonly Diagnostic[] {
  return file === undefined ? [] : load(file).diagnostics;
}

/** Throws for a file with mistakes, and so never gives half a dialect. */
export function loadDialect(file: string | undefined): Dialect {
  if (file === undefined) return Dialect.plain;
  const { dialect, diagnostics } = load(file);
  const [first, ...others] = diagnostics.filter(isError);
  if (!first) return dialect;
  throw new NetironError(first.code, first.message, first.hint, first.position, others);
}

/** The entries as they are written. Throws as `loadDialect` does. */
export function loadDialectFile(file: string): DialectFile | undefined {
  loadDialect(file);
  return load(file).content;
}
