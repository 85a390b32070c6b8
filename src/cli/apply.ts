import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";
import { type Outcome, transact } from "../provider/device/transaction.js";
import { toLines } from "../provider/features/command.js";
import { commandsOf } from "../provider/plan/plan.js";
import { onDevice } from "../provider/plan/review-policy.js";
import { NetironError } from "../schema/diagnostics.js";
import { type DevicePlan, type Fleet, type FleetOptions, planDevice, withFleet } from "./fleet.js";
import { count, type ExitCode, exitCodes, type Output } from "./output.js";
import { planAsJson, planAsText } from "./plan.js";

export interface ApplyOptions extends FleetOptions {
  readonly yes?: boolean;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const statusTexts = {
  unchanged: "no changes",
  skipped: "not started",
  applied: "applied, read back and saved",
  undone: "failed, and is as it was",
  attention: "needs attention",
};

function statusOf({ steps }: DevicePlan, outcome: Outcome | undefined): keyof typeof statusTexts {
  return outcome?.status ?? (steps.length > 0 ? "skipped" : "unchanged");
}

function resultAsText(plan: DevicePlan, outcome: Outcome | undefined): string {
  const status = statusOf(plan, outcome);
  const actions = new Set(plan.steps.flatMap(({ followUp }) => (status === "applied" && followUp?.action) || []));
  return `${plan.device.name}: ${statusTexts[status]}${[...actions].map((action) => `; it still needs ${action}`).join("")}`;
}

function resultAsJson(plan: DevicePlan, outcome: Outcome | undefined): Record<string, unknown> {
  const remaining = outcome?.status === "attention" ? outcome.remaining : undefined;
  return { ...planAsJson(plan), status: statusOf(plan, outcome), remaining };
}

async function confirm(question: string): Promise<void> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    reader.question(`${question} [y/N] `, resolve);
    reader.on("close", () => resolve("")).on("SIGINT", () => resolve(""));
  });
  reader.close();
  if (/^y(es)?$/i.test(answer.trim())) return;
  throw new NetironError(
    "NOT_CONFIRMED",
    "The plan was not confirmed, and nothing was sent.",
    "Answer yes, or pass --yes.",
  );
}

/** Ctrl-C in the middle of a change would leave half of it, so it asks for the undo. A second one ends the process. */
async function interruptibly<Result>(output: Output, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => {
    output.progress("Stopping. A change that is not being saved yet is undone.");
    controller.abort();
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

/** What is sent must be what was shown, however long the question or the routers before took. */
async function refreshed(fleet: Fleet, shown: DevicePlan, options: ApplyOptions): Promise<DevicePlan> {
  const fresh = planDevice(shown.device, await fleet.linkTo(shown.device).read(), options);
  if (isDeepStrictEqual(toLines(commandsOf(fresh.steps)), toLines(commandsOf(shown.steps)))) return fresh;
  throw new NetironError(
    "ROUTER_MOVED",
    "The router's QoS has changed since the plan was made.",
    "Nothing was sent to it. Run again.",
  );
}

async function applyOne(
  fleet: Fleet,
  shown: DevicePlan,
  isStale: boolean,
  options: ApplyOptions,
  signal: AbortSignal,
): Promise<Outcome> {
  try {
    const { device, running, review } = isStale ? await refreshed(fleet, shown, options) : shown;
    return await transact(fleet.linkTo(device), running, review.desired, { signal });
  } catch (error) {
    if (error instanceof NetironError) return { status: "undone", running: shown.running, failure: error.diagnostic };
    throw error;
  }
}

/** Plans every device before it changes any, takes them one by one, and stops at the first failure. */
export function apply(path: string, options: ApplyOptions, output: Output): Promise<ExitCode> {
  return withFleet(options, output, async (fleet) => {
    const plans = await fleet.plan(path);
    output.json({ devices: plans.map((plan) => resultAsJson(plan, undefined)) });
    if (output.hasErrors) return exitCodes.failed;
    const text = plans.flatMap((plan) => planAsText(plan, false));
    output.text(text);
    const pending = plans.filter(({ steps }) => steps.length > 0);
    if (pending.length > 0 && !options.yes) {
      if (output.format === "json") output.progress(text.join("\n"));
      await confirm(`Apply this to ${count(pending.length, "router")}?`);
    }

    const outcomes = new Map<DevicePlan, Outcome>();
    await interruptibly(output, async (signal) => {
      for (const plan of pending) {
        output.progress(`${plan.device.name}: applying ${count(plan.steps.length, "change")}`);
        const outcome = await applyOne(fleet, plan, !options.yes || outcomes.size > 0, options, signal);
        outcomes.set(plan, outcome);
        output.report(onDevice(plan.device.name, outcome.status === "applied" ? outcome.warnings : [outcome.failure]));
        if (outcome.status !== "applied") return;
      }
    });

    output.text(pending.map((plan) => resultAsText(plan, outcomes.get(plan))));
    output.json({ devices: plans.map((plan) => resultAsJson(plan, outcomes.get(plan))) });
    const statuses = [...outcomes.values()].map(({ status }) => status);
    if (statuses.includes("attention")) return exitCodes.attention;
    return statuses.includes("undone") ? exitCodes.failed : exitCodes.done;
  });
}
