import { createHash } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";

// What one run leaves for the next on the same machine: journals and locks.

export function stateFolder({ NETIRON_STATE_DIR, XDG_STATE_HOME } = process.env): string {
  return resolve(NETIRON_STATE_DIR || join(XDG_STATE_HOME || join(homedir(), ".local", "state"), "pulumi-netiron"));
}

/** Recognisable, safe in a file name, and different for each address. */
export function fileNameOf(address: string): string {
  const hash = createHash("sha256").update(address).digest("hex").slice(0, 12);
  return `${address.replace(/[^\w.-]+/g, "_").slice(-60)}-${hash}`;
}

function unwritable(file: string, error: unknown): NetironError {
  const hint = "Set NETIRON_STATE_DIR to a folder that can be written.";
  return new NetironError("FILE_UNWRITABLE", `Cannot write it (${messageOf(error)}).`, hint, { file });
}

function makeFolderOf(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
}

export function writing<Result>(file: string, write: () => Result): Result {
  try {
    makeFolderOf(file);
    return write();
  } catch (error) {
    throw unwritable(file, error);
  }
}

/** Warns and does not throw: once a router has been changed, trouble with a file must not alter the outcome. */
export function leftBehind(file: string, what: string, error: unknown): Diagnostic {
  return {
    severity: "warning",
    code: "FILE_UNWRITABLE",
    message: `The ${what} stays as it is (${messageOf(error)}).`,
    hint: "That does no harm, but the next change needs a NETIRON_STATE_DIR that can be written.",
    position: { file },
  };
}

export function removeOrWarn(file: string, what: string): Diagnostic[] {
  try {
    rmSync(file, { force: true });
    return [];
  } catch (error) {
    return [leftBehind(file, what, error)];
  }
}

/** Resolves once the whole file is on the disk. It does not block, so other routers' dialogues go on meanwhile. */
export async function writeDurably(file: string, text: string): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  try {
    makeFolderOf(file);
    await writeFileAtomic(file, text, { mode: 0o600 });
  } catch (error) {
    throw unwritable(file, error);
  }
}
