import type { PortClassificationSpec, VlanPrioritySpec } from "../../../schema/specs/classification.js";
import { collapseVlans } from "../../../schema/vlans.js";
import type { ResourceType } from "../feature.js";
import { asFlag, type Flag } from "../flag.js";
import { groupAlike, importByPort, portsOf } from "../import-ports.js";
import type { QosConfig } from "../qos-config.js";
import { onPort, type Scope } from "../scope.js";
import { declarer, type SettingKind } from "../setting.js";
import {
  cvlanPcpKind,
  dropPrecedenceForceKind,
  dropPrecedenceKind,
  fieldForceKinds,
  type Level,
  priorityForceKind,
  priorityKind,
  useDeiKind,
} from "./port-classes.js";

export const levelKinds = [priorityKind, dropPrecedenceKind];
export const flagKinds = [
  priorityForceKind,
  dropPrecedenceForceKind,
  ...fieldForceKinds.values(),
  useDeiKind,
  cvlanPcpKind,
];

const levelIn = (qos: QosConfig, kind: SettingKind<Level>, scope: Scope): number | undefined =>
  qos.get(kind, kind.key({ scope, level: 0 }))?.level;
const flagIn = (qos: QosConfig, kind: SettingKind<Flag>, scope: Scope): true | undefined =>
  qos.objects.has(kind.key({ scope, on: true })) || undefined;

/** A force alone would force whatever level the router happens to have, so it declares 0. */
const asLevel = (level: number | undefined, force: boolean | undefined): { level: number } | undefined =>
  level === undefined && !force ? undefined : { level: level ?? 0 };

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
      declare(priorityKind, asLevel(priority, forcePriority), "priority");
      declare(priorityForceKind, asFlag(forcePriority), "forcePriority");
      declare(dropPrecedenceKind, asLevel(dropPrecedence, forceDropPrecedence), "dropPrecedence");
      declare(dropPrecedenceForceKind, asFlag(forceDropPrecedence), "forceDropPrecedence");
      for (const [field, kind] of fieldForceKinds) declare(kind, asFlag(force?.includes(field)), "force");
      declare(useDeiKind, asFlag(spec.useDei), "useDei");
      declare(cvlanPcpKind, asFlag(spec.decodeCvlanPcp), "decodeCvlanPcp");
    }
  },

  import({ qos, hardware }) {
    const keysOn = (scope: Scope): Omit<PortClassificationSpec, "ports"> => {
      const force = [...fieldForceKinds].flatMap(([field, kind]) => (flagIn(qos, kind, scope) ? field : []));
      return {
        priority: levelIn(qos, priorityKind, scope),
        forcePriority: flagIn(qos, priorityForceKind, scope),
        dropPrecedence: levelIn(qos, dropPrecedenceKind, scope),
        forceDropPrecedence: flagIn(qos, dropPrecedenceForceKind, scope),
        force: force.length > 0 ? force : undefined,
        useDei: flagIn(qos, useDeiKind, scope),
        decodeCvlanPcp: flagIn(qos, cvlanPcpKind, scope),
      };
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
      const declare = declarer(out, { kind: "vlan", vlan }, at);
      declare(priorityKind, asLevel(spec.priority, spec.force), "priority");
      declare(priorityForceKind, asFlag(spec.force), "force");
    }
  },

  import({ qos }) {
    const settings = [...qos.all(priorityKind), ...qos.all(priorityForceKind)];
    const vlans = new Set(settings.flatMap(({ scope }) => (scope.kind === "vlan" ? scope.vlan : [])));
    const entries = [...vlans].map((vlan) => {
      const scope = { kind: "vlan", vlan } as const;
      return [
        vlan,
        { priority: levelIn(qos, priorityKind, scope), force: flagIn(qos, priorityForceKind, scope) },
      ] as const;
    });
    return groupAlike(entries).map(([alike, keys]) => ({
      name: `priority-${keys.priority ?? 0}`,
      spec: { vlans: collapseVlans(alike), ...keys },
    }));
  },
};
