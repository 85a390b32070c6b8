import type { AppliedDevice, ApplyResult, EngineEvent } from "../../../provider/engine.js";
import type { Output } from "../../output/output.js";
import { plansAsMarkdown } from "../../output/plan-markdown.js";
import { failureText, plansAsText } from "../../output/plan-text.js";
import { takingBackText } from "../../output/run-text.js";
import { count } from "../../output/text-layout.js";

const statusTexts: Record<AppliedDevice["status"], string> = {
  unchanged: "no changes",
  skipped: "not started",
  applied: "applied, read back and saved",
  undone: "failed, and is as it was",
  attention: "needs attention",
};

function describeStatus({ status, saved, steps, rolledBack }: AppliedDevice): string {
  if (rolledBack) return "rolled back, and is as it was";
  if (status !== "applied") return statusTexts[status];
  const actions = new Set(steps.flatMap(({ takesEffectAfter }) => takesEffectAfter ?? []));
  const done = saved ? statusTexts.applied : "applied and read back, but not saved";
  return [done, ...[...actions].map((action) => `it still needs ${action}`)].join("; ");
}

function describe(device: AppliedDevice): string {
  const { skipped } = device;
  return describeStatus(device) + (skipped ? `; it still differs in ${count(skipped.length, "skipped object")}` : "");
}

/** Whether the status of each device would tell anything that was not printed already. */
function needsSummary({ devices, failed, stoppedBy }: ApplyResult): boolean {
  if (stoppedBy) return stoppedBy !== "answer" && devices.length + failed.length > 1;
  return failed.length > 0 || devices.some(({ status, skipped }) => status !== "unchanged" || skipped);
}

export class ApplyView {
  private routersToChange = 0;

  constructor(private readonly output: Output) {}

  showEvent(event: EngineEvent): void {
    const { output } = this;
    switch (event.type) {
      case "planned":
        this.record(event.result);
        return output.text(() => this.planText(event.result));
      case "rollout":
        this.routersToChange = event.devices.length;
        return;
      case "wave": {
        const title = event.number === 0 ? "Canary" : `Wave ${event.number} of ${event.total}`;
        if (this.routersToChange > 1) output.progress(`${title}: ${count(event.devices.length, "router")}`);
        return;
      }
      case "applying": {
        const place = event.total > 1 ? `[${event.number}/${event.total}] ` : "";
        return output.progress(`${place}${event.device}: applying ${count(event.changes, "change")}`);
      }
      case "check":
        return output.progress(`Checking ${count(event.devices.length, "router")}`);
      case "checkOutput":
        return output.say(`  check: ${event.line}`);
      case "rollback":
        return output.say(`Rolling back ${count(event.devices.length, "router")}`);
      case "takingBack":
        return output.say(takingBackText(event.run));
      case "pause":
        return output.progress(`Waiting ${event.seconds} s. Ctrl-C leaves the other routers as they are.`);
      default:
        return output.onEvent(event);
    }
  }

  /** Nobody is asked without seeing the plan, and whose unsaved work the save would keep, whatever the format. */
  showUnseen(planned: ApplyResult): void {
    const { output } = this;
    if (!output.printsText) output.say(this.planText(planned).join("\n"));
    if (output.format !== "json" && output.verbosity !== "quiet") return;
    for (const { code, message } of planned.diagnostics) if (code === "UNSAVED_CHANGES") output.say(message);
  }

  showResult(result: ApplyResult): void {
    const { devices, failed, diagnostics, stoppedBy, run } = result;
    this.record(result);
    if (stoppedBy === "unreachable")
      this.output.say("Nothing was sent. To change the other routers all the same, pass --skip-unreachable.");
    if (needsSummary(result))
      this.output.text([
        ...devices.map((device) => `${device.name}: ${describe(device)}`),
        ...failed.map((each) => `${each.name}: ${failureText(each)}`),
      ]);
    const isRecorded = !diagnostics.some(({ code }) => code === "NOT_RECORDED");
    if (run !== undefined && isRecorded) this.output.text([`Recorded as run ${run}.`]);
  }

  private planText({ devices }: ApplyResult): string[] {
    return plansAsText(devices, { verbosity: this.output.verbosity, showsUndo: false });
  }

  /** For the formats that print one document at the end. A later call replaces an earlier one. */
  private record({ run, devices, failed }: ApplyResult): void {
    this.output.json({ run, devices, failed });
    this.output.markdown(() => plansAsMarkdown(devices, failed, this.output.verbosity, describe));
  }
}
