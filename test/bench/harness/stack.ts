import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ensurePulumi, pulumiEnvironment } from "../../../scripts/tools/pulumi-cli.js";
import { linkPackages } from "../../../scripts/stage.js";
import type { Bench } from "./bench.js";
import { compiled, type Finished, node, timed } from "./process.js";

export type Operation = "preview" | "up";

export interface StackRun extends Finished {
  /** What the engine did, or would do, with each dynamic resource. */
  readonly steps: readonly string[];
}

const STATE = "state";

/** Runs programs on the real engine, each in a copy of one empty stack with local state. */
export class Stack {
  private constructor(
    private readonly bench: Bench,
    private readonly template: string,
  ) {}

  static async create(bench: Bench): Promise<Stack> {
    await ensurePulumi();
    const cwd = bench.folder({
      "Pulumi.yaml": "name: bench\nruntime: nodejs\n",
      "package.json": '{ "type": "module" }',
      [`${STATE}/.keep`]: "",
    });
    await timed("pulumi", ["stack", "init", "dev"], { cwd, env: pulumiEnvironment(join(cwd, STATE)) });
    return new Stack(bench, cwd);
  }

  /** `files` has the program as `index.js`. */
  async run(operation: Operation, files: Record<string, string>, env = {}): Promise<StackRun> {
    const cwd = this.bench.folder(files);
    cpSync(this.template, cwd, { recursive: true });
    linkPackages(cwd);
    const args = [compiled("../../scripts/run-stack.js"), operation, "--parallel", "256", "--steps", "steps.json"];
    const finished = await node(args, { cwd, env: { ...pulumiEnvironment(join(cwd, STATE)), ...env } });
    const steps = JSON.parse(readFileSync(join(cwd, "steps.json"), "utf8")) as { urn: string; op: string }[];
    return { ...finished, steps: steps.filter(({ urn }) => urn.includes("pulumi-nodejs:dynamic")).map(({ op }) => op) };
  }

  checkCreates({ steps }: StackRun, count: number): void {
    this.bench.checkLines("the engine has a create for each resource", steps, Array<string>(count).fill("create"));
  }
}
