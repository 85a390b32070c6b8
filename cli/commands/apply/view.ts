import type { Outcome } from "../../../provider/device/transaction/outcome.js";
import { unlessEmpty } from "../../../provider/model/collections.js";
import { type DevicePlan, isPending, type Survey } from "../../../provider/fleet/fleet.js";
import { count, type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { failureTexts, planAsJson, plansAsMarkdown } from "../../output/plan-views.js";

const statusTexts = {
  unchanged: "no changes",
  skipped: "not started",
  applied: "applied, read back and saved",
  undone: "failed, and is as it was",
  attention: "needs attention",
};

/** What has become of each device of an `apply`. */
export class Results {
  constructor(
    private readonly survey: Survey,
    private readonly saves: (plan: DevicePlan) => boolean,
    private readonly outcomes: ReadonlyMap<DevicePlan, Outcome> = new Map(),
  ) {}

  get exitCode(): ExitCode {
    const statuses = new Set(this.survey.plans.map((plan) => this.statusOf(plan)));
    if (statuses.has("attention")) return exitCodes.attention;
    const isWhole = !statuses.has("undone") && !statuses.has("skipped") && this.survey.failures.length === 0;
    if (!isWhole) return exitCodes.failed;
    return this.survey.plans.some(({ skipped }) => skipped.length > 0) ? exitCodes.drift : exitCodes.done;
  }

  /** For the formats that print one document at the end. A later call replaces an earlier one. */
  record(output: Output): void {
    const { plans, failures } = this.survey;
    output.json(() => ({ devices: plans.map((plan) => this.asJson(plan)), failed: failures }));
    output.markdown(() => plansAsMarkdown(plans, failures, (plan) => this.describe(plan)));
  }

  summary(): string[] {
    return [
      ...this.survey.plans.map((plan) => `${plan.device.name}: ${this.describe(plan)}`),
      ...this.survey.failures.map(({ name, status }) => `${name}: ${failureTexts[status]}`),
    ];
  }

  private asJson(plan: DevicePlan): object {
    const outcome = this.outcomes.get(plan);
    const { remaining, journal } = outcome?.status === "attention" ? outcome : {};
    const saved = outcome?.status === "applied" ? this.saves(plan) : undefined;
    return {
      ...planAsJson(plan),
      status: this.statusOf(plan),
      saved,
      remaining,
      journal,
      skipped: unlessEmpty([...plan.skipped]),
    };
  }

  private statusOf(plan: DevicePlan): keyof typeof statusTexts {
    return this.outcomes.get(plan)?.status ?? (isPending(plan) ? "skipped" : "unchanged");
  }

  private describe(plan: DevicePlan): string {
    const { length } = plan.skipped;
    return this.describeStatus(plan) + (length > 0 ? `; it still differs in ${count(length, "skipped object")}` : "");
  }

  private describeStatus(plan: DevicePlan): string {
    const status = this.statusOf(plan);
    if (status !== "applied") return statusTexts[status];
    const actions = new Set(plan.steps.flatMap(({ followUp }) => followUp?.action ?? []));
    const done = this.saves(plan) ? statusTexts.applied : "applied and read back, but not saved";
    return [done, ...[...actions].map((action) => `it still needs ${action}`)].join("; ");
  }
}
