import { keyOf, type Scope } from "../shell/modes.js";
import { getOrCreate, sortedEntries } from "./collections.js";

/** Settings that are stored simply as their line. Within a scope, the first words of the line are its name. */
export class Settings {
  private readonly scopes = new Map<string, Map<string, string>>();

  get(scope: Scope, name: string): string | undefined {
    return this.scopes.get(keyOf(scope))?.get(name);
  }

  set(scope: Scope, name: string, line: string | undefined): void {
    const lines = getOrCreate(this.scopes, keyOf(scope), () => new Map<string, string>());
    if (line === undefined) lines.delete(name);
    else lines.set(name, line);
  }

  drop(scope: Scope): void {
    this.scopes.delete(keyOf(scope));
  }

  /** In the order of their names, so that a value comes before its `force`. */
  print(scope: Scope, indent = " "): string[] {
    const lines = this.scopes.get(keyOf(scope));
    return lines ? sortedEntries(lines).map(([, line]) => indent + line) : [];
  }

  /** The lines of every scope. */
  all(): string[] {
    return [...this.scopes.values()].flatMap((lines) => [...lines.values()]);
  }
}
