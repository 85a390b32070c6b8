import type { CommandForm } from "../../schema/resources/command-forms.js";
import type { FollowUp } from "./object-kind.js";
import type { Rule } from "./rule.js";
import type { QosConfig } from "./qos-config.js";
import { GLOBAL_SCOPE, placeOf, type Scope, wrongMode } from "./scope.js";
import { type Setting, type SettingKind, settingKind } from "./setting.js";

export interface Flag extends Setting {
  readonly on: boolean;
}

interface FlagLine {
  /** Names the object. */
  readonly what: string;
  readonly line: string;
  readonly form: CommandForm;
  /** On any port, or in this one scope. Defaults to the global one. */
  readonly place?: "port" | Scope;
  readonly rules?: readonly Rule<Flag>[];
  readonly followUp?: FollowUp;
}

export interface FlagKind extends SettingKind<Flag> {
  isOn(qos: QosConfig, scope?: Scope): boolean;
}

/** A line without operands, which is there or not. */
export function flagKind({ what, line, form, place = GLOBAL_SCOPE, ...rest }: FlagLine): FlagKind {
  const keywords = line.split(" ");
  const ownScope = place === "port" ? GLOBAL_SCOPE : place;
  return {
    ...settingKind<Flag>({
      ...rest,
      key: ({ scope }) => what + placeOf(scope),
      isDefault: ({ on }) => !on,
      line: () => line,
      form: () => form,
      read(words, scope) {
        if (!words.takeAll(keywords)) return undefined;
        if (place !== "port") return scope === place ? { scope, on: true } : undefined;
        // Whether a VE takes these is not known.
        if (scope.kind !== "port" && scope.kind !== "ve") throw wrongMode(`"${line}"`, ["port"]);
        return scope.kind === "port" ? { scope, on: true } : undefined;
      },
    }),
    isOn: (qos, scope = ownScope) => qos.objects.has(what + placeOf(scope)),
  };
}

export function asFlag(on: boolean | undefined): { on: boolean } | undefined {
  return on === undefined ? undefined : { on };
}
