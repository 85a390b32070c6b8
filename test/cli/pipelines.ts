import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";

export const forges = ["github", "gitlab"] as const;
export type Forge = (typeof forges)[number];

/** `manual` is the apply pipeline run by hand, and `recover` that for rollback, unlock and forget. */
export type Event = "pullRequest" | "merge" | "manual" | "recover" | "schedule";

/** What someone types for a manual run, by the names that GitHub's form has. */
export type Inputs = Record<string, string>;

export interface Step {
  script: string;
  env: Record<string, string>;
  /** Whether it runs although an earlier step has failed. */
  followsFailure: boolean;
}

/** One run of a job on a runner, as the forge's manual describes it. A matrix or `parallel` gives several. */
export interface Job {
  name: string;
  shard?: number;
  steps: Step[];
  /** Whether it starts although an earlier job has failed. */
  followsFailure: boolean;
  /** Whether later jobs take its failure for a success. */
  mayFail: boolean;
  mayPush: boolean;
  /** Patterns of files that it gets from earlier jobs, with their folders, and of those that it leaves to later ones. */
  downloads: [pattern: string, folder: string][];
  uploads: string[];
  uploadsAfterFailure: boolean;
}

export const yamlAt = (repo: string, file: string) => parse(readFileSync(join(repo, file), "utf8"));

const isAlways = (condition = "") => condition.includes("!cancelled()");

/** The expressions that the templates use. Any other fails the test. */
function evaluate(text: string, context: Record<string, unknown>): string {
  return text.replace(/\$\{\{ (\S+)(?: && '(.*?)' \|\| '')? \}\}/g, (_, name: string, ifSet?: string) => {
    expect(Object.keys(context)).toContain(name);
    return ifSet === undefined ? String(context[name]) : context[name] ? ifSet : "";
  });
}

function githubJobs(name: string, { if: condition, strategy, permissions, steps }, context: object): Job[] {
  if (strategy) expect(strategy["fail-fast"]).toBe(false);
  const shards = strategy?.matrix.shard ?? [undefined];
  const using = (action: string) => steps.filter(({ uses }) => uses?.startsWith(`actions/${action}@`));
  return shards.map((shard) => {
    const filled = (text: string) =>
      evaluate(text, { ...context, "matrix.shard": shard, "strategy.job-total": shards.length });
    const asStep = ({ run, env = {}, if: condition }): Step => {
      // It would be pasted into the script, where a user's text becomes a command.
      expect(run).not.toContain("${{");
      const variables = Object.entries<string>(env).map(([variable, text]) => [variable, filled(text)]);
      return { script: run, env: Object.fromEntries(variables), followsFailure: isAlways(condition) };
    };
    return {
      name,
      shard,
      steps: steps.filter(({ run }) => run).map(asStep),
      followsFailure: isAlways(condition),
      mayFail: false,
      mayPush: permissions?.contents === "write",
      // Each artifact is one file, and has its name.
      downloads: using("download-artifact").map(({ with: { pattern, name, path = "." } }) => [
        `${pattern ?? name}.json`,
        filled(path),
      ]),
      uploads: using("upload-artifact").map((step) => filled(step.with.path)),
      uploadsAfterFailure: using("upload-artifact").every((step) => isAlways(step.if)),
    };
  });
}

