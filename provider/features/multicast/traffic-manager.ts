import { forms } from "../../../schema/resources/command-forms.js";
import { trafficManagerSize } from "../../../schema/hardware/catalogue.js";
import { collapsePorts, type Port, splitPort } from "../../../schema/values/ports.js";
import { BPS_PER_KBPS, formatRate } from "../../../schema/values/units.js";
import { type Command, portMode } from "../../model/command.js";
import { zeroRate } from "../../model/common-rules.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import { type Hardware, lagWithSecondary, lineCardOf, portGroupOf } from "../../model/hardware.js";

export const aspects = {
  guaranteed: "guaranteed multicast shaper",
  bestEffort: "best-effort multicast shaper",
  flowControl: "multicast flow control",
} as const;

export type TmValue =
  | { readonly aspect: "guaranteed" | "bestEffort"; readonly kbps: number }
  | { readonly aspect: "flowControl"; readonly on: boolean };

/** Typed on one port, it acts on all of that traffic manager's, and the router copies the line to them (p.133). */
export type TmSetting = TmValue & {
  /** Every port of the traffic manager. */
  readonly members: readonly Port[];
  /** Those of them that a declaration or a configuration has it on. The line is typed on the first. */
  readonly ports: readonly Port[];
};

/** Where the grouping is not known, the port stands alone. */
export function trafficManagerOf(port: Port, hardware: Hardware): Port[] {
  const card = lineCardOf(hardware, port);
  const size = (card && trafficManagerSize(card)?.ports) ?? 1;
  const { slot, number } = splitPort(port);
  const first = number - ((number - 1) % size);
  return Array.from({ length: size }, (_, offset) => `${slot}/${first + offset}`);
}

/** A LAG's secondary is covered by its traffic manager, but cannot be entered. Alone, it stays, to be refused. */
export function enterable(ports: readonly Port[], hardware: Hardware): readonly Port[] {
  const others = ports.filter((port) => !lagWithSecondary(hardware, port));
  return others.length > 0 ? others : ports;
}

/** Undefined for flow control that is off. */
export function lineOf(value: TmValue | undefined): string | undefined {
  if (value?.aspect === "flowControl") return value.on ? "qos multicast flow-control" : undefined;
  return (
    value && `qos multicast shaper ${value.aspect === "guaranteed" ? "guaranteed" : "best-effort"} rate ${value.kbps}`
  );
}

function commandFor(setting: TmSetting | undefined, prefix: "" | "no "): Command[] {
  const line = lineOf(setting);
  const form = setting?.aspect === "flowControl" ? forms.flowControl : forms.multicastShaper;
  return line ? [{ mode: portMode(setting?.ports[0]), text: prefix + line, form }] : [];
}

const actsOnSiblings: Rule<TmSetting> = {
  code: "SHARED_TRAFFIC_MANAGER",
  *check(setting, { hardware }) {
    const { aspect, members, ports } = setting;
    const others = members.filter((port) => !ports.includes(port) && !lagWithSecondary(hardware, port));
    if (!lineOf(setting) || others.length === 0) return;
    const card = lineCardOf(hardware, members[0] ?? "");
    const verb = card && trafficManagerSize(card)?.evidence === "unverified" ? "is thought to act" : "acts";
    const message = `The ${aspects[aspect]} ${verb} on ${collapsePorts(others).join(", ")} too, since one traffic manager serves them all (QoS guide p.133).`;
    yield {
      severity: "warning",
      message,
      hint: "List all of these ports in one entry: a traffic manager has one setting for them all.",
      field: "port",
    };
  },
};

const rateIsZero: Rule<TmSetting> = {
  code: "ZERO_POLICER",
  check: (setting) => zeroRate(setting.aspect === "flowControl" ? undefined : setting.kbps),
};

const rateIsAboveLineRate: Rule<TmSetting> = {
  code: "RATE_ABOVE_PORT_SPEED",
  *check(setting, { hardware }) {
    const totalBps = (portGroupOf(hardware, setting.members[0] ?? "")?.speedBps ?? Infinity) * setting.members.length;
    if (setting.aspect === "flowControl" || setting.kbps * BPS_PER_KBPS <= totalBps) return;
    const message = `The ${aspects[setting.aspect]} is faster than its ports, which carry ${formatRate(totalBps)} together.`;
    yield { severity: "warning", message, hint: "Check the unit." };
  },
};

export const tmSettingKind: KindWithRules<TmSetting> = {
  key: ({ aspect, members }) => `${aspects[aspect]} on ${collapsePorts(members).join()}`,
  port: ({ ports }) => ports[0],
  isDefault: (setting) => lineOf(setting) === undefined,
  rules: [actsOnSiblings, rateIsZero, rateIsAboveLineRate],
  commands(from, to) {
    if (lineOf(from) === lineOf(to)) return [];
    return lineOf(to) ? commandFor(to, "") : commandFor(from, "no ");
  },
};
