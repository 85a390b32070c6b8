import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { VlanGroupSpec } from "../../../schema/resources/policing.js";
import { collapseVlans, expandRange, rangesOf } from "../../../schema/values/vlans.js";
import { type Command, GLOBAL } from "../../model/command.js";
import { unsupportedForm, unused } from "../../model/common-rules.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { ResourceType } from "../../model/feature.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import type { Words } from "../../model/words.js";

export interface VlanGroup {
  readonly group: number;
  readonly vlans: readonly number[];
}

export const vlanGroupKey = (group: number): string => `VLAN group ${group}`;

const header = ({ group }: VlanGroup): string => `rl-vlan-group ${group}`;

const rules: readonly Rule<VlanGroup>[] = [
  {
    code: "UNSUPPORTED_PLATFORM",
    check: (group, { hardware }) => unsupportedForm(forms.vlanGroup, header(group), hardware),
  },
  { code: "UNUSED", check: ({ group }, router) => unused(vlanGroupKey(group), router, "a policer") },
  {
    code: "NO_EFFECT",
    *check({ group, vlans }) {
      if (vlans.length > 0) return;
      const message = `VLAN group ${group} is empty, and the router may refuse a policer for it.`;
      yield { severity: "warning", message, hint: "Give it a VLAN.", field: "vlans" };
    },
  },
];

/** The lines for the VLANs of `group` that `other` lacks. */
function memberLines(group: VlanGroup | undefined, other: VlanGroup | undefined): string[] {
  const shared = new Set(other?.vlans);
  return rangesOf(group?.vlans.filter((vlan) => !shared.has(vlan)) ?? []).map(([first, last]) =>
    first === last ? `vlan ${first}` : `vlan ${first} to ${last}`,
  );
}

export const vlanGroupKind: KindWithRules<VlanGroup> = {
  key: ({ group }) => vlanGroupKey(group),
  rules,

  // Members arrive before others leave, since a bound group is thought to refuse to be empty.
  commands(from, to) {
    const form = forms.vlanGroup;
    if (!to) return from ? [{ mode: GLOBAL, text: `no ${header(from)}`, form }] : [];
    const lines = [...memberLines(to, from), ...memberLines(from, to).map((line) => `no ${line}`)];
    const mode = [header(to)];
    return from || lines.length > 0 ? lines.map((text): Command => ({ mode, text, form })) : [{ mode, form }];
  },
};

function readRange(words: Words): number[] {
  const first = words.within(limits.vlan);
  return words.take("to") ? expandRange([first, words.within({ ...limits.vlan, min: first })]) : [first];
}

export function readVlanGroup(words: Words, reader: ConfigReader): boolean {
  if (!words.take("rl-vlan-group")) return false;
  const group = words.amount("the group's number");
  words.end();
  const vlans = new Set(reader.get(vlanGroupKind, vlanGroupKey(group))?.vlans);
  const store = (): void => reader.put(vlanGroupKind, { group, vlans: [...vlans] });
  store();
  reader.enter((line) => {
    reader.belongsTo(vlanGroupKey(group));
    // Without indentation, a global VLAN may follow the group.
    if (!line.take("vlan") || /\bname\b/.test(line.text)) return false;
    do for (const vlan of readRange(line)) vlans.add(vlan);
    while (line.next !== undefined);
    store();
    return true;
  });
  return true;
}

export const vlanGroupResource: ResourceType<VlanGroupSpec> = {
  name: "VlanGroup",
  isReferenced: true,
  compile: ({ group, vlans }, out) => out.add(vlanGroupKind, { group, vlans: [...out.vlans(vlans, "vlans").keys()] }),
  import: ({ qos }) =>
    qos
      .all(vlanGroupKind)
      .map(({ group, vlans }) => ({ name: `group-${group}`, spec: { group, vlans: collapseVlans(vlans) } })),
};
