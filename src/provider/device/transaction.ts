import { type Diagnostic, messageOf, NetironError } from "../../schema/diagnostics.js";
import { toLines } from "../features/command.js";
import type { QosConfig } from "../features/qos-config.js";
import type { Step } from "../features/step.js";
import { commandsOf, keysOf, type Plan, plan } from "../plan/plan.js";
import type { RunningConfig } from "../plan/running-config.js";
import type { Link } from "./link.js";
import { undo, unreadEchoes } from "./undo.js";
import { verify } from "./verify.js";

export type Outcome =
  /** Read back, and saved. */
  | { readonly status: "applied"; readonly running: RunningConfig; readonly warnings: readonly Diagnostic[] }
  /** The router is as it was, and nothing was saved. */
  | { readonly status: "undone"; readonly running: RunningConfig; readonly failure: Diagnostic }
  /** Neither could be reached. `remaining` is what a person has to type. */
  | { readonly status: "attention"; readonly failure: Diagnostic; readonly remaining: readonly string[] };

export interface TransactionOptions {
  /** Stops and undoes, unless the save has begun. */
  readonly signal?: AbortSignal;
  /** Objects that an earlier run may have changed without saving. With nothing to send, they are saved if need be. */
  readonly mustBeSaved?: readonly string[];
}

function diagnose(error: unknown): Diagnostic {
  return error instanceof NetironError
    ? error.diagnostic
    : { severity: "error", code: "INTERNAL", message: messageOf(error) };
}

function needsAttention(message: string, remaining: readonly string[]): Outcome {
  const hint = [
    "Check the router, and enter what is still missing of this:",
    ...remaining.map((line) => `    ${line}`),
  ].join("\n");
  return { status: "attention", remaining, failure: { severity: "error", code: "NEEDS_ATTENTION", message, hint } };
}

async function fail(link: Link, before: RunningConfig, begun: Plan, failure: Diagnostic): Promise<Outcome> {
  const result = await undo(link, before, begun);
  if (!result.isDone) {
    const remaining = ["configure terminal", ...toLines(result.remaining), "end"];
    return needsAttention(`${failure.message} Undoing the change failed too. ${result.obstacle}`, remaining);
  }
  const hint = [failure.hint, "The router is as it was before, and nothing was saved."].filter(Boolean).join(" ");
  return { status: "undone", running: result.running, failure: { ...failure, hint } };
}

async function isUnsaved(link: Link, running: RunningConfig, keys: readonly string[]): Promise<boolean> {
  if (keys.length === 0) return false;
  try {
    const startup = await (await link.session()).readConfig("show configuration");
    const unsaved = new Set(keysOf(plan(startup.qos, running.qos)));
    return keys.some((key) => unsaved.has(key));
  } catch {
    // How a router prints its startup configuration is not fully known, and a needless save is the smaller harm.
    return true;
  }
}

async function save(link: Link, applied: Outcome): Promise<Outcome> {
  const attempt = async (): Promise<void> => (await link.session()).save();
  try {
    await attempt().catch(attempt);
    return applied;
  } catch (error) {
    return needsAttention(`The change is running, but saving it failed twice: ${messageOf(error)}`, ["write memory"]);
  }
}

/**
 * Takes a router from `before` to `desired`. The router has no candidate configuration and no rollback, so: send line
 * by line, read back, compare, and only then save. On any failure, take back what was begun.
 */
export async function transact(
  link: Link,
  before: RunningConfig,
  desired: QosConfig,
  options: TransactionOptions = {},
): Promise<Outcome> {
  const steps = plan(before.qos, desired);
  if (steps.length === 0) {
    const unchanged = { status: "applied", running: before, warnings: [] } as const;
    return (await isUnsaved(link, before, options.mustBeSaved ?? [])) ? save(link, unchanged) : unchanged;
  }

  const stepOf = new Map(steps.flatMap((step) => step.commands.map((command) => [command, step] as const)));
  const begun = new Set<Step>();
  const stopIfAsked = (): void => {
    if (options.signal?.aborted) throw new NetironError("INTERRUPTED", "The change was interrupted.");
  };
  try {
    const session = await link.session();
    await session.configure(commandsOf(steps), ({ command }) => {
      stopIfAsked();
      const step = command && stepOf.get(command);
      if (step) begun.add(step);
    });
    const running = await link.read();
    const { mismatches, warnings } = verify(running, desired, keysOf(steps));
    if (mismatches.length > 0) {
      const echoes = unreadEchoes(before, running, steps).map((line) => `It prints "${line}", which cannot be read.`);
      throw new NetironError("VERIFY_FAILED", ["The change did not read back.", ...mismatches, ...echoes].join(" "));
    }
    stopIfAsked();
    return await save(link, { status: "applied", running, warnings });
  } catch (error) {
    return fail(link, before, [...begun], diagnose(error));
  }
}
