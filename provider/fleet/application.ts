import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../schema/policy/load-policy.js";
import { unlessEmpty } from "../../schema/values/collections.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";
import type { ApplyResult } from "./api/results.js";
import { applyResult, type Progress } from "./apply-result.js";
import { Changes } from "./changes.js";
import type { Connections } from "./connections.js";
import { checkGuards } from "./guards.js";
import { overridesIn } from "./overrides.js";
import { isPending, type PlannedRouter, type Planner } from "./planned-router.js";
import { policyPlanner } from "./policy-planner.js";
import { compareWithReviewed, leftOutOf, type ReviewedPlan } from "./reviewed-plan.js";
import { namesOf, orderOf, rollOut, type Wave, wavesOf } from "./rollout.js";
import { checkServices } from "./services/fleet-guards.js";
import { openRecorder } from "./state/open-recorder.js";
import { type Survey, survey, type SurveyRequest } from "./survey.js";
import { checkUnreadable } from "./unreadable.js";
import { NOTHING_UNSAVED, type Unsaved, unsavedBeside } from "./unsaved-changes.js";

const NOT_CONFIRMED: Diagnostic = {
  severity: "error",
  code: "NOT_CONFIRMED",
  message: "The plan was not confirmed, and nothing was sent.",
  hint: "Answer yes, or pass --yes.",
};

const STOPPED_HALF_WAY: Diagnostic = {
  severity: "error",
  code: "INTERRUPTED",
  message: "The run was stopped before the removals that wait for a customer's move.",
  hint: "Run again to finish it.",
};

/** Undefined if the signal aborts first. */
async function unlessAborted<Value>(work: Value | Promise<Value>, signal?: AbortSignal): Promise<Value | undefined> {
  if (!signal) return work;
  let stop = (): void => undefined;
  const aborted = new Promise<undefined>((resolve) => (stop = () => resolve(undefined)));
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
  try {
    return await Promise.race([aborted, work]);
  } finally {
    signal.removeEventListener("abort", stop);
  }
}

/** What a run is to do, if not simply to apply its policy. */
export interface Assignment {
  readonly reviewed?: ReviewedPlan;
  readonly rollback?: Pick<SurveyRequest, "awaitsCustomer"> & {
    readonly planner: Planner;
    readonly takesBack?: string;
  };
}

/** One `apply` or `rollback`. It plans every router, asks, and only then changes any. */
export class Application {
  /** What was said of each router's unsaved changes before the question. */
  private readonly unsaved = new Map<PlannedRouter, Unsaved>();
  private readonly planner: Planner;
  private isStoppedByGuard = false;

  constructor(
    private readonly connections: Connections,
    private readonly options: ApplyOptions,
    private readonly call: Call,
    private readonly assignment: Assignment = {},
  ) {
    this.planner = assignment.rollback?.planner ?? policyPlanner(options);
  }

  async run(policy: Policy): Promise<Progress> {
    const { connections, options, call, planner } = this;
    const { reviewed, rollback } = this.assignment;
    // Without a question in between, the read that the plan rests on is made under the lock.
    const locks = options.confirm === undefined;
    const check = (each: PlannedRouter): Promise<Diagnostic[]> => this.check(each);
    const read = await survey(policy, {
      options,
      connections,
      call,
      locks,
      needsLocks: true,
      planner,
      check,
      awaitsCustomer: rollback?.awaitsCustomer,
    });
    const surveyed = { ...read, failed: [...(reviewed ? leftOutOf(reviewed, options) : []), ...read.failed] };
    const pending = surveyed.plans.filter(isPending);
    const order = orderOf(pending, options);
    const ofServices = rollback ? [] : checkServices(policy, { ...read, memory: connections.memory }, options, "error");
    const ofFleet = [...ofServices, ...order.diagnostics];
    call.report(ofFleet);
    if (read.isRefused === true || ofFleet.some(isError)) this.isStoppedByGuard = true;
    // So far `ok` is that of a plan. That routers are still to be changed is no failure.
    const planned = { ...applyResult(surveyed, options, call), ok: !call.hasErrors };
    call.emit({ type: "planned", result: planned });

    const obstacle = this.obstacleIn(surveyed);
    if (obstacle) return { ...surveyed, stoppedBy: obstacle };

    const waves = wavesOf(order, options);
    if (pending.length > 0 && !(await this.isConfirmed(planned))) {
      call.report([NOT_CONFIRMED]);
      return { ...surveyed, stoppedBy: "answer" };
    }
    // Locking it in the state takes a push, and so may take long.
    const isJustRead = locks && !connections.memory && read.plans.length + read.failed.length === 1;
    return { ...surveyed, ...(await this.carryOut(policy, surveyed, waves, isJustRead)) };
  }

