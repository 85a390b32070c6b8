import type { Position } from "../../../../schema/diagnostics/diagnostics.js";

// The files of a state. Every later release must read them: docs/reference/state.md.

export const HEAD_FILE = "state.json";
export const ROUTERS_FOLDER = "routers";
export const RUNS_FOLDER = "runs";

export const runFile = (id: string): string => `${RUNS_FOLDER}/${id}.json`;

/** The text of the head file and of each router's file, by path. Runs are not in it, since they only grow. */
export type Files = ReadonlyMap<string, string>;

export interface Edit {
  /** One line, for a store that keeps a log. */
  readonly summary: string;
  /** Undefined removes the file. A store that cannot write them all at once writes them in this order. */
  readonly files: ReadonlyMap<string, string | undefined>;
}

/** Where a state lives. It is for one caller at a time, and throws `STATE_UNREADABLE` or `STATE_UNWRITABLE`. */
export interface Store {
  /** Completes "the state in". */
  readonly name: string;
  /** The line of the policy that names it. */
  readonly position: Position | undefined;
  /** In a git repo: the folder of the policy, since all folders of a repo share its branches. */
  readonly scope?: string;
  /** As they are now. A state that was never written has none. */
  load(): Promise<Files>;
  /** Writes what `edit` makes of the newest files. If another run was faster, it asks `edit` again. */
  update(edit: (files: Files) => Edit | undefined): Promise<void>;
  /** The text of each of these runs. */
  readRuns(ids: readonly string[]): Promise<(string | undefined)[]>;
  close(): void;
}

export function withEdit(files: Files, edit: Edit): Files {
  const edited = new Map(files);
  for (const [path, text] of edit.files) {
    if (text === undefined) edited.delete(path);
    else if (!path.startsWith(`${RUNS_FOLDER}/`)) edited.set(path, text);
  }
  return edited;
}
