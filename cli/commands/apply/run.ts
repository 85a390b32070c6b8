import { isDeepStrictEqual } from "node:util";
import { readStart, type Start } from "../../../provider/device/transaction/recovery.js";
import { diagnose, type Outcome } from "../../../provider/device/transaction/outcome.js";
import { transact } from "../../../provider/device/transaction/transaction.js";
import { findUnsaved } from "../../../provider/device/transaction/unsaved.js";
import { fingerprintOf, routerMoved } from "../../../provider/plan/fingerprint.js";
import { onDevice } from "../../../provider/review/review-policy.js";
import { type Diagnostic, isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy, type Policy } from "../../../schema/policy/load-policy.js";
import { Results } from "./view.js";
import {
  type DevicePlan,
  type Fleet,
  type FleetOptions,
  isPending,
  planDevice,
  type Survey,
  withFleet,
} from "../../../provider/fleet/fleet.js";
import { checkGuards, type GuardOptions } from "../../../provider/fleet/guards.js";
import { confirm, interruptibly } from "./interaction.js";
import { count, type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { planAsText } from "../../output/plan-views.js";
import { rollOut, type RolloutOptions, wavesOf } from "../../../provider/fleet/rollout.js";
import type { SavedPlan } from "../../../provider/fleet/saved-plan.js";
import { checkUnreadable } from "../../../provider/fleet/unreadable.js";

export interface ApplyOptions extends FleetOptions, GuardOptions, RolloutOptions {
  readonly plan?: string;
  readonly yes?: boolean;
  readonly save: boolean;
  readonly skipUnreachable?: boolean;
}

function declaredIn({ review }: DevicePlan): (key: string) => boolean {
  let keys: ReadonlySet<string> | undefined;
  return (key) => (keys ??= new Set(review.declared.map((object) => object.key))).has(key);
}

/** One `apply`: it plans every device before it changes any. */
class Application {
  /** What each plan has said of its router's unsaved changes. */
  private readonly unsaved = new Map<DevicePlan, readonly Diagnostic[]>();
  private isStoppedByGuard = false;

  constructor(
    private readonly fleet: Fleet,
    private readonly options: ApplyOptions,
    private readonly output: Output,
  ) {}

  async run(policy: Policy, saved?: SavedPlan): Promise<ExitCode> {
    const { options, output } = this;
    const survey = await this.fleet.survey(policy, {
      // Without a question in between, the read that the plan rests on is made under the lock.
      beforeReading: (link) => options.yes && link.lock?.take(),
      check: (plan) => this.check(plan, saved),
    });
    const planned = new Results(survey, this.saves);
    planned.record(output);
    const text = (): string[] => survey.plans.flatMap((plan) => planAsText(plan, false));
    output.text(text);
    if (!this.mayGoOn(survey)) {
      if (survey.plans.length + survey.failures.length > 1) output.text(planned.summary());
      return exitCodes.failed;
    }

    const pending = survey.plans.filter(isPending);
    const waves = wavesOf(pending, options);
    if (pending.length > 0 && !options.yes) {
      if (!output.printsText) output.progress(text().join("\n"));
      if (output.format === "json")
        for (const { message } of [...this.unsaved.values()].flat()) output.progress(message);
      await confirm(`Apply this to ${count(pending.length, "router")}?`);
    }
    const isFresh = options.yes === true && survey.plans.length + survey.failures.length === 1;
    const outcomes = await interruptibly(output, (signal, abandon) => {
      abandon.addEventListener("abort", () => pending.forEach(({ device }) => this.fleet.linkTo(device).abandon()));
      return rollOut(waves, options, { output, signal }, (plan) => this.applyOne(plan, isFresh, signal));
    });

    const results = new Results(survey, this.saves, outcomes);
    results.record(output);
    if (pending.length > 0 || results.exitCode !== exitCodes.done) output.text(results.summary());
    return results.exitCode;
  }

  private readonly saves = ({ device }: DevicePlan): boolean => this.options.save && device.settings.save !== false;

  private mayGoOn({ plans, failures }: Survey): boolean {
    if (!this.output.hasErrors) return true;
    if (this.isStoppedByGuard || plans.length === 0 || failures.some(({ status }) => status !== "unreachable"))
      return false;
    if (!this.options.skipUnreachable)
      this.output.progress("Nothing was sent. To change the other routers all the same, pass --skip-unreachable.");
    return this.options.skipUnreachable === true;
  }

  private async check(plan: DevicePlan, saved: SavedPlan | undefined): Promise<Diagnostic[]> {
    const ofFile = saved?.check(plan) ?? [];
    if (!isPending(plan)) this.output.report(this.fleet.linkTo(plan.device).lock?.release() ?? []);
    const unsaved = isPending(plan) ? await this.findUnsaved(plan) : [];
    this.unsaved.set(plan, unsaved);
    const found = [...checkUnreadable(plan, "error"), ...checkGuards(plan, this.options, "error"), ...unsaved];
    if (found.some(isError)) this.isStoppedByGuard = true;
    return [...ofFile, ...found];
  }

  private async findUnsaved(plan: DevicePlan): Promise<Diagnostic[]> {
    const { device, start, review } = plan;
    if (!this.saves(plan)) return [];
    return findUnsaved(this.fleet.linkTo(device), start, {
      desired: review.desired,
      isOwned: this.options.prune === true || device.prune ? () => true : declaredIn(plan),
      otherWays: "With --no-save the change is made and nothing is saved.",
    });
  }

  /** Throws unless the plan comes out as it was shown. */
  private replanned(shown: DevicePlan, start: Start): DevicePlan {
    // A link gives the same object for the same text.
    if (start.running === shown.start.running && start.base === shown.start.base) return { ...shown, start };
    const fresh = planDevice(shown.device, start, this.options);
    const essence = ({ start, facts }: DevicePlan): unknown => [fingerprintOf(start.running), facts.commands];
    if (fresh.review.diagnostics.some(isError)) throw routerMoved("configuration");
    if (!isDeepStrictEqual(essence(fresh), essence(shown))) throw routerMoved();
    return fresh;
  }

  /** What is sent must be what was shown, however long the question or the routers before took. */
  private async refreshed(shown: DevicePlan): Promise<DevicePlan> {
    const link = this.fleet.linkTo(shown.device);
    link.lock?.take();
    const fresh = this.replanned(shown, await readStart(link));
    const unsaved = await this.findUnsaved(fresh);
    if (unsaved.length === 0 || isDeepStrictEqual(unsaved, this.unsaved.get(shown))) return fresh;
    this.output.report(onDevice(shown.device.name, unsaved));
    // The answer was given without knowing of them.
    if (!this.options.yes || unsaved.some(isError)) throw routerMoved("unsaved configuration");
    return fresh;
  }

  private async applyOne(shown: DevicePlan, isFresh: boolean, signal: AbortSignal): Promise<Outcome> {
    const link = this.fleet.linkTo(shown.device);
    const attempt = async (): Promise<Outcome> => {
      const plan = isFresh ? shown : await this.refreshed(shown);
      return transact(link, plan.start, plan.review.desired, {
        signal,
        save: this.saves(shown),
        isDeclared: declaredIn(plan),
      });
    };
    // Nothing was sent, or `transact` would have had an outcome. A throw here would cut the other routers off mid-change.
    const outcome = await attempt().catch((error: unknown): Outcome => ({
      status: "undone",
      running: shown.start.running,
      failure: diagnose(error),
      warnings: [],
    }));
    const failures = outcome.status === "applied" ? [] : [outcome.failure];
    this.output.report(onDevice(shown.device.name, [...failures, ...outcome.warnings, ...link.close()]));
    return outcome;
  }
}

export async function apply(path: string | undefined, options: ApplyOptions, output: Output): Promise<ExitCode> {
  const saved =
    options.plan === undefined
      ? undefined
      : new (await import("../../../provider/fleet/saved-plan.js")).SavedPlan(options.plan, path);
  const policy = saved?.policy ?? (path === undefined ? undefined : loadPolicy([path]));
  if (!policy)
    throw new NetironError("NOT_A_POLICY", "There is nothing to apply.", "Pass a policy, or --plan and a plan file.");
  // A plan file says for itself whether it prunes, and what it skips.
  const effective = saved
    ? { ...options, prune: false, skipUnreadable: saved.skipsUnreadable || options.skipUnreadable }
    : options;
  return withFleet(effective, output, (fleet) => new Application(fleet, effective, output).run(policy, saved));
}
