import type { MulticastBinding, MulticastPolicyMapSpec } from "../../../schema/resources/multicast.js";
import { formatBytes, formatKbps } from "../../../schema/values/units.js";
import { writeAcl } from "../../model/acl.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { ResourceType } from "../../model/feature.js";
import { GLOBAL_SCOPE, type Scope } from "../../model/scope.js";
import { streamBindingKind, streamMapKind } from "./stream-map.js";

function scopeOf({ vlan, vpls, vplsId = 0, vrf }: MulticastBinding): Scope {
  if (vlan !== undefined) return { kind: "vlan", vlan };
  if (vpls !== undefined) return { kind: "vpls", name: vpls, id: vplsId };
  return vrf === undefined ? GLOBAL_SCOPE : { kind: "vrf", name: vrf };
}

function writeScope(scope: Scope): MulticastBinding {
  if (scope.kind === "vlan") return { vlan: scope.vlan };
  if (scope.kind === "vpls") return { vpls: scope.name, vplsId: scope.id };
  return scope.kind === "vrf" ? { vrf: scope.name } : {};
}

export const streamMapResource: ResourceType<MulticastPolicyMapSpec> = {
  name: "MulticastPolicyMap",

  compile({ name: explicit, cir, cbs, priority, queueType, bindings = [] }, out) {
    const name = out.name(explicit);
    const cbsBytes = cbs === undefined ? undefined : out.bytes(cbs, ["cbs"], cir);
    out.add(streamMapKind, {
      scope: GLOBAL_SCOPE,
      name,
      cirKbps: out.kbps(cir, ["cir"]),
      cbsBytes,
      priority,
      queueType,
    });
    for (const [index, binding] of bindings.entries()) {
      const at = ["bindings", index];
      if (out.isKnown(at)) out.atLeastOne(binding, ["acl", "ipv6Acl"], at);
      out.atMostOne(binding, ["acl", "ipv6Acl"], at);
      out.atMostOne(binding, ["vlan", "vpls", "vrf"], at);
      out.requires(binding, "vpls", "vplsId", at);
      out.requires(binding, "vplsId", "vpls", at);
      const acl = out.acl(binding, at);
      if (acl) out.add(streamBindingKind, { scope: scopeOf(binding), map: name, acl }, at);
    }
  },

  import({ qos }) {
    const bindingsOf = groupBy(qos.all(streamBindingKind), ({ map }) => map);
    return qos.all(streamMapKind).map(({ name, cirKbps, cbsBytes, priority, queueType }) => {
      const bindings = bindingsOf.get(name)?.map(({ scope, acl }) => ({ ...writeScope(scope), ...writeAcl(acl) }));
      const cbs = cbsBytes === undefined ? undefined : formatBytes(cbsBytes);
      return { name, spec: { name, cir: formatKbps(cirKbps), cbs, priority, queueType, bindings } };
    });
  },
};
