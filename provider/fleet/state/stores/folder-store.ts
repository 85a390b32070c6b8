import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { messageOf, NetironError, type Position } from "../../../../schema/diagnostics/diagnostics.js";
import { RouterLock } from "../../../device/transaction/lock.js";
import { type Edit, type Files, HEAD_FILE, ROUTERS_FOLDER, runFile, type Store } from "./store.js";

/** A writer holds the folder for milliseconds. */
const LONGEST_WAIT_MS = 30_000;
const LONGEST_PAUSE_MS = 50;

function unlessMissing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** A state in a folder. Reading it creates nothing. */
export class FolderStore implements Store {
  readonly name: string;

  constructor(
    private readonly folder: string,
    readonly position: Position | undefined,
  ) {
    this.name = `the folder ${folder}`;
  }

  load(): Promise<Files> {
    return this.reading(() => {
      const names = unlessMissing(() => readdirSync(join(this.folder, ROUTERS_FOLDER))) ?? [];
      const paths = names.filter((name) => name.endsWith(".json")).map((name) => `${ROUTERS_FOLDER}/${name}`);
      const texts = [...paths, HEAD_FILE].map((path) => [path, this.textOf(path)] as const);
      return new Map(texts.flatMap(([path, text]) => (text === undefined ? [] : [[path, text] as const])));
    });
  }

  readRuns(ids: readonly string[]): Promise<(string | undefined)[]> {
    return this.reading(() => ids.map((id) => this.textOf(runFile(id))));
  }

  async update(edit: (files: Files) => Edit | undefined): Promise<void> {
    const lock = await this.writing(() => this.takeFolder());
    try {
      const files = edit(await this.load())?.files ?? [];
      await this.writing(async () => {
        const { default: writeFileAtomic } = await import("write-file-atomic");
        for (const [path, text] of files) {
          const file = join(this.folder, path);
          mkdirSync(dirname(file), { recursive: true });
          if (text === undefined) rmSync(file, { force: true });
          else await writeFileAtomic(file, text);
        }
      });
    } finally {
      lock.release();
    }
  }

  close(): void {
    // Nothing is held between calls.
  }

  private textOf(path: string): string | undefined {
    return unlessMissing(() => readFileSync(join(this.folder, path), "utf8"));
  }

  private async takeFolder(): Promise<RouterLock> {
    // With the user's own mode, since a team may share the folder.
    mkdirSync(this.folder, { recursive: true });
    const lock = new RouterLock(this.folder);
    const deadline = performance.now() + LONGEST_WAIT_MS;
    for (;;) {
      try {
        lock.take();
        return lock;
      } catch (error) {
        if (!(error instanceof NetironError && error.code === "ROUTER_BUSY")) throw error;
        if (performance.now() > deadline) throw new Error("another run keeps writing to it", { cause: error });
        await setTimeout(Math.random() * LONGEST_PAUSE_MS);
      }
    }
  }

  private reading<Value>(read: () => Value): Promise<Value> {
    try {
      return Promise.resolve(read());
    } catch (error) {
      const message = `The state in ${this.name} cannot be read (${messageOf(error)}).`;
      return Promise.reject(new NetironError("STATE_UNREADABLE", message, "Check the folder.", this.position));
    }
  }

  private async writing<Value>(write: () => Promise<Value>): Promise<Value> {
    try {
      return await write();
    } catch (error) {
      const message = `The state in ${this.name} cannot be written (${messageOf(error)}).`;
      const hint = "Check the folder's permissions, and that its disk has room.";
      throw new NetironError("STATE_UNWRITABLE", message, hint, this.position);
    }
  }
}
