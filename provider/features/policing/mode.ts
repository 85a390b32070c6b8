import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { PolicingModeSpec } from "../../../schema/resources/policing.js";
import { groupBy } from "../../../schema/values/collections.js";
import { unsupportedForm } from "../../model/common-rules.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { ResourceType } from "../../model/feature.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Words } from "../../model/words.js";
import { type Policer, policerKind } from "./policer.js";

type PolicingMode = Pick<PolicingModeSpec, "priorityBased">;

const KEY = "switch that turns priority-based policing off";
const KEYWORDS = ["rate-limit", "internal-priority-based"];

const lineOf = ({ priorityBased }: PolicingMode): string => [...(priorityBased ? [] : ["no"]), ...KEYWORDS].join(" ");

export const isPriorityBased = (qos: QosConfig): boolean => !qos.objects.has(KEY);

/** The policers that count towards one limit. */
export function capacityPoolOf({ port, vlan, acl }: Policer): string | undefined {
  return acl !== undefined ? `ACL policers on ${port}` : vlan !== undefined ? `VLAN policers on ${port}` : undefined;
}

// Policers have these rules too, but only declared objects are checked, and the policers may be someone else's.
const rules: readonly Rule<PolicingMode>[] = [
  {
    code: "UNSUPPORTED_PLATFORM",
    check: (mode, { hardware }) =>
      mode.priorityBased ? [] : unsupportedForm(forms.priorityPolicing, lineOf(mode), hardware),
  },
  {
    code: "PRIORITY_POLICING_OFF",
    *check({ priorityBased }, { qos }) {
      const policer = priorityBased ? undefined : qos.all(policerKind).find(({ priority }) => priority);
      if (!policer) return;
      const message = `The ${policerKind.key(policer)} needs priority-based policing.`;
      yield {
        severity: "warning",
        message,
        hint: "Remove that policer first, or the router may refuse to turn priority-based policing off.",
      };
    },
  },
  {
    code: "CAPACITY_EXCEEDED",
    *check({ priorityBased }, { qos }) {
      const { max } = limits.policersOfAKind;
      const poolAndDirection = (policer: Policer): string | undefined =>
        capacityPoolOf(policer)?.replace(/^/, `${policer.direction} `);
      for (const [pool, { length }] of priorityBased ? groupBy(qos.all(policerKind), poolAndDirection) : []) {
        const message = `There are ${length} ${pool}, and with priority-based policing a port holds ${max} (QoS guide p.15).`;
        if (length > max) yield { message, hint: "Move customers to another port first." };
      }
    },
  },
];

export const policingModeKind: KindWithRules<PolicingMode> = {
  key: () => KEY,
  isDefault: ({ priorityBased }) => priorityBased,
  rules,
  commands(from = { priorityBased: true }, to = { priorityBased: true }) {
    return from.priorityBased === to.priorityBased
      ? []
      : [{ mode: ["qos-policy"], text: lineOf(to), form: forms.priorityPolicing }];
  },
};

/** A router prints this header even with nothing under it. */
export function readQosPolicy(words: Words, reader: ConfigReader): boolean {
  if (!words.take("qos-policy")) return false;
  words.end();
  reader.enter((line) => {
    const priorityBased = !line.take("no");
    if (!line.takeAll(KEYWORDS)) return false;
    line.end();
    reader.put(policingModeKind, { priorityBased });
    return true;
  });
  return true;
}

export const policingModeResource: ResourceType<PolicingModeSpec> = {
  name: "PolicingMode",
  compile: ({ priorityBased }, out) => out.add(policingModeKind, { priorityBased }),
  import: ({ qos }) => qos.all(policingModeKind).map((spec) => ({ name: "mode", spec })),
};
