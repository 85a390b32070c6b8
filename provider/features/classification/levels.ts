import { type CommandForm, forms } from "../../../schema/resources/command-forms.js";
import { type Limit, limits } from "../../../schema/resources/limits.js";
import { foldedDropPrecedence } from "../../model/common-rules.js";
import type { Flag } from "../../model/flag.js";
import type { Rule } from "../../model/rule.js";
import type { QosConfig } from "../../model/qos-config.js";
import { type Place, placeOf, type Scope, wrongMode } from "../../model/scope.js";
import { type Setting, type SettingKind, settingKind } from "../../model/setting.js";
import type { Words } from "../../model/words.js";

export interface Level extends Setting {
  readonly level: number;
}

/** A priority or a drop precedence, and the line that forces it. */
export interface ForcibleLevel {
  readonly levelKind: SettingKind<Level>;
  readonly forceKind: SettingKind<Flag>;
  held(qos: QosConfig, scope: Scope): [level: number | undefined, force: true | undefined];
}

interface LevelLines {
  readonly keyword: string;
  readonly limit: Limit;
  readonly places: readonly Place[];
  readonly form: (scope: Scope, isForce: boolean) => CommandForm;
  readonly rules?: readonly Rule<Level>[];
}

function forcibleLevel({ keyword, limit, places, form, rules }: LevelLines): ForcibleLevel {
  const levelKey = (scope: Scope): string => `${limit.what}${placeOf(scope)}`;
  const forceKey = (scope: Scope): string => `${limit.what} force${placeOf(scope)}`;
  // Whether a VE takes the line is not known, and other blocks have a `priority` of their own.
  const isOurs = (words: Words, scope: Scope): boolean => {
    if (!words.take(keyword, 3)) return false;
    if (places.some((kind) => kind === scope.kind)) return true;
    if (scope.kind === "vlan" || (scope.kind === "global" && /^(\d|force)$/.test(words.rest)))
      throw wrongMode(`"${keyword}"`, places);
    return false;
  };
  const levelKind = settingKind<Level>({
    key: ({ scope }) => levelKey(scope),
    isDefault: ({ level }) => level === 0,
    rules,
    line: ({ level }) => `${keyword} ${level}`,
    form: ({ scope }) => form(scope, false),
    read: (words, scope) => (isOurs(words, scope) ? { scope, level: words.within(limit) } : undefined),
  });
  const forceKind = settingKind<Flag>({
    key: ({ scope }) => forceKey(scope),
    isDefault: ({ on }) => !on,
    // A force depends on its level: without that, it would force 0.
    references: ({ scope, on }) => (on ? [levelKey(scope)] : []),
    ifUndefined: "default",
    line: () => `${keyword} force`,
    form: ({ scope }) => form(scope, true),
    read: (words, scope) => (isOurs(words, scope) && words.take("force", 1) ? { scope, on: true } : undefined),
  });
  return {
    levelKind,
    forceKind,
    held: (qos, scope) => [qos.get(levelKind, levelKey(scope))?.level, qos.objects.has(forceKey(scope)) || undefined],
  };
}

export const priorities = forcibleLevel({
  keyword: "priority",
  limit: limits.priority,
  places: ["port", "vlan"],
  form: ({ kind }, isForce) => (kind !== "vlan" ? forms.portPriority : isForce ? forms.vlanForce : forms.vlanPriority),
});

export const dropPrecedences = forcibleLevel({
  keyword: "drop-precedence",
  limit: limits.dropPrecedence,
  places: ["port"],
  form: () => forms.dropPrecedence,
  rules: [
    { code: "DROP_PRECEDENCE_FOLDED", check: ({ level }, { hardware }) => foldedDropPrecedence(level, hardware) },
  ],
});
