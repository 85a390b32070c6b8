import type { PortClassificationSpec, VlanPrioritySpec } from "../../../schema/resources/classification.js";
import { collapseVlans } from "../../../schema/values/vlans.js";
import { unlessEmpty } from "../../../schema/values/collections.js";
import type { ResourceType } from "../../model/feature.js";
import { asFlag } from "../../model/flag.js";
import { groupAlike, importByPort, portsOf } from "../../model/import-ports.js";
import { onPort, type Scope } from "../../model/scope.js";
import { type Declare, declarer, type SettingKind } from "../../model/setting.js";
import { dropPrecedences, type ForcibleLevel, priorities } from "./levels.js";
import { cvlanPcpKind, fieldForceKinds, useDeiKind } from "./port-flags.js";

export const levelKinds = [priorities.levelKind, dropPrecedences.levelKind];
export const flagKinds = [
  priorities.forceKind,
  dropPrecedences.forceKind,
  ...fieldForceKinds.values(),
  useDeiKind,
  cvlanPcpKind,
];

/** A force without a level declares level 0. Otherwise it would force whatever level the router happens to have. */
function declareLevel(
  declare: Declare,
  { levelKind, forceKind }: ForcibleLevel,
  level: number | undefined,
  force: boolean | undefined,
  keys: [string, string],
): void {
  if (level !== undefined || force) declare(levelKind, { level: level ?? 0 }, keys[0]);
  declare(forceKind, asFlag(force), keys[1]);
}

export const portClassificationResource: ResourceType<PortClassificationSpec> = {
  name: "PortClassification",

  compile(spec, out) {
    const { priority, forcePriority, dropPrecedence, forceDropPrecedence, force } = spec;
    out.atLeastOne(spec, [
      "priority",
      "forcePriority",
      "dropPrecedence",
      "forceDropPrecedence",
      "force",
      "useDei",
      "decodeCvlanPcp",
    ]);
    for (const [port, at] of out.ports(spec.ports, "ports")) {
      const declare = declarer(out, onPort(port), at);
      declareLevel(declare, priorities, priority, forcePriority, ["priority", "forcePriority"]);
      declareLevel(declare, dropPrecedences, dropPrecedence, forceDropPrecedence, [
        "dropPrecedence",
        "forceDropPrecedence",
      ]);
      for (const [field, kind] of fieldForceKinds) declare(kind, asFlag(force?.includes(field)), "force");
      declare(useDeiKind, asFlag(spec.useDei), "useDei");
      declare(cvlanPcpKind, asFlag(spec.decodeCvlanPcp), "decodeCvlanPcp");
    }
  },

  import({ qos, hardware }) {
    const keysOn = (scope: Scope): Omit<PortClassificationSpec, "ports"> => {
      const [[priority, forcePriority], [dropPrecedence, forceDropPrecedence]] = [
        priorities.held(qos, scope),
        dropPrecedences.held(qos, scope),
      ];
      const force = unlessEmpty([...fieldForceKinds].flatMap(([field, kind]) => (kind.isOn(qos, scope) ? field : [])));
      const [useDei, decodeCvlanPcp] = [useDeiKind, cvlanPcpKind].map((kind) => kind.isOn(qos, scope) || undefined);
      return { priority, forcePriority, dropPrecedence, forceDropPrecedence, force, useDei, decodeCvlanPcp };
    };
    const ports = portsOf([...levelKinds, ...flagKinds].flatMap((kind: SettingKind) => qos.all(kind)));
    return importByPort(
      ports.map((port) => [port, keysOn(onPort(port))]),
      hardware,
      ({ priority, force }) => (priority ? `priority-${priority}` : force ? `trust-${force.join("-")}` : "ports"),
    );
  },
};

export const vlanPriorityResource: ResourceType<VlanPrioritySpec> = {
  name: "VlanPriority",

  compile(spec, out) {
    out.atLeastOne(spec, ["priority", "force"]);
    for (const [vlan, at] of out.vlans(spec.vlans, "vlans")) {
      declareLevel(declarer(out, { kind: "vlan", vlan }, at), priorities, spec.priority, spec.force, [
        "priority",
        "force",
      ]);
    }
  },

  import({ qos }) {
    const settings = [...qos.all(priorities.levelKind), ...qos.all(priorities.forceKind)];
    const vlans = new Set(settings.flatMap(({ scope }) => (scope.kind === "vlan" ? scope.vlan : [])));
    const entries = [...vlans].map((vlan) => {
      const [priority, force] = priorities.held(qos, { kind: "vlan", vlan });
      return [vlan, { priority, force }] as const;
    });
    return groupAlike(entries).map(([alike, keys]) => ({
      name: `priority-${keys.priority ?? 0}`,
      spec: { vlans: collapseVlans(alike), ...keys },
    }));
  },
};
