import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../schema/policy/load-policy.js";
import { diagnose, type Outcome } from "../device/transaction/outcome.js";
import { readStart, type Start } from "../device/transaction/recovery.js";
import { transact } from "../device/transaction/transaction.js";
import { findUnsaved } from "../device/transaction/unsaved.js";
import { fingerprintOf, routerMoved } from "../plan/fingerprint.js";
import { onDevice } from "../review/review-policy.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";
import type { ApplyResult } from "./api/results.js";
import { applyResult, type Progress, saves } from "./apply-result.js";
import type { Connections } from "./connections.js";
import { checkGuards } from "./guards.js";
import { factsOf } from "./plan-facts.js";
import { isPending, type PlannedRouter, planRouter } from "./planned-router.js";
import { compareWithReviewed, leftOutOf, type ReviewedPlan } from "./reviewed-plan.js";
import { rollOut, wavesOf } from "./rollout.js";
import { type Survey, survey } from "./survey.js";
import { checkUnreadable } from "./unreadable.js";

const NOT_CONFIRMED: Diagnostic = {
  severity: "error",
  code: "NOT_CONFIRMED",
  message: "The plan was not confirmed, and nothing was sent.",
  hint: "Answer yes, or pass --yes.",
};

function declaredIn({ review }: PlannedRouter): (key: string) => boolean {
  const keys = new Set(review.declared.map(({ key }) => key));
  return (key) => keys.has(key);
}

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

/** One `apply`. It plans every router, asks, and only then changes any. */
export class Application {
  /** What was said of each router's unsaved changes before the question. */
  private readonly unsaved = new Map<PlannedRouter, readonly Diagnostic[]>();
  private isStoppedByGuard = false;

  constructor(
    private readonly connections: Connections,
    private readonly options: ApplyOptions,
    private readonly call: Call,
    private readonly reviewed?: ReviewedPlan,
  ) {}

  async run(policy: Policy): Promise<Progress> {
    const { connections, options, call } = this;
    // Without a question in between, the read that the plan rests on is made under the lock.
    const locks = options.confirm === undefined;
    const read = await survey(policy, { options, connections, call, locks, check: (each) => this.check(each) });
    const leftOut = this.reviewed ? leftOutOf(this.reviewed, options) : [];
    const surveyed = { ...read, failed: [...leftOut, ...read.failed] };
    // So far `ok` is that of a plan. That routers are still to be changed is no failure.
    const planned = { ...applyResult(surveyed, options, call), ok: !call.hasErrors };
    call.emit({ type: "planned", result: planned });

    const obstacle = this.obstacleIn(surveyed);
    if (obstacle) return { ...surveyed, stoppedBy: obstacle };

    const pending = surveyed.plans.filter(isPending);
    const waves = wavesOf(pending, options);
    if (pending.length > 0 && !(await this.isConfirmed(planned))) {
      call.report([NOT_CONFIRMED]);
      return { ...surveyed, stoppedBy: "answer" };
    }

    const isJustRead = locks && read.plans.length + read.failed.length === 1;
    options.abandon?.addEventListener("abort", () => {
      for (const { device } of pending) connections.linkTo(device).abandon();
    });
    const outcomes = await rollOut(waves, options, call, (shown) => this.applyOne(shown, isJustRead));
    return { ...surveyed, outcomes };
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
    const ofReview = this.reviewed ? compareWithReviewed(planned, this.reviewed) : [];
    let unsaved: readonly Diagnostic[] = [];
    if (isPending(planned)) unsaved = await this.findUnsaved(planned);
    else this.call.report(this.connections.linkTo(planned.device).lock?.release() ?? []);
    this.unsaved.set(planned, unsaved);
    const found = [...checkUnreadable(planned, "error"), ...checkGuards(planned, this.options, "error"), ...unsaved];
    if (found.some(isError)) this.isStoppedByGuard = true;
    return [...ofReview, ...found];
  }

  private async findUnsaved(planned: PlannedRouter): Promise<Diagnostic[]> {
    const { device, start, review } = planned;
    if (!saves(planned, this.options)) return [];
    const prunes = this.options.prune === true || device.prune;
    return findUnsaved(this.connections.linkTo(device), start, {
      desired: review.desired,
      isOwned: prunes ? () => true : declaredIn(planned),
      otherWays: "With --no-save the change is made and nothing is saved.",
    });
  }

  /** Throws unless the plan comes out as it was shown. */
  private planAgain(shown: PlannedRouter, start: Start): PlannedRouter {
    // A link gives the same object for the same text.
    if (start.running === shown.start.running && start.base === shown.start.base) return { ...shown, start };
    const fresh = planRouter(shown.device, start, this.options);
    if (fresh.review.diagnostics.some(isError)) throw routerMoved("configuration");
    if (fingerprintOf(start.running) !== fingerprintOf(shown.start.running)) throw routerMoved();
    if (!isDeepStrictEqual(factsOf(fresh).commands, factsOf(shown).commands)) throw routerMoved();
    return fresh;
  }

  /** What is sent must be what was shown, however long the question or the routers before took. */
  private async readAgain(shown: PlannedRouter): Promise<PlannedRouter> {
    const link = this.connections.linkTo(shown.device);
    link.lock?.take();
    const fresh = this.planAgain(shown, await readStart(link));
    const unsaved = await this.findUnsaved(fresh);
    if (unsaved.length === 0 || isDeepStrictEqual(unsaved, this.unsaved.get(shown))) return fresh;
    this.call.report(onDevice(shown.device.name, unsaved));
    // An answer was given without knowing of them.
    if (this.options.confirm || unsaved.some(isError)) throw routerMoved("unsaved configuration");
    return fresh;
  }

  /** Never throws: an exception would cut the other routers off in the middle of their changes. */
  private async applyOne(shown: PlannedRouter, isJustRead: boolean): Promise<Outcome> {
    const link = this.connections.linkTo(shown.device);
    let outcome: Outcome;
    try {
      const planned = isJustRead ? shown : await this.readAgain(shown);
      outcome = await transact(link, planned.start, planned.review.desired, {
        signal: this.options.signal,
        save: saves(planned, this.options),
        isDeclared: declaredIn(planned),
      });
    } catch (error) {
      // `transact` throws only while nothing has been sent.
      outcome = { status: "undone", running: shown.start.running, failure: diagnose(error), warnings: [] };
    }
    const failures = outcome.status === "applied" ? [] : [outcome.failure];
    this.call.report(onDevice(shown.device.name, [...failures, ...outcome.warnings, ...link.close()]));
    return outcome;
  }
}
