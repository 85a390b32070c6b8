import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { parseJson } from "../../../schema/policy/text.js";
import { isRecord } from "../../../schema/resources/declaration.js";
import type { JournalEntry } from "../../device/transaction/journal.js";
import { fileNameOf } from "../../device/transaction/run-files.js";
import type { RecordedDevice, RecordedRun } from "../api/recorded-run.js";
import { type Files, HEAD_FILE, ROUTERS_FOLDER, type Store } from "./stores/store.js";

// What the state's files hold. Every later release must read them: docs/reference/state.md.

export const STATE_VERSION = 1;

export interface Head {
  /** The number of the last run. The first has 1. */
  readonly runs: number;
  /** The policy's commit in the last apply that had one. */
  readonly commit?: string;
}

/** A `LastApplied`, as lines of configuration in our spelling. */
export interface StoredApplied {
  readonly lines: readonly string[];
  readonly defaults: readonly string[];
  readonly entries: Readonly<Record<string, string>>;
}

export interface Lock {
  readonly run: string;
  readonly since: string;
  readonly user: string;
  readonly machine: string;
  readonly process: number;
  /** The run will not come back to this router once it has saved its journal's change. */
  readonly endsWithSave: boolean;
}

export interface StoredJournal {
  readonly run: string;
  readonly entry: JournalEntry;
  /** What is ours once the change is made. */
  readonly applied: StoredApplied;
  /** The router's status in that run if the change is made, and if it is not. */
  readonly ifMade: RecordedDevice["status"];
  readonly ifNot: RecordedDevice["status"];
}

export interface RouterRecord {
  readonly name: string;
  readonly address: string;
  readonly hostname?: string;
  /** The store's scope. */
  readonly policy?: string;
  readonly lastRun: string;
  readonly applied: StoredApplied;
  readonly lock?: Lock;
  readonly journal?: StoredJournal;
}

/** One router's part in a run, with what a rollback needs. */
export interface DeviceRecord extends RecordedDevice {
  readonly address: string;
  /** The objects that changed, and the other members of their ordered lists. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** Those of them that were ours before. Missing without `state`. */
  readonly appliedBefore?: StoredApplied;
  /** How an earlier run turned out to have ended here, which it could not record. */
  readonly earlier?: { readonly run: string; readonly status: RecordedDevice["status"] };
}

export interface RunRecord extends RecordedRun {
  /** The policy's paths. Only without `state`, where the runs of all policies are in one folder. */
  readonly policy?: readonly string[];
  readonly devices: readonly DeviceRecord[];
}

// Not a JSON schema, since loading its validator would take longer than reading the state.
type Shape = (value: unknown) => boolean;
const text: Shape = (value) => typeof value === "string";
const optional =
  (shape: Shape): Shape =>
  (value) =>
    value === undefined || shape(value);
const listOf =
  (shape: Shape): Shape =>
  (value) =>
    Array.isArray(value) && value.every(shape);
const having =
  (keys: Record<string, Shape>): Shape =>
  (value) =>
    isRecord(value) && Object.entries(keys).every(([key, shape]) => shape(value[key]));

const lines = listOf(text);
const runId: Shape = (value) => typeof value === "string" && /^\d+$/.test(value);
const applied = having({ lines, defaults: lines, entries: (value) => isRecord(value) && lines(Object.values(value)) });
const change = { before: lines, after: lines, commands: lines, undo: lines };

const headShape = having({
  runs: (value) => Number.isSafeInteger(value) && Number(value) >= 0,
  commit: optional((value) => typeof value === "string" && /^[\da-f]+$/.test(value)),
});
const routerShape = having({
  ...{ name: text, address: text, hostname: optional(text), policy: optional(text), lastRun: runId, applied },
  lock: optional(having({ run: runId, since: text, user: text, machine: text, process: Number.isInteger })),
  journal: optional(
    having({
      run: runId,
      applied,
      ifMade: text,
      ifNot: text,
      entry: having({ startedAt: text, between: optional(lines), ...change }),
    }),
  ),
});
const runShape = having({
  ...{ id: runId, command: text, startedAt: text, user: text, message: optional(text), takesBack: optional(runId) },
  ...{ endedAt: optional(text), errors: optional(lines), overrides: optional(lines) },
  commit: optional(having({ id: text, author: text, subject: text })),
  devices: listOf(
    having({
      ...{ name: text, address: text, status: text, appliedBefore: optional(applied), ...change },
      objects: listOf(having({ key: text, action: text, entry: optional(text) })),
      earlier: optional(having({ run: runId, status: text })),
    }),
  ),
});

type Place = Pick<Store, "name" | "position">;

export function damaged({ name, position }: Place, problem: string): NetironError {
  const hint = "Restore the file from a backup, or from the history of the state's branch.";
  return new NetironError("STATE_DAMAGED", `The state in ${name} is damaged: ${problem}.`, hint, position);
}

function parse(store: Place, path: string, content: string, shape: Shape): unknown {
  const value = parseJson(content);
  const version = isRecord(value) ? value.version : undefined;
  if (typeof version === "number" && version > STATE_VERSION) {
    const message = `The state in ${store.name} has version ${version} in ${path}, and this release reads version ${STATE_VERSION}.`;
    throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", store.position);
  }
  if (version === STATE_VERSION && shape(value)) return value;
  throw damaged(store, `${path} cannot be read`);
}

export function readHead(store: Place, files: Files): Head {
  const content = files.get(HEAD_FILE);
  if (content !== undefined) return parse(store, HEAD_FILE, content, headShape) as Head;
  if (files.size > 0) throw damaged(store, `${HEAD_FILE} is missing`);
  return { runs: 0 };
}

export const routerFile = (name: string): string => `${ROUTERS_FOLDER}/${fileNameOf(name)}.json`;

export const readRouter = (store: Place, path: string, content: string): RouterRecord =>
  parse(store, path, content, routerShape) as RouterRecord;

export function readRouters(store: Place, files: Files): RouterRecord[] {
  return [...files].filter(([path]) => path !== HEAD_FILE).map(([path, content]) => readRouter(store, path, content));
}

export const readRun = (store: Place, path: string, content: string): RunRecord =>
  parse(store, path, content, runShape) as RunRecord;

export function asFile(record: Head | RouterRecord | RunRecord): string {
  return `${JSON.stringify({ version: STATE_VERSION, ...record }, null, 2)}\n`;
}

/** Without what only a rollback needs. */
export function publicRun({ version, policy, devices, ...run }: RunRecord & { version?: number }): RecordedRun {
  return {
    ...run,
    devices: devices.map(({ address, before, after, appliedBefore, earlier, ...device }) => device),
  };
}
