import type { AppliedDevice, ApplyResult } from "../../../provider/engine.js";
import { firstFew } from "../../../schema/values/collections.js";
import { sizeOf } from "../../output/plan-text.js";
import { count, textTable } from "../../output/text-layout.js";
import { rankedEffects } from "../../output/worst-effect.js";

const MOST_ROWS = 20;
const MOST_CODES = 10;

function concernsOf(device: AppliedDevice): string[] {
  const { intent, unverified, skipped = [] } = device;
  return [
    intent.removals > 0 && `removes ${count(intent.removals, "object")}`,
    ...rankedEffects(device).map(({ text, isSerious }) => isSerious && text),
    unverified.length > 0 && `${count(unverified.length, "command")} of unverified spelling`,
    skipped.length > 0 && `leaves out ${count(skipped.length, "object")}`,
  ].filter((concern) => typeof concern === "string");
}

function rowsOf(changing: readonly AppliedDevice[]): string[][] {
  const rows = changing.map((device) => ({ device, concerns: concernsOf(device) }));
  // In a long list, the routers that need a look come first.
  if (rows.length > MOST_ROWS) rows.sort((left, right) => right.concerns.length - left.concerns.length);
  return rows.map(({ device, concerns }) => [device.name, [sizeOf(device), ...concerns].join("; ")]);
}

function savingText(changing: readonly AppliedDevice[]): string {
  const unsaved = changing.filter(({ intent }) => !intent.saves).map(({ name }) => name);
  if (unsaved.length === changing.length) return "Each router is read back. Nothing is saved.";
  const exceptions = unsaved.length > 0 ? ` Not saved: ${firstFew(unsaved, MOST_ROWS)}.` : "";
  return `Each router is read back, and then saved with "write memory".${exceptions}`;
}

/** What the answer is about, in a few lines, since the plan and its warnings may have scrolled away. */
export function recap({ devices, failed, diagnostics }: ApplyResult): string[] {
  const changing = devices.filter(({ shown }) => shown.isPending);
  const changes = changing.reduce((sum, { steps }) => sum + steps.length, 0);
  const rows = rowsOf(changing);
  const leftOut = firstFew(
    failed.map(({ name }) => name),
    MOST_ROWS,
  );
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  const codes = firstFew([...new Set(warnings.map(({ code }) => code))], MOST_CODES);
  return [
    `Recap: ${count(changes, "change")} on ${count(changing.length, "router")}.`,
    ...textTable(rows.slice(0, MOST_ROWS)),
    ...(rows.length > MOST_ROWS ? [`  and ${count(rows.length - MOST_ROWS, "more router")}`] : []),
    ...(failed.length > 0 ? [`Left out, since they could not be read: ${leftOut}.`] : []),
    ...(warnings.length > 0 ? [`${count(warnings.length, "warning")}: ${codes}.`] : []),
    savingText(changing),
  ];
}