  private async carryOut(
    policy: Policy,
    { plans }: Survey,
    waves: readonly Wave[],
    isJustRead: boolean,
  ): Promise<Pick<Progress, "endings" | "run">> {
    const { connections, options, call, planner, unsaved } = this;
    const { rollback } = this.assignment;
    const turns = waves.flatMap((wave) => wave.turns);
    const inParts = new Set(turns.filter(({ part }) => part).map(({ whole }) => whole));
    const recorder = await openRecorder(policy, plans, connections, {
      purpose: {
        command: rollback ? "rollback" : "apply",
        message: options.message,
        takesBack: rollback?.takesBack,
        overrides: unlessEmpty(overridesIn(options)),
      },
      concurrency: options.concurrency ?? 1,
      mayReturnTo: (whole) => options.check !== undefined || options.onFailure === "rollback" || inParts.has(whole),
    });
    const changes = new Changes(waves, { connections, options, call, planner, recorder, unsaved, isJustRead });
    options.abandon?.addEventListener("abort", () => {
      for (const { whole } of turns) connections.linkTo(whole.device).abandon();
    });

    if (turns.length > 0) call.emit({ type: "rollout", devices: namesOf(turns) });
    call.beginChanges();
    try {
      await recorder?.begin();
      const { hasFailed } = await rollOut(waves, options, call, (turn) => changes.take(turn));
      if (hasFailed && options.onFailure === "rollback" && !options.signal?.aborted) await changes.rollBack();
      if (!call.hasErrors && [...changes.endings.values()].some(({ left }) => left)) call.report([STOPPED_HALF_WAY]);
    } finally {
      const errors = call.result.diagnostics.filter(isError).map(({ code }) => code);
      call.report((await recorder?.end([...new Set(errors)])) ?? []);
    }
    return { endings: changes.endings, run: connections.memory && recorder?.id };
  }

  private async isConfirmed(planned: ApplyResult): Promise<boolean> {
    const { confirm, signal } = this.options;
    if (!confirm) return true;
    // An abort counts as a no, since a question that nobody answers would keep the connections open.
    const answer: unknown = await unlessAborted(confirm(planned), signal);
    // The text "no" from a program without types must not count as a yes.
    return answer === true;
  }

  private obstacleIn({ plans, failed }: Survey): ApplyResult["stoppedBy"] {
    if (!this.call.hasErrors) return undefined;
    const isOnlyUnreachable = !this.isStoppedByGuard && failed.every(({ status }) => status === "unreachable");
    if (plans.length === 0 || !isOnlyUnreachable) return "errors";
    return this.options.skipUnreachable ? undefined : "unreachable";
  }

  private async check(planned: PlannedRouter): Promise<Diagnostic[]> {
    const { reviewed } = this.assignment;
    const link = this.connections.linkTo(planned.device);
    const ofReview = reviewed ? compareWithReviewed(planned, reviewed) : [];
    let unsaved = NOTHING_UNSAVED;
    if (isPending(planned)) unsaved = await unsavedBeside(planned, link, this.options);
    else this.call.report(link.lock?.release() ?? []);
    this.unsaved.set(planned, unsaved);
    const found = [
      ...checkUnreadable(planned, "error"),
      ...checkGuards(planned, this.options, "error"),
      ...unsaved.diagnostics,
    ];
    if (found.some(isError)) this.isStoppedByGuard = true;
    return [...ofReview, ...found];
  }
}
