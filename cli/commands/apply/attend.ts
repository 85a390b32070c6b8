import type { ApplyOptions, ApplyResult } from "../../../provider/engine.js";
import { confirm, Interruptions } from "../../output/interaction.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";
import { recap } from "./recap.js";
import { ApplyView } from "./view.js";

type Attendance = Pick<ApplyOptions, "confirm" | "signal" | "abandon" | "onEvent">;

function exitCodeOf({ devices, failed, diagnostics, stoppedBy }: ApplyResult): ExitCode {
  const statuses = new Set(devices.map(({ status }) => status));
  if (statuses.has("attention")) return exitCodes.attention;
  if (stoppedBy || statuses.has("undone") || statuses.has("skipped") || failed.length > 0) return exitCodes.failed;
  // A check that failed, or a second part that did not run.
  if (diagnostics.some(({ severity }) => severity === "error")) return exitCodes.failed;
  return devices.some(({ skipped }) => skipped) ? exitCodes.drift : exitCodes.done;
}

/** Asks, shows progress and listens for Ctrl-C while `change` runs. */
export async function attend(
  output: Output,
  { yes }: { yes: boolean | undefined },
  change: (attendance: Attendance) => Promise<ApplyResult>,
): Promise<ExitCode> {
  const view = new ApplyView(output);
  const interruptions = new Interruptions(output);
  const ask = (planned: ApplyResult): Promise<boolean> => {
    view.showUnseen(planned);
    output.say(recap(planned).join("\n"));
    const changing = planned.devices.filter(({ shown }) => shown.isPending);
    return confirm(`Apply this to ${count(changing.length, "router")}?`);
  };

  output.tellsItself("RATE_ROUNDED");
  try {
    const result = await change({
      confirm: yes ? undefined : ask,
      signal: interruptions.signal,
      abandon: interruptions.abandon,
      onEvent(event) {
        // Until then nothing is sent, so Ctrl-C may end the process at once.
        if (event.type === "rollout") interruptions.listen();
        view.showEvent(event);
      },
    });
    view.showResult(result);
    return exitCodeOf(result);
  } finally {
    interruptions.end();
  }
}
