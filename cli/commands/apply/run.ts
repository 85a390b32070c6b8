import { apply, type ApplyOptions, type ApplyResult, loadPlan, type SavedPlan } from "../../../provider/engine.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { confirm, Interruptions } from "../../output/interaction.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";
import { recap } from "./recap.js";
import { ApplyView } from "./view.js";

export type ApplyFlags = FlagsFor<ApplyOptions> & { readonly plan?: string; readonly yes?: boolean };

async function sourceOf(
  path: string | undefined,
  file: string | undefined,
  output: Output,
): Promise<SavedPlan | string> {
  if (file !== undefined)
    return loadPlan(file, { policy: path === undefined ? undefined : [path], onEvent: output.onEvent });
  if (path !== undefined) return path;
  throw new NetironError("NOT_A_POLICY", "There is nothing to apply.", "Pass a policy, or --plan and a plan file.");
}

function exitCodeOf({ devices, failed, stoppedBy }: ApplyResult): ExitCode {
  const statuses = new Set(devices.map(({ status }) => status));
  if (statuses.has("attention")) return exitCodes.attention;
  if (stoppedBy || statuses.has("undone") || statuses.has("skipped") || failed.length > 0) return exitCodes.failed;
  return devices.some(({ skipped }) => skipped) ? exitCodes.drift : exitCodes.done;
}

export async function runApply(path: string | undefined, flags: ApplyFlags, output: Output): Promise<ExitCode> {
  const { plan: file, yes, ...options } = selectionFrom(flags);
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
    const result = await apply(await sourceOf(path, file, output), {
      ...options,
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
