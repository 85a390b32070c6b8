import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

type CommonJsModule = (exports: object, require: NodeJS.Require, filename: string) => void;

/** The command as one file, with the bytecode that V8 made of it during the build. Compiling takes longer than most runs. */
export class BundledCommand {
  readonly cacheFile: string;
  readonly script: Script;
  private readonly file: string;

  constructor(folder: string) {
    this.file = join(folder, "command.cjs");
    // Under another Node, or on another kind of machine, the command only starts more slowly.
    this.cacheFile = join(folder, `command.${process.version}-${process.platform}-${process.arch}.cache`);
    this.script = new Script(readFileSync(this.file, "latin1"), {
      filename: this.file,
      cachedData: existsSync(this.cacheFile) ? readFileSync(this.cacheFile) : undefined,
    });
  }

  run(): void {
    (this.script.runInThisContext() as CommonJsModule)({}, createRequire(this.file), this.file);
  }
}
