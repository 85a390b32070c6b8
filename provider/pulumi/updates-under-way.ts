import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Start } from "../device/transaction/recovery.js";
import { stateFolder } from "../device/transaction/run-files.js";
import type { Routers } from "./routers.js";
import {
  declarationsOf,
  type Inputs,
  type Outputs,
  type RouterAddress,
  STATE_FORMAT,
  type StoredDeclaration,
  storedDeclarations,
  userInputs,
} from "./state.js";
import { isOnRouter } from "./replacement.js";

/** These files only add to what the journal gives, so trouble with one must not stop a run. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const fileNameOf = (state: Inputs): string =>
  `${createHash("sha256")
    .update(JSON.stringify(userInputs(state)))
    .digest("hex")}.json`;

/**
 * The engine stores an update only once it has ended, and the journal does not say whose its objects are. So an update
 * leaves its new declarations in a file that is named after the old state. If its run is killed, the resource still
 * owns what it has put on the router.
 */
export class UpdatesUnderWay {
  private readonly folder = join(stateFolder(), "updates");
  private readonly leftByEarlierRuns = new Set(attempt(() => readdirSync(this.folder)));

  constructor(private readonly routers: Routers) {}

  /**
   * The state, with what a killed update of it has made as `unfinished`. Only what is on the router as it was declared
   * counts: the journal takes back what is half made, and anything else is someone's later work. The first to
   * name a router settles how it is reached and read, so a caller that has the new settings passes them as `address`.
   */
  async recall(state: Outputs, address: RouterAddress = state): Promise<Outputs> {
    if (this.leftByEarlierRuns.size === 0 || !this.leftByEarlierRuns.has(fileNameOf(state))) return state;
    const noted = attempt(() => JSON.parse(readFileSync(join(this.folder, fileNameOf(state)), "utf8")) as Inputs);
    const read = async (): Promise<Start> => this.routers.of(address).queue.start();
    // The old address may be dead, and whoever needs the router reports that.
    const start = await read().catch(() => undefined);
    if (!noted || !start) return state;
    const isMade = declarationsOf(noted).map((declaration) => isOnRouter(declaration, start.base));
    const made = storedDeclarations(noted).filter((_, index) => isMade[index]);
    return made.length > 0 ? { ...state, unfinished: [...(state.unfinished ?? []), ...made] } : state;
  }

  async during(stored: Outputs, news: Inputs, update: (olds: Outputs) => Promise<Outputs>): Promise<Outputs> {
    const olds = await this.recall(stored);
    const earlier = olds.unfinished?.slice(stored.unfinished?.length ?? 0) ?? [];
    this.note(stored, [...earlier, ...storedDeclarations(news)]);
    try {
      const outputs = await update(olds);
      this.forget(stored);
      return outputs;
    } catch (error) {
      // This update is undone, or goes into the state as unfinished. What an earlier one has left is still there.
      if (earlier.length > 0) this.note(stored, earlier);
      else this.forget(stored);
      throw error;
    }
  }

  forget(state: Outputs): void {
    attempt(() => rmSync(join(this.folder, fileNameOf(state)), { force: true }));
  }

  private note(state: Outputs, declarations: readonly StoredDeclaration[]): void {
    attempt(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const text = JSON.stringify({ format: STATE_FORMAT, declarations });
      writeFileSync(join(this.folder, fileNameOf(state)), text, { mode: 0o600 });
    });
  }
}
