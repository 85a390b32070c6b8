import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Row } from "./rows.js";

export interface Settings {
  readonly tiny: boolean;
  readonly withPeers: boolean;
  /** Overrides each case's own number. */
  readonly samples?: number;
}

/** One row of the targets. */
export type Case = (bench: Bench) => Promise<Row[]>;

export class WrongResult extends Error {}

/** What a case works with: the settings, a scratch folder, and the record of what it has checked. */
export class Bench {
  readonly checked = new Set<string>();

  constructor(
    readonly settings: Settings,
    private readonly scratch: string,
  ) {}

  size<Size>(sizes: { full: Size; tiny: Size }): Size {
    return this.settings.tiny ? sizes.tiny : sizes.full;
  }

  samples(usual: number): number {
    return this.settings.samples ?? (this.settings.tiny ? 1 : usual);
  }

  /** A new folder with these files. */
  folder(files: Readonly<Record<string, string>> = {}): string {
    return this.write(mkdtempSync(join(this.scratch, "work-")), files);
  }

  /** Adds files to a folder, and returns it. */
  write(folder: string, files: Readonly<Record<string, string>>): string {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return folder;
  }

  /** `claim` is a sentence about a result. */
  check(claim: string, holds: boolean, seen = ""): void {
    if (!holds) throw new WrongResult(`It is not so that ${claim}. ${seen}`.trim());
    this.checked.add(claim);
  }

  checkLines(claim: string, actual: readonly string[], wanted: readonly string[]): void {
    const at = (actual.length > wanted.length ? actual : wanted).findIndex((_, at) => actual[at] !== wanted[at]);
    this.check(claim, at === -1, `Line ${at + 1} is "${actual[at] ?? ""}", not "${wanted[at] ?? ""}".`);
  }
}
