import { forms } from "../../../schema/resources/command-forms.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Flag, type FlagKind, flagKind } from "../../model/flag.js";
import type { Rule } from "../../model/rule.js";
import { familyIn } from "../../model/hardware.js";
import { portOf } from "../../model/scope.js";

function fieldForce(field: HeaderField): FlagKind {
  const form = field === "exp" ? forms.expForce : forms.fieldForce;
  return flagKind({ what: `${field.toUpperCase()} force`, line: `qos ${field} force`, form, place: "port" });
}

/** In order of precedence, highest first (p.76). */
export const fieldForceKinds: ReadonlyMap<HeaderField, FlagKind> = new Map(
  (["dscp", "exp", "pcp"] as const).map((field) => [field, fieldForce(field)]),
);

const deiIsAlwaysZero: Rule<Flag> = {
  code: "NO_EFFECT",
  *check(_, { hardware }) {
    if (familyIn(hardware) !== "fixed") return;
    yield {
      severity: "warning",
      message: "On a CES or CER, the DEI bit is always 0 (QoS guide p.43).",
      hint: "Remove it.",
    };
  },
};

export const useDeiKind = flagKind({
  what: "use of DEI",
  line: "qos use-dei",
  form: forms.useDei,
  place: "port",
  rules: [deiIsAlwaysZero],
});

const portIsTagged: Rule<Flag> = {
  code: "NO_EFFECT",
  *check({ scope }, { surroundings }) {
    const port = portOf(scope) ?? "";
    if (!surroundings?.taggedPorts.has(port)) return;
    const message = `Port ${port} is tagged, and decode-cvlan-pcp is for untagged ports (QoS guide p.112).`;
    yield { severity: "warning", message, hint: "Remove it; the router may refuse it." };
  },
};

export const cvlanPcpKind = flagKind({
  what: "decoding of the customer's PCP",
  line: "qos decode-cvlan-pcp",
  form: forms.decodeCvlanPcp,
  place: "port",
  rules: [portIsTagged],
});
