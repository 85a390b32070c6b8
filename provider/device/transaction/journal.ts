import { existsSync } from "node:fs";
import { isRecord } from "../../../schema/resources/declaration.js";
import { type Diagnostic, NetironError, type Position } from "../../../schema/diagnostics/diagnostics.js";
import { parseJson, readText } from "../../../schema/policy/text.js";
import { leftBehind, removeOrWarn, writeDurably } from "./run-files.js";

export const JOURNAL_VERSION = 1;

/** What a transaction is about to do. Every later release must read it: docs/reference/formats.md. */
export interface JournalEntry {
  readonly version: number;
  readonly startedAt: string;
  readonly saves: boolean;
  /** The startup configuration lacked the change, so finding it there proves that the transaction has ended. */
  readonly isNewToStartup?: boolean;
  /** The objects that it touches, as lines of configuration. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** Those that an earlier, interrupted run has left as neither of the two. */
  readonly between?: readonly string[];
  /** For a person who has to do it by hand. */
  readonly commands: readonly string[];
  readonly undo: readonly string[];
}

const isLines = (value: unknown): boolean => Array.isArray(value) && value.every((line) => typeof line === "string");

/** Has an entry from before a transaction's first line until the router is in the old state or the new. */
export interface Journal {
  /** Its file, or its place in a state. */
  readonly place: string;
  /** For a diagnostic about it. */
  readonly position: Position | undefined;
  readonly exists: boolean;
  read(): JournalEntry | undefined;
  /** Resolves once a later run would find the entry. */
  write(entry: JournalEntry): Promise<void>;
  /** Puts an earlier run's entry back. Like `clear`, it only warns if it cannot. */
  restore(entry: JournalEntry): Promise<Diagnostic[]>;
  clear(): Diagnostic[];
}

export class JournalFile implements Journal {
  readonly place: string;
  readonly position: Position;

  constructor(private readonly file: string) {
    this.place = file;
    this.position = { file };
  }

  get exists(): boolean {
    return existsSync(this.file);
  }

  read(): JournalEntry | undefined {
    const { file } = this;
    if (!this.exists) return undefined;
    const entry = parseJson(readText(file));
    if (isRecord(entry) && typeof entry.version === "number" && entry.version > JOURNAL_VERSION) {
      const message = `An interrupted run left a journal of version ${entry.version}, and this release reads version ${JOURNAL_VERSION}.`;
      throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", { file });
    }
    if (isRecord(entry) && [entry.before, entry.after, entry.between ?? []].every(isLines))
      return entry as unknown as JournalEntry;
    const hint = "Compare the router's running and startup configuration by hand, and then delete the file.";
    throw new NetironError("JOURNAL_DAMAGED", "An interrupted run left a journal that cannot be read.", hint, { file });
  }

  write(entry: JournalEntry): Promise<void> {
    return writeDurably(this.file, `${JSON.stringify(entry, null, 2)}\n`);
  }

  restore(entry: JournalEntry): Promise<Diagnostic[]> {
    return this.write(entry).then(
      () => [],
      (error: unknown) => [leftBehind(this.file, "journal", error)],
    );
  }

  clear(): Diagnostic[] {
    return removeOrWarn(this.file, "journal");
  }
}
