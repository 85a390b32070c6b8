// Routers behind SSH, a bare repo, and jobs that share nothing else. Tests judge by the routers and by git.
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { stringify } from "yaml";
import type { ApplyResult } from "../../provider/engine.js";
import type { SimulatedRouter } from "../../simulator/router.js";
import { baseConfig, type Lab, startLab } from "../support/lab.js";
import { CLI, run, start } from "../support/process.js";
import { scratch } from "../support/scratch.js";

export const STATE_BRANCH = "netiron-state";
/** With a space, which a command in a hint has to survive. */
export const POLICY = "edge routers.yaml";

/** What an MLX makes of a rate. */
export const policed = (megabits: number) => Math.floor((megabits * 1e6) / 8144) * 8144;

export const policer = (match: { port: string; vlan?: number; acl?: number }, megabits: number) => ({
  ...match,
  direction: "input",
  rate: `${megabits}Mbps`,
  burst: "1MB",
});

export const customersAt = (megabits: number) => ({
  rateLimits: {
    acme: policer({ port: "1/1", vlan: 100 }, megabits),
    globex: policer({ port: "1/1", vlan: 200 }, megabits),
  },
});

export const ratesIn = (text: string) =>
  [...text.matchAll(/^ ?rate-limit input vlan-id \d+ (\d+)/gm)].map(([, rate]) => +rate!);

const textsOf = (router: SimulatedRouter) => ({
  running: router.runningConfig(),
  startup: router.startupConfig(),
});

const gitEnvironment = (home: string) => ({ HOME: home, XDG_CONFIG_HOME: home, GIT_CONFIG_NOSYSTEM: "1" });

export async function git(cwd: string, ...args: string[]) {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.net"];
  const { code, stdout, output } = await run("git", [...identity, ...args], { cwd, env: gitEnvironment(cwd) });
  expect(code, output).toBe(0);
  return stdout;
}

export interface Report extends Pick<ApplyResult, "run" | "devices" | "diagnostics"> {
  /** Null if it was killed. */
  readonly code: number | null;
  /** What a failed test should show. */
  readonly output: string;
  readonly errors: readonly string[];
}

/** A CI job on a new machine: its own clone, an empty home, and no state folder. */
export class Job {
  readonly clone = scratch();
  private readonly env;

  constructor(login: Lab["env"]) {
    const [home, bin] = [scratch(), scratch()];
    symlinkSync(CLI, join(bin, "netiron"));
    this.env = {
      ...login,
      ...gitEnvironment(home),
      PATH: [bin, process.env.PATH].join(delimiter),
      TMPDIR: scratch(),
      NETIRON_KNOWN_HOSTS: join(home, "known_hosts"),
      NETIRON_STATE_DIR: join(home, "state"),
    };
  }

  get policy() {
    return readFileSync(join(this.clone, POLICY), "utf8");
  }

  start(verb: string, ...flags: string[]) {
    const args = [CLI, verb, POLICY, ...flags, "--format", "json"];
    const { child, done } = start(process.execPath, args, { cwd: this.clone, env: this.env, input: "" });
    const report = done.then(({ code, stdout, stderr }): Report => {
      const json = { devices: [], diagnostics: [], ...(code === null ? {} : JSON.parse(stdout || "{}")) } as Report;
      const told = json.diagnostics.filter(({ severity }) => severity !== "info");
      const errors = told.filter(({ severity }) => severity === "error").map((error) => error.code);
      const output = [`netiron ${verb} ${flags.join(" ")}: exit ${code}`, ...told.map((each) => JSON.stringify(each))];
      return { ...json, code, output: [...output, stderr].join("\n"), errors: [...new Set(errors)] };
    });
    return { child, report };
  }

  shell(command: string) {
    return run("sh", ["-c", command], { cwd: this.clone, env: this.env });
  }
}

export class Network {
  readonly routers: readonly SimulatedRouter[];
  readonly names: readonly string[];
  readonly bareRepo = scratch();
  /** A link to the bare repo. Without it the remote is down, and a test can still look inside. */
  readonly url = join(scratch(), "origin.git");
  private readonly desk = scratch();

  private constructor(
    private readonly labs: readonly Lab[],
    private readonly hasState: boolean,
  ) {
    this.routers = labs.map(({ router }) => router);
    this.names = labs.map((_, index) => `pe${index + 1}`);
  }

  static async start(count: number, { config = baseConfig, hasState = true } = {}) {
    const labs = await Promise.all(
      Array.from({ length: count }, (_, index) =>
        startLab({ config: config.replace("hostname pe1", `hostname pe${index + 1}`) }),
      ),
    );
    const network = new Network(labs, hasState);
    await git(network.bareRepo, "init", "--bare", "--initial-branch=main");
    await git(network.desk, "init", "--initial-branch=main");
    network.setRemote("up");
    return network;
  }

  get texts() {
    return this.routers.map(textsOf);
  }

  setRemote(status: "up" | "down") {
    rmSync(this.url, { force: true });
    if (status === "up") symlinkSync(this.bareRepo, this.url);
  }

  /** Brings a policy with these sections for each device to the main branch. */
  async merge(sectionsOf: (index: number) => object) {
    const devices = this.labs.map(({ device }, index) => [this.names[index], { ...device, ...sectionsOf(index) }]);
    const state = this.hasState ? { git: "origin", branch: STATE_BRANCH } : undefined;
    const policy = { version: 1, state, devices: Object.fromEntries(devices) };
    writeFileSync(join(this.desk, POLICY), stringify(policy, { aliasDuplicateObjects: false }));
    await git(this.desk, "add", POLICY);
    await git(this.desk, "commit", "--allow-empty", "--message", "Change the policy");
    await git(this.desk, "push", this.bareRepo, "main");
  }

  async newJob() {
    const job = new Job(this.labs[0]!.env);
    await git(job.clone, "clone", "--template=", "--no-local", "--single-branch", this.url, ".");
    return job;
  }

  /** Runs the command in a new job. */
  async attempt(verb: string, ...flags: string[]) {
    return (await this.newJob()).start(verb, ...flags).report;
  }

  async succeed(verb: string, ...flags: string[]) {
    const report = await this.attempt(verb, ...flags);
    expect(report.code, report.output).toBe(0);
    return report;
  }

  /** Types the command that the error names, word for word. */
  async breakLock({ diagnostics, output }: Report) {
    const hint = diagnostics.find(({ code }) => code === "ROUTER_BUSY")?.hint;
    const command = /"(netiron [^"]+)"/.exec(hint ?? "")?.[1];
    expect(command, output).toBeDefined();
    const unlocked = await (await this.newJob()).shell(command!);
    expect(unlocked.code, unlocked.output).toBe(0);
  }

  /** Runs `attempt` again after breaking the lock, if a run that has ended still holds one. */
  async pastLock(attempt: () => Promise<Report>) {
    const first = await attempt();
    if (!first.errors.includes("ROUTER_BUSY")) return first;
    await this.breakLock(first);
    return attempt();
  }

  /** Runs the command in a new job, and ends it with SIGKILL once a router gets a fatal line, which it may still run. */
  async killAt(isFatal: (line: string) => boolean, runsLine: boolean, verb: string, ...flags: string[]) {
    const { child, report } = (await this.newJob()).start(verb, ...flags);
    const fault = (line: string) => {
      if (child.killed) return "hang";
      if (!isFatal(line)) return undefined;
      child.kill("SIGKILL");
      return runsLine ? undefined : "hang";
    };
    for (const router of this.routers) router.fault = fault;
    try {
      return await report;
    } finally {
      for (const router of this.routers) router.fault = undefined;
    }
  }
}
