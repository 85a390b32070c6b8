import { forms } from "../../../schema/command-forms.js";
import { limits } from "../../../schema/limits.js";
import type { HeaderField } from "../../../schema/specs/maps.js";
import { foldedDropPrecedence } from "../common-rules.js";
import { type Flag, type FlagKind, flagKind } from "../flag.js";
import type { Rule } from "../object-kind.js";
import { familyIn } from "../router.js";
import { placeOf, portOf, type Scope, wrongMode } from "../scope.js";
import { type Setting, settingKind } from "../setting.js";
import type { Words } from "../words.js";

export interface Level extends Setting {
  readonly level: number;
}

/** Whether the line is ours. Whether a VE takes it is not known, and other blocks have a `priority` of their own. */
function takesClass(words: Words, keyword: "priority" | "drop-precedence", scope: Scope): boolean {
  if (!words.take(keyword, 3)) return false;
  const allowed = keyword === "priority" ? (["port", "vlan"] as const) : (["port"] as const);
  if (allowed.some((kind) => kind === scope.kind)) return true;
  const isStray = scope.kind === "vlan" || (scope.kind === "global" && /^(\d|force)$/.test(words.rest));
  if (isStray) throw wrongMode(`"${keyword}"`, allowed);
  return false;
}

export const priorityForceKind = settingKind<Flag>({
  key: ({ scope }) => `priority force${placeOf(scope)}`,
  isDefault: ({ on }) => !on,
  line: () => "priority force",
  form: ({ scope }) => (scope.kind === "vlan" ? forms.vlanForce : forms.portPriority),
  read: (words, scope) =>
    takesClass(words, "priority", scope) && words.take("force") ? { scope, on: true } : undefined,
});

export const priorityKind = settingKind<Level>({
  key: ({ scope }) => `priority${placeOf(scope)}`,
  isDefault: ({ level }) => level === 0,
  line: ({ level }) => `priority ${level}`,
  form: ({ scope }) => (scope.kind === "vlan" ? forms.vlanPriority : forms.portPriority),
  read: (words, scope) =>
    takesClass(words, "priority", scope) ? { scope, level: words.within(limits.priority) } : undefined,
});

export const dropPrecedenceForceKind = settingKind<Flag>({
  key: ({ scope }) => `drop precedence force${placeOf(scope)}`,
  isDefault: ({ on }) => !on,
  line: () => "drop-precedence force",
  form: () => forms.dropPrecedence,
  read: (words, scope) =>
    takesClass(words, "drop-precedence", scope) && words.take("force") ? { scope, on: true } : undefined,
});

export const dropPrecedenceKind = settingKind<Level>({
  key: ({ scope }) => `drop precedence${placeOf(scope)}`,
  isDefault: ({ level }) => level === 0,
  line: ({ level }) => `drop-precedence ${level}`,
  form: () => forms.dropPrecedence,
  rules: [
    { code: "DROP_PRECEDENCE_FOLDED", check: ({ level }, { hardware }) => foldedDropPrecedence(level, hardware) },
  ],
  read: (words, scope) =>
    takesClass(words, "drop-precedence", scope) ? { scope, level: words.within(limits.dropPrecedence) } : undefined,
});

function fieldForce(field: HeaderField): FlagKind {
  const form = field === "exp" ? forms.expForce : forms.fieldForce;
  return flagKind({ what: `${field.toUpperCase()} force`, line: `qos ${field} force`, form, place: "port" });
}

/** Highest rank first (p.76). */
export const fieldForceKinds: ReadonlyMap<HeaderField, FlagKind> = new Map(
  (["dscp", "exp", "pcp"] as const).map((field) => [field, fieldForce(field)]),
);

const deiIsAlwaysZero: Rule<Flag> = {
  code: "NO_EFFECT",
  *check(_, { hardware }) {
    if (familyIn(hardware) !== "fixed") return;
    yield { severity: "warning", message: "On a CES or CER, the DEI bit is always 0 (p.43).", hint: "Remove it." };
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
    const message = `Port ${port} is tagged, and decode-cvlan-pcp is for untagged ports (p.112).`;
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
