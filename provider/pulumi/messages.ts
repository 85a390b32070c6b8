import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { abridge, formatDiagnostic } from "../../schema/diagnostics/format-diagnostic.js";
import { formatCommands } from "../plan/format-plan.js";
import { interruptions } from "../plan/guards.js";
import { orderWarnings } from "../plan/order-warnings.js";
import { commandsOf, followUpsOf, type Plan } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";
import type { Inputs } from "./state.js";

/**
 * The one place under `provider` that prints. A dynamic provider has no detailed diff and no log call, but Pulumi reads
 * its standard output and shows that under Diagnostics. No caller could pass a sink in, since the caller is the shim
 * that existing stacks hold in their state.
 */
function tellPulumi(text: string): void {
  // eslint-disable-next-line no-restricted-globals -- see above
  console.log(text);
}

/** `RateLimit "acme"`, from the end of the owner's URN. */
function labelOf({ owner }: Inputs): string {
  const [types = "", ...name] = owner.split("::");
  return `${types.slice(types.lastIndexOf(":") + 1)} ${JSON.stringify(name.join("::"))}`;
}

export function print(inputs: Inputs, text: string): void {
  tellPulumi(`${inputs.deviceName}, ${labelOf(inputs)}: ${text}`);
}

export function formatFor({ deviceName }: Pick<Inputs, "deviceName">, diagnostic: Diagnostic): string {
  return formatDiagnostic({ ...diagnostic, device: deviceName });
}

export function printDiagnostics(inputs: Pick<Inputs, "deviceName">, diagnostics: readonly Diagnostic[]): void {
  // A router of a PolicySet can have thousands of notes. Warnings are all shown, since Pulumi has no other list.
  const { shown, rest } = abridge(diagnostics.filter(({ severity }) => severity === "info"));
  const listed = new Set(shown);
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity !== "info" || listed.has(diagnostic)) tellPulumi(formatFor(inputs, diagnostic));
  }
  for (const count of rest) tellPulumi(`${inputs.deviceName}: ${count}.`);
}

export function printPlan(inputs: Inputs, steps: Plan, { qos, dialect }: RunningConfig): void {
  if (steps.length === 0) return;
  const subject = labelOf(inputs);
  const commands = formatCommands(dialect.spell(commandsOf(steps))).map((line) => `    ${line}`);
  print(inputs, ["commands", ...commands].join("\n"));
  const warnings = [...interruptions(steps), ...followUpsOf(steps), ...orderWarnings(qos, steps)];
  printDiagnostics(
    inputs,
    warnings.map((warning) => ({ ...warning, subject })),
  );
}

/** The engine prints the stack of whatever is thrown, which helps only with a bug. */
export function failure(inputs: Inputs, diagnostics: readonly Diagnostic[]): Error {
  return Object.assign(new Error(diagnostics.map((diagnostic) => formatFor(inputs, diagnostic)).join("\n")), {
    stack: "",
  });
}

export async function explainingFailures<Result>(inputs: Inputs, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof NetironError ? failure(inputs, [error.diagnostic, ...error.others]) : error;
  }
}
