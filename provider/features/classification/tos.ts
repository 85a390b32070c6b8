import { forms } from "../../../schema/resources/command-forms.js";
import type { TosMark, TosPolicySpec, TosTrust } from "../../../schema/resources/classification.js";
import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import { collapsePorts } from "../../../schema/values/ports.js";
import { unlessEmpty } from "../../../schema/values/collections.js";
import type { ResourceType } from "../../model/feature.js";
import { groupAlike, writePorts } from "../../model/import-ports.js";
import { encodeSwitchKind } from "../maps/index.js";
import type { Rule } from "../../model/rule.js";
import { onPort, placeOf, portOf, type Scope, wrongMode } from "../../model/scope.js";
import { declarer, type Setting, type SettingKind, settingKind } from "../../model/setting.js";

interface TosField<Field> extends Setting {
  readonly field: Field;
}

function tosKind<Field extends string>(
  action: "trust" | "mark",
  fields: readonly Field[],
  rules?: readonly Rule<TosField<Field>>[],
): SettingKind<TosField<Field>> {
  return settingKind({
    key: ({ scope }) => `qos-tos ${action}${placeOf(scope)}`,
    rules,
    line: ({ field }) => `qos-tos ${action} ${field}`,
    form: () => (action === "trust" ? forms.tosTrust : forms.tosMark),
    read(words, scope) {
      if (!words.takeAll(["qos-tos", action])) return undefined;
      if (scope.kind !== "port" && scope.kind !== "ve") throw wrongMode(`"qos-tos ${action}"`, ["port", "ve"]);
      return { scope, field: words.oneOf(fields, 2) };
    },
  });
}

const cosIsNotEncoded: Rule<TosField<TosMark>> = {
  code: "NO_EFFECT",
  *check({ field }, { qos }) {
    const ports = qos.all(encodeSwitchKind).flatMap((encoding) => (encoding.field === "pcp" ? encoding.port : []));
    if (field !== "cos" || ports.length === 0) return;
    const message = `PCP encoding is off on ${collapsePorts(ports).join(", ")}, so "mark cos" marks nothing that leaves there (QoS guide p.110).`;
    yield {
      severity: "warning",
      message,
      hint: "Switch PCP encoding on for the ports where the marked traffic leaves.",
    };
  },
};

export const trustKind = tosKind<TosTrust>("trust", ["cos", "dscp", "ip-prec"]);
export const markKind = tosKind<TosMark>("mark", ["cos", "dscp"], [cosIsNotEncoded]);

export const tosPolicyResource: ResourceType<TosPolicySpec> = {
  name: "TosPolicy",

  compile(spec, out) {
    const { trust, mark } = spec;
    out.atLeastOne(spec, ["ports", "ves"]);
    out.atLeastOne(spec, ["trust", "mark"]);
    const ves = new Map(spec.ves?.map((ve, index) => [ve, ["ves", index]]));
    const places = [
      ...[...out.ports(spec.ports, "ports")].map(([port, at]): [Scope, FieldPath] => [onPort(port), at]),
      ...[...ves].map(([ve, at]): [Scope, FieldPath] => [{ kind: "ve", ve }, at]),
    ];
    for (const [scope, at] of places) {
      const declare = declarer(out, scope, at);
      declare(trustKind, trust && { field: trust }, "trust");
      declare(markKind, mark && { field: mark }, "mark");
    }
  },

  import({ qos, hardware }) {
    const scopes = new Map([...qos.all(trustKind), ...qos.all(markKind)].map(({ scope }) => [placeOf(scope), scope]));
    const entries = [...scopes.values()].map((scope) => {
      const trust = qos.get(trustKind, trustKind.key({ scope, field: "cos" }))?.field;
      return [scope, { trust, mark: qos.get(markKind, markKind.key({ scope, field: "cos" }))?.field }] as const;
    });
    return groupAlike(entries).map(([alike, { trust, mark }]) => {
      const ports = writePorts(
        alike.flatMap((scope) => portOf(scope) ?? []),
        hardware,
      );
      const ves = alike.flatMap((scope) => (scope.kind === "ve" ? scope.ve : []));
      return {
        name: [trust && `trust-${trust}`, mark && `mark-${mark}`].filter(Boolean).join("-"),
        spec: { ports: unlessEmpty(ports), ves: unlessEmpty(ves), trust, mark },
      };
    });
  },
};
