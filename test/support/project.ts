import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect } from "vitest";
import { pulumiEnvironment } from "../../scripts/tools/pulumi-cli.js";
import { linkPackages } from "../../scripts/stage.js";
import { during, type Lab } from "./lab.js";
import { run, start } from "./process.js";
import { scratch, writeFiles } from "./scratch.js";

const RUN_STACK = resolve("build/scripts/run-stack.js");

/** A Pulumi project with local state, run by the real engine against the built package. */
export class Project {
  readonly env: Record<string, string | undefined>;

  constructor(
    readonly folder: string,
    env = {},
  ) {
    this.env = { ...pulumiEnvironment(scratch()), ...env };
  }

  /** `ops` has the operation of each of our resources, by name. */
  async attempt(operation: string, ...args: string[]) {
    const file = join(this.folder, "steps.json");
    rmSync(file, { force: true });
    const result = await run(process.execPath, [RUN_STACK, operation, "--steps", file, ...args], {
      cwd: this.folder,
      env: this.env,
    });
    const steps: { urn: string; op: string }[] = JSON.parse(readFileSync(file, "utf8"));
    const ours = steps.filter(({ urn }) => urn.includes("dynamic/netiron"));
    return { ...result, ops: Object.fromEntries(ours.map(({ urn, op }) => [urn.split("::").at(-1), op])) };
  }

  async succeed(operation: string, ...args: string[]) {
    const result = await this.attempt(operation, ...args);
    expect(result.code, result.output).toBe(0);
    return result;
  }

  async pulumi(...args: string[]) {
    const result = await run("pulumi", [...args, "--stack", "dev", "--non-interactive"], {
      cwd: this.folder,
      env: this.env,
    });
    expect(result.code, result.output).toBe(0);
    return result.stdout;
  }

  /** Our resources in the stack's state, by name. */
  async state() {
    const { deployment } = JSON.parse(await this.pulumi("stack", "export", "--show-secrets"));
    const ours = (deployment.resources ?? []).filter(({ type }: { type: string }) => type.includes("dynamic/netiron"));
    return Object.fromEntries(ours.map((resource: { urn: string }) => [resource.urn.split("::").at(-1), resource]));
  }
}

/** A project whose program a test rewrites between runs. `device` is the lab's router. */
export class LabProject extends Project {
  constructor(readonly lab: Lab) {
    super(scratch({ "Pulumi.yaml": "name: lab\nruntime: nodejs\n", "package.json": '{ "type": "module" }' }), lab.env);
    linkPackages(this.folder);
  }

  declare(program: string) {
    const preamble = `
      import * as pulumi from "@pulumi/pulumi";
      import * as netiron from "pulumi-netiron";
      const address = ${JSON.stringify(this.lab.device)};
      const device = new netiron.Device("pe1", address);`;
    writeFiles(this.folder, { "index.js": `${preamble}\n${program}` });
    return this;
  }

  /** Must succeed. Also tells what the router saw. */
  run(operation: string, ...args: string[]) {
    return during(this.lab.router, () => this.succeed(operation, ...args));
  }

  /** Runs `up` until the router gets the line, which it never answers. Then the engine and the provider die. */
  async killUpAt(line: RegExp) {
    const { router, env } = this.lab;
    const { child, done } = start(process.execPath, [RUN_STACK, "up"], {
      cwd: this.folder,
      env: this.env,
      detached: true,
    });
    router.fault = (typed) => {
      if (!line.test(typed)) return undefined;
      // The provider has a process group of its own, and its ID is in the name of its lock.
      const files = readdirSync(env.NETIRON_STATE_DIR, { recursive: true, encoding: "utf8" });
      const lock = basename(files.find((file) => file.endsWith(".lock"))!);
      process.kill(-child.pid!, "SIGKILL");
      process.kill(parseInt(lock), "SIGKILL");
      return "hang";
    };
    const { code, output } = await done;
    router.fault = undefined;
    expect(code, output).toBeNull();
    await this.pulumi("cancel", "--yes");
  }

  async fail(operation: string) {
    const result = await during(this.lab.router, () => this.attempt(operation));
    expect(result.code, result.output).toBe(1);
    return result;
  }
}
