import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import { pulumiEnvironment } from "../../scripts/pulumi-cli.js";
import { linkPackages } from "../../scripts/stage.js";
import { during, type Lab } from "./lab.js";
import { run } from "./process.js";
import { scratch, writeFiles } from "./scratch.js";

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
    const result = await run(
      process.execPath,
      [resolve("build/scripts/run-stack.js"), operation, "--steps", file, ...args],
      { cwd: this.folder, env: this.env },
    );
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

  async fail(operation: string) {
    const result = await during(this.lab.router, () => this.attempt(operation));
    expect(result.code, result.output).toBe(1);
    return result;
  }
}