function github(repo: string, event: Event, secrets: Record<string, string>, inputs: Inputs): Job[] {
  const [file, trigger] = {
    pullRequest: ["plan", "pull_request"],
    merge: ["apply", "push"],
    manual: ["apply", "workflow_dispatch"],
    recover: ["recover", "workflow_dispatch"],
    schedule: ["drift", "schedule"],
  }[event];
  const { on, jobs } = yamlAt(repo, `.github/workflows/${file}.yml`);
  expect(typeof on === "string" ? [on] : Object.keys(on)).toContain(trigger);
  expect(Object.values(jobs).map(({ needs }) => needs)).toEqual([undefined, ...Object.keys(jobs).slice(0, -1)]);
  const declared = Object.keys(on.workflow_dispatch?.inputs ?? {});
  expect(declared).toEqual(expect.arrayContaining(Object.keys(inputs)));
  const context = {
    ...Object.fromEntries(declared.map((name) => [`inputs.${name}`, inputs[name] ?? ""])),
    ...Object.fromEntries(Object.entries(secrets).map(([name, value]) => [`secrets.${name}`, value])),
    "github.token": secrets.COMMENT_TOKEN,
    "github.event.pull_request.number": 7,
    "runner.temp": "$RUNNER_TEMP",
  };
  return Object.entries(jobs).flatMap(([name, job]) => githubJobs(name, job, context));
}

/** The jobs of a `.gitlab-ci.yml`, each with the keys of those that it extends. */
export function gitlabJobs(config) {
  const whole = (job) => Object.assign({}, ...[job.extends ?? []].flat().map((name) => whole(config[name])), job);
  return Object.entries(config)
    .filter(([name, { script }]) => script && !name.startsWith("."))
    .map(([name, job]) => ({ name, ...whole(job) }));
}

/** For rules that are comparisons joined by `&&`. */
function holds(rule: string, variables: Record<string, string>): boolean {
  const valueOf = (word: string) => (word.startsWith("$") ? variables[word.slice(1)] : JSON.parse(word));
  return rule.split(" && ").every((comparison) => {
    const [left, operator, right] = comparison.split(" ");
    return (valueOf(left) === valueOf(right)) === (operator === "==");
  });
}

function gitlab(repo: string, event: Event, secrets: Record<string, string>, inputs: Inputs): Job[] {
  const config = yamlAt(repo, ".gitlab-ci.yml");
  const typed = Object.entries(inputs).map(([name, value]) => [name.toUpperCase(), value]);
  expect(Object.keys(config.variables)).toEqual(expect.arrayContaining(typed.map(([name]) => name)));
  const defaults = Object.entries(config.variables).map(([name, each]) => [
    name,
    each.value ?? each.replace("$CI_DEFAULT_BRANCH", "main"),
  ]);
  const variables = {
    ...Object.fromEntries([...defaults, ...typed]),
    ...secrets,
    CI_PIPELINE_SOURCE: { pullRequest: "merge_request_event", merge: "push", schedule: "schedule" }[event] ?? "web",
    CI_DEFAULT_BRANCH: "main",
    ...(event === "pullRequest" ? { CI_MERGE_REQUEST_IID: "7" } : { CI_COMMIT_BRANCH: "main" }),
  };
  const jobs = gitlabJobs(config).filter(({ rules }) => rules.some((rule) => holds(rule.if, variables)));
  const inOrder = config.stages.flatMap((stage) => jobs.filter((job) => job.stage === stage));
  return inOrder.flatMap(
    ({ name, needs = [], parallel, script, after_script = [], allow_failure, artifacts, environment }, place) => {
      expect(inOrder.slice(0, place).map((job) => job.name)).toEqual(expect.arrayContaining(needs));
      return Array.from({ length: parallel ?? 1 }, (_, index) => {
        const shard = parallel && index + 1;
        const env = {
          ...variables,
          CI_NODE_TOTAL: String(parallel ?? 1),
          ...(shard && { CI_NODE_INDEX: String(shard) }),
        };
        const steps = (lines: string[], followsFailure: boolean) =>
          lines.map((script) => ({ script, env, followsFailure }));
        return {
          name,
          shard,
          steps: [...steps([...config.default.before_script, ...script], false), ...steps(after_script, true)],
          followsFailure: false,
          mayFail: allow_failure === true,
          mayPush: environment?.name === "routers-write",
          downloads: [["*", "."]],
          uploads: artifacts?.paths ?? [],
          uploadsAfterFailure: artifacts?.when === "always",
        };
      });
    },
  );
}

/** The jobs of an event, in an order that the forge allows. */
export const jobsOn = { github, gitlab };
