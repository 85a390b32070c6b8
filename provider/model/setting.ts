import type { CommandForm } from "../../schema/resources/command-forms.js";
import type { FieldPath } from "../../schema/diagnostics/diagnostics.js";
import type { Command } from "./command.js";
import { missingScope, unsupportedForm } from "./common-rules.js";
import type { Compilation } from "./compilation.js";
import type { ConfigReader } from "./config-reader.js";
import type { ObjectKind } from "./object-kind.js";
import { lagWithSecondary } from "./hardware.js";
import type { KindWithRules, Rule } from "./rule.js";
import { modeOf, onPort, portOf, type Scope } from "./scope.js";
import type { Words } from "./words.js";

export interface Setting {
  readonly scope: Scope;
}

/** An object that is one line, and that a new line replaces. */
export interface SettingLine<Value extends Setting> extends Omit<ObjectKind<Value>, "commands"> {
  /** Undefined for a line that is not its own. Left out where a line of the router's can hold several objects. */
  read?(words: Words, scope: Scope, reader: ConfigReader): Value | undefined;
  line(value: Value): string;
  form(value: Value): CommandForm;
  /** What takes the line back, where that is not `no` and the line. */
  removal?(value: Value): Omit<Command, "mode">;
  readonly rules?: readonly Rule<Value>[];
}

export interface SettingKind<Value extends Setting = Setting> extends KindWithRules<Value> {
  read(words: Words, scope: Scope, reader: ConfigReader): Value | undefined;
}

export function settingKind<Value extends Setting>(setting: SettingLine<Value>): SettingKind<Value> {
  const shown = (value: Value | undefined): Value | undefined =>
    value && !setting.isDefault?.(value) ? value : undefined;
  const add = (value: Value): Command => ({
    mode: modeOf(value.scope),
    text: setting.line(value),
    form: setting.form(value),
  });
  const remove = (value: Value): Command => ({
    ...add(value),
    ...(setting.removal?.(value) ?? { text: `no ${setting.line(value)}` }),
  });
  const rules: Rule<Value>[] = [
    {
      code: "UNSUPPORTED_PLATFORM",
      check: (value, { hardware }) => unsupportedForm(setting.form(value), setting.line(value), hardware),
    },
    { code: "UNKNOWN_SCOPE", check: ({ scope }, router) => missingScope(scope, router) },
    ...(setting.rules ?? []),
  ];

  return {
    read: () => undefined,
    ...setting,
    port: ({ scope }) => portOf(scope),
    lineFor: add,
    // A default sends nothing, so nothing can be wrong with it.
    rules: rules.map((rule) => ({
      ...rule,
      check: (value, router, key) => (shown(value) ? rule.check(value, router, key) : []),
    })),
    commands(from, to) {
      const [before, after] = [shown(from), shown(to)];
      if (!after) return before ? [remove(before)] : [];
      return before && setting.line(before) === setting.line(after) ? [] : [add(after)];
    },
  };
}

export type Declare = <Value extends Setting>(
  kind: SettingKind<Value>,
  value: Omit<Value, "scope"> | undefined,
  key?: string,
) => void;

/** Adds the settings of one scope, which the spec names `at`. One that is left out is not managed. */
export function declarer(out: Compilation, scope: Scope, at: FieldPath = []): Declare {
  return <Value extends Setting>(kind: SettingKind<Value>, value: Omit<Value, "scope"> | undefined, key?: string) => {
    if (value) out.add(kind, { ...value, scope } as Value, key === undefined ? [] : [key], { port: at });
  };
}

/** Reads a line that is one of these settings, or `no` and one of them, as a script has it. */
export function readSetting(kinds: readonly SettingKind[], words: Words, scope: Scope, reader: ConfigReader): boolean {
  for (const kind of kinds) {
    const isNegated = words.rewind().take("no");
    const value = kind.read(words, scope, reader);
    if (!value) continue;
    words.end();
    if (isNegated) reader.remove(kind.key(value));
    else reader.put(kind, value);
    return true;
  }
  return false;
}

/** Drops each setting of a LAG's secondary port that only repeats the primary's. */
export function dropCopiesOnSecondaries(kinds: readonly SettingKind[], reader: ConfigReader): void {
  const { hardware } = reader;
  for (const kind of hardware.lags.length > 0 ? kinds : []) {
    for (const setting of reader.all(kind)) {
      const lag = lagWithSecondary(hardware, portOf(setting.scope) ?? "");
      const twin = lag && { ...setting, scope: onPort(lag.primary) };
      if (twin && kind.commands(reader.get(kind, kind.key(twin)), twin).length === 0) reader.remove(kind.key(setting));
    }
  }
}
