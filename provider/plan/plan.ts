import type { Diagnostic } from "../../schema/diagnostics/diagnostics.js";
import { Dialect } from "../config/dialect/dialect.js";
import { groupBy } from "../../schema/values/collections.js";
import { type Command, toLines, toOutline } from "../model/command.js";
import { stepsByFeature } from "../features/index.js";
import { policedUntilQueued } from "../features/services/index.js";
import type { QosObject } from "../model/object-kind.js";
import { QosConfig } from "../model/qos-config.js";
import type { Step } from "../model/step.js";
import { inPortOrder } from "./port-order.js";

export type Plan = readonly Step[];

export function plan(running: QosConfig, desired: QosConfig): Plan {
  return policedUntilQueued(inPortOrder([...stepsByFeature(running, desired).values()]), running, desired);
}

/** The same steps, one feature after the other. Stored fingerprints rest on its order from an empty router. */
export function planByFeature(running: QosConfig, desired: QosConfig): Plan {
  return [...stepsByFeature(running, desired).values()].flat();
}

export function commandsOf(steps: Plan): Command[] {
  return steps.flatMap(({ commands }) => commands);
}

export function undoOf(steps: Plan): Command[] {
  return steps.toReversed().flatMap(({ undo }) => undo);
}

/** The undo as a person would type it in configuration mode. */
export function undoLines(steps: Plan, dialect: Dialect): string[] {
  return toLines(dialect.spell(undoOf(steps)));
}

export function keysOf(steps: Plan): string[] {
  return [...new Set(steps.flatMap(({ keys }) => keys))];
}

export function impactsOf(steps: Plan): string[] {
  return steps.flatMap(({ impact }) => impact ?? []);
}

/** One warning for each thing that a person has to do before the plan takes effect. */
export function followUpsOf(steps: Plan): Diagnostic[] {
  return [...groupBy(steps, ({ followUp }) => followUp)].map(([{ code, action }, waiting]) => ({
    severity: "warning",
    code,
    message: `This takes effect only after ${action}: ${waiting.map(({ summary }) => summary).join("; ")}.`,
    hint: "netiron does not do that. Do it yourself once the change is saved.",
  }));
}

export function isUnverified(command: Command | undefined): boolean {
  return command?.form.evidence === "unverified";
}

/** The commands whose spelling rests on no source. */
export function unverifiedLines(commands: readonly Command[]): string[] {
  return [...new Set(commands.filter(isUnverified).flatMap(({ text }) => text ?? []))];
}

/** A configuration as lines, in an order in which it can be typed. */
export function renderConfig(config: QosConfig, dialect = Dialect.plain): string[] {
  return toOutline(dialect.spell(commandsOf(planByFeature(QosConfig.empty, config))));
}

/** One object on one line, for messages. */
export function describeObject(object: QosObject | undefined): string {
  const lines = object ? toLines(object.kind.commands(undefined, object.value)).filter((line) => line !== "exit") : [];
  return lines.length > 0 ? `"${lines.join("; ")}"` : "nothing";
}
