import { accessSync, constants, readFileSync, statSync } from "node:fs";
import writeFileAtomic from "write-file-atomic";
import { type Diagnostic, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { gapsBetween } from "../../../schema/policy/alignment.js";
import type { DraftFile, PolicyDraft } from "../../../schema/policy/policy-draft.js";
import type { PulledEdit } from "../api/pull.js";

interface ChangedFile {
  readonly file: string;
  readonly before: DraftFile;
  readonly after: DraftFile;
}

function changedFiles(start: PolicyDraft, end: PolicyDraft): ChangedFile[] {
  return start.files.flatMap((before, index) => {
    const after = end.files[index] ?? before;
    return after.bytes.equals(before.bytes) ? [] : { file: before.yaml.file, before, after };
  });
}

export function editsBetween(start: PolicyDraft, end: PolicyDraft): PulledEdit[] {
  return changedFiles(start, end).flatMap(({ file, before, after }) => {
    const [old = [], lines = []] = [before, after].map(({ yaml }) => yaml.source.text.split("\n"));
    return gapsBetween(old, lines).map(({ from, fromEnd, to, toEnd }) => ({
      file,
      line: to + 1,
      removed: old.slice(from, fromEnd),
      added: lines.slice(to, toEnd),
    }));
  });
}

function checkWritable({ file, before }: ChangedFile): void {
  if (!statSync(file).isFile()) throw new Error("it is not a regular file");
  // The new file is renamed over the old one, which would not heed a write protection.
  accessSync(file, constants.W_OK);
  if (readFileSync(file).equals(before.bytes)) return;
  throw new NetironError(
    "FILE_CHANGED",
    "The file has changed since it was read, so nothing is written.",
    "Pull again.",
    { file },
  );
}

/** Checks every file before it writes any. Each is replaced in one step, behind its symlink and with its mode. */
export function save(start: PolicyDraft, end: PolicyDraft): { written: string[]; failure?: Diagnostic } {
  const changed = changedFiles(start, end);
  const written: string[] = [];
  let file = "";
  try {
    for (const each of changed) {
      ({ file } = each);
      checkWritable(each);
    }
    for (const each of changed) {
      ({ file } = each);
      writeFileAtomic.sync(file, each.after.bytes);
      written.push(file);
    }
    return { written };
  } catch (error) {
    const hint = "Make it writable and pull again, or make the edits that --dry-run shows.";
    const unwritable = new NetironError("FILE_UNWRITABLE", `Cannot write it (${messageOf(error)}).`, hint, { file });
    return { written, failure: (error instanceof NetironError ? error : unwritable).diagnostic };
  }
}
