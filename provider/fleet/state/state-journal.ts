import type { Diagnostic, Position } from "../../../schema/diagnostics/diagnostics.js";
import type { Journal, JournalEntry } from "../../device/transaction/journal.js";
import type { Store } from "./stores/store.js";

/** A router's journal in the state. Only `write` reaches the store. The rest gets there with the run's outcome. */
export class StateJournal implements Journal {
  readonly place: string;
  readonly position: Position | undefined;
  /** Set by the run that holds the router's lock. */
  publish: ((entry: JournalEntry) => Promise<void>) | undefined;
  /** The journal on this machine, which a run without the state may have left. */
  local: Journal | undefined;

  constructor(
    store: Store,
    public entry: JournalEntry | undefined,
  ) {
    this.place = `the state in ${store.name}`;
    this.position = store.position;
  }

  get exists(): boolean {
    return this.entry !== undefined || this.local?.exists === true;
  }

  read(): JournalEntry | undefined {
    return this.entry ?? this.local?.read();
  }

  async write(entry: JournalEntry): Promise<void> {
    if (!this.publish) throw new Error("A journal is written only under the router's lock.");
    await this.publish(entry);
    this.entry = entry;
  }

  restore(entry: JournalEntry): Promise<Diagnostic[]> {
    this.entry = entry;
    return Promise.resolve([]);
  }

  clear(): Diagnostic[] {
    this.entry = undefined;
    return this.local?.clear() ?? [];
  }
}
