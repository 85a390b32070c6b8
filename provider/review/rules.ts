import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import { MOST_SLOTS } from "../../schema/hardware/catalogue.js";
import { type Port, splitPort } from "../../schema/values/ports.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { rulesOf } from "../features/index.js";
import { groupBy } from "../../schema/values/collections.js";
import { onSecondary } from "../model/common-rules.js";
import { type QosObject, referencesOf } from "../model/object-kind.js";
import type { Problem, Rule } from "../model/rule.js";
import type { QosConfig } from "../model/qos-config.js";
import { familyIn, type Hardware, portGroupOf } from "../model/hardware.js";
import { type RouterState, unreadLineOf } from "../model/router.js";

function missingPort(port: Port, hardware: Hardware): Problem | undefined {
  const { slot, number } = splitPort(port);
  const group = portGroupOf(hardware, port);
  if (group && number <= group.ports) return undefined;
  if (familyIn(hardware) === "fixed") {
    // Only a warning, since the list of models is unverified.
    return {
      severity: "warning",
      message: `No CES or CER is known to have a port ${port}.`,
      hint: "Check the number.",
    };
  }
  if (group) {
    const hint = `Use ${slot}/1 to ${slot}/${group.ports}.`;
    return { message: `There is no port ${port}: slot ${slot} has ${group.ports} ports.`, hint };
  }
  if (slot > MOST_SLOTS) {
    return {
      message: `There is no port ${port}: a chassis has at most ${MOST_SLOTS} slots.`,
      hint: "Check the number.",
    };
  }
  if (!hardware.modules || hardware.modules.has(slot)) return undefined;
  const hint = `The slots in use are ${[...hardware.modules.keys()].join(", ")}.`;
  return { message: `There is no port ${port}: slot ${slot} has no module.`, hint };
}

const portIsMissing: Rule<QosObject> = {
  code: "UNKNOWN_PORT",
  check({ kind, value }, { hardware }) {
    const port = kind.port?.(value);
    const problem = port && missingPort(port, hardware);
    return problem ? [{ ...problem, field: "port" }] : [];
  },
};

const portIsLagSecondary: Rule<QosObject> = {
  code: "LAG_SECONDARY_PORT",
  concerns: (_, { hardware }) => hardware.lags.length > 0,
  check: ({ kind, value }, { hardware }) => onSecondary(kind.port?.(value), hardware),
};

/** The key without its name: `policy map` for `policy map gold`. */
const sortOf = (key: string): string => key.slice(0, key.lastIndexOf(" "));
const keysBySort = (qos: QosConfig): Map<string, string[]> => groupBy(qos.objects.keys(), sortOf);

const referenceDangles: Rule<QosObject> = {
  code: "UNDEFINED_REFERENCE",
  concerns: (object) => referencesOf(object).length > 0,
  *check(object, { qos }) {
    for (const target of new Set(referencesOf(object))) {
      if (qos.objects.has(target) || object.kind.ifUndefined === "default") continue;
      const hint =
        didYouMean(target, qos.derive(keysBySort).get(sortOf(target)) ?? []) ??
        "Declare it, or correct the name. If you use Pulumi, pass the resource instead of its name, so that it is created first.";
      const [severity, effect] = object.kind.ifUndefined
        ? (["warning", ", so it does nothing"] as const)
        : (["error", ""] as const);
      const message = `The ${object.key} refers to ${target}, which is not defined${effect}.`;
      yield { severity, message, hint, field: "reference" };
    }
  },
};

const objectIsPartlyRead: Rule<QosObject> = {
  code: "PARTLY_READ",
  concerns: (_, { surroundings }) => Boolean(surroundings?.unread.length),
  *check({ key, origin }, router) {
    const line = origin?.subject && unreadLineOf(router, key);
    if (!line) return;
    const message = `On the router, the ${key} has a line that cannot be read: "${line}".`;
    yield {
      severity: "warning",
      message,
      hint: "A plan does not cover that line, and a change that may touch it is refused. To make it readable, describe it in a dialect.",
    };
  },
};

const rulesForEveryKind = [portIsMissing, portIsLagSecondary, referenceDangles, objectIsPartlyRead];

function runRules<Value>(
  rules: readonly Rule<Value>[],
  value: Value,
  { key, origin }: QosObject,
  router: RouterState,
  found: Diagnostic[],
): void {
  for (const rule of rules) {
    if (rule.concerns?.(value, router) === false) continue;
    for (const { severity = "error", message, hint, field } of rule.check(value, router, key))
      found.push({
        severity,
        code: rule.code,
        message,
        hint,
        subject: origin?.subject,
        position: origin?.locate(field),
      });
  }
}

export function checkObject(object: QosObject, router: RouterState): Diagnostic[] {
  const found: Diagnostic[] = [];
  runRules(rulesForEveryKind, object, object, router, found);
  runRules(rulesOf(object.kind), object.value, object, router, found);
  return found;
}

/** A problem that the router has already must not block a change, so it is only a warning. */
export function checkChange(object: QosObject, before: RouterState, after: RouterState): Diagnostic[] {
  const diagnostics = checkObject(object, after);
  const running = diagnostics.some(isError) && before.qos.objects.get(object.key);
  if (!running) return diagnostics;
  const known = new Set(checkObject(running, before).map(({ message }) => message));
  return diagnostics.map((diagnostic) =>
    isError(diagnostic) && known.has(diagnostic.message) ? { ...diagnostic, severity: "warning" } : diagnostic,
  );
}
