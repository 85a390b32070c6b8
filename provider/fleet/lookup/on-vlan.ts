import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { Declaration } from "../../../schema/resources/declaration.js";
import { lagNameIn } from "../../../schema/values/ports.js";
import { controlsOf, hasVlan } from "../../analysis/controls.js";
import { treeBindingKind } from "../../features/hqos/index.js";
import { policerKind, vlanGroupKind } from "../../features/policing/index.js";
import type { Lag } from "../../model/hardware.js";
import type { QosObject } from "../../model/object-kind.js";
import { QosConfig } from "../../model/qos-config.js";
import { modeOf } from "../../model/scope.js";
import { checkDeclaration, compile } from "../../review/compile.js";
import { statedHardware } from "../../review/stated-hardware.js";

/** What concerns the VLANs and counts nothing: the groups that they are in, and the lines in their own blocks. */
export function settingsOn(qos: QosConfig, vlans: readonly number[]): QosObject[] {
  if (vlans.length === 0) return [];
  const headers = vlans.flatMap((vlan) => modeOf({ kind: "vlan", vlan }));
  return [...qos.objects.values()].filter(({ kind, key, value }) => {
    if (kind === policerKind || kind === treeBindingKind) return false;
    const group = qos.get(vlanGroupKind, key);
    if (group) return group.vlans.some((vlan) => vlans.includes(vlan));
    return kind.commands(undefined, value).some(({ mode: [header = ""] }) => headers.includes(header));
  });
}

/** An entry on a LAG that only the router knows would else compile to nothing, and not be found. */
function standInLags({ spec }: Declaration): Lag[] {
  const names = [...JSON.stringify(spec ?? "").matchAll(/"(lag [^"]+)"/gi)].flatMap(
    ([, text = ""]) => lagNameIn(text) ?? [],
  );
  return names.map((name) => ({ name, ports: ["1/1"], primary: "1/1" }));
}

/** The device's entries, other than services, that name one of the VLANs. They are compiled, and no rule is run. */
export function handWrittenOn({ settings, declarations }: DevicePolicy, vlans: readonly number[]): Declaration[] {
  const stated = statedHardware(settings);
  return declarations.filter((declaration) => {
    if (declaration.type === "Service") return false;
    const hardware = { ...stated, lags: [...stated.lags, ...standInLags(declaration)] };
    const { objects } = compile(checkDeclaration(declaration), hardware);
    const qos = new QosConfig(new Map(objects.map((object) => [object.key, object])));
    const isControlled = controlsOf(qos).some(({ matches }) => matches.some((match) => hasVlan(match, vlans)));
    return isControlled || settingsOn(qos, vlans).length > 0;
  });
}
