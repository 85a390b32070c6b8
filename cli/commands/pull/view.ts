import type { PulledDevice, PulledEdit, PullOptions, PullResult } from "../../../provider/engine.js";
import { firstFew } from "../../../schema/values/collections.js";
import { count, indented } from "../../output/text-layout.js";

const MOST_NAMED = 5;

function diffOf({ file, line, removed, added }: PulledEdit): string[] {
  return [`${file}:${line}`, ...removed.map((text) => `- ${text}`), ...added.map((text) => `+ ${text}`), ""];
}

function deviceLines({ name, pulled, left, pending, unmanaged }: PulledDevice, { dryRun }: PullOptions): string[] {
  const groups = [
    [dryRun ? "To pull" : "Pulled", pulled],
    ["Not pulled", left.flatMap(({ objects }) => (objects.length > 0 ? objects : "anything"))],
    ["Changed in the policy, and still to be applied", pending],
    ["Not in the policy (--unmanaged takes it in)", unmanaged],
  ] as const;
  const lines = groups.flatMap(([title, keys]) => (keys.length > 0 ? `${title}: ${firstFew(keys, MOST_NAMED)}` : []));
  return lines.length > 0 ? [`${name}:`, ...indented(lines), ""] : [];
}

function conclusion({ ok, devices, edits, written }: PullResult, { dryRun }: PullOptions): string[] {
  const files = new Set(edits.map(({ file }) => file));
  if (written.length > 0) return [`Wrote ${written.join(", ")}.`];
  if (dryRun && files.size > 0) return [`This would change ${count(files.size, "file")}. Nothing was written.`];
  return ok && devices.every(({ left }) => left.length === 0) ? ["Nothing to pull."] : ["Nothing was written."];
}

export function pullText(result: PullResult, options: Pick<PullOptions, "dryRun">): string[] {
  return [
    ...result.edits.flatMap(diffOf),
    ...result.devices.flatMap((device) => deviceLines(device, options)),
    ...conclusion(result, options),
  ];
}
