import type { MulticastBinding, MulticastShaperSpec } from "../../../schema/resources/multicast.js";
import { type Bench, type FormName, NAME, type Probe, probe } from "../probe.js";
import { pick, subsetsOf } from "./subsets.js";

/** Which ports share a traffic manager is mostly unverified, so such a line on any port could be overwritten. */
function trafficManager(name: string, form: FormName, ...stages: Omit<MulticastShaperSpec, "ports">[]): Probe {
  return probe(
    name,
    [form],
    ({ ports }) => stages.map((stage) => ({ multicastShapers: { [NAME]: { ports, ...stage } } })),
    {
      disturbs: form === "flowControl" ? /^qos multicast flow-control/ : /^qos multicast shaper/,
    },
  );
}

function binding(
  name: string,
  form: FormName,
  bind: (bench: Bench) => MulticastBinding,
  ...needs: Required<Probe>["needs"]
): Probe {
  return probe(
    name,
    [form],
    (bench) => [{ multicastPolicyMaps: { [NAME]: { cir: "20Mbps", bindings: [bind(bench)] } } }],
    {
      needs,
      // It is not known whether a second map for an ACL replaces the first.
      disturbs: /^ip(v6)? multicast\S* policy-map/,
    },
  );
}

export const multicastProbes: readonly Probe[] = [
  trafficManager("multicast flow control", "flowControl", { flowControl: true }),
  trafficManager(
    "best-effort multicast shaper",
    "multicastShaper",
    { bestEffort: "500Mbps" },
    { bestEffort: "600Mbps" },
  ),
  trafficManager("guaranteed multicast shaper", "multicastShaper", { guaranteed: "500Mbps" }),
  probe("multicast egress buffer", ["multicastBuffer"], ({ ports }) =>
    [30, 40].map((guaranteed) => ({ multicastBuffers: { [NAME]: { ports, guaranteed, bestEffort: 20 } } })),
  ),
  probe("multicast policy map", ["multicastMap"], () =>
    [{ cir: "20Mbps" }, { cir: "30Mbps", cbs: "32KB", priority: 4, queueType: 2 }].map((map) => ({
      multicastPolicyMaps: { [NAME]: map },
    })),
  ),
  binding("snooping in a VLAN", "snoopingBinding", ({ acl, vlan }) => ({ acl, vlan }), "acl", "vlan"),
  binding("IPv6 snooping in a VLAN", "snoopingBinding", ({ ipv6Acl, vlan }) => ({ ipv6Acl, vlan }), "ipv6Acl", "vlan"),
  binding("snooping in a VPLS", "snoopingBinding", ({ acl, vpls, vplsId }) => ({ acl, vpls, vplsId }), "acl", "vpls"),
  binding("multicast routing", "routingBinding", ({ acl }) => ({ acl }), "acl"),
  binding("IPv6 multicast routing", "routingBinding", ({ ipv6Acl }) => ({ ipv6Acl }), "ipv6Acl"),
  binding("multicast routing in a VRF", "routingBinding", ({ acl, vrf }) => ({ acl, vrf }), "acl", "vrf"),
];

const MAPS = [
  { cir: "23Mbps", cbs: "40KB", priority: 5, queueType: 1 },
  { cir: "37Mbps", cbs: "56KB", priority: 6, queueType: 3 },
] as const;

export const multicastVariants: readonly Probe[] = [
  trafficManager("another guaranteed multicast shaper", "multicastShaper", { guaranteed: "730Mbps" }),
  probe("another multicast egress buffer", ["multicastBuffer"], ({ ports }) => [
    { multicastBuffers: { [NAME]: { ports, guaranteed: 45, bestEffort: 35 } } },
  ]),
  ...subsetsOf(["cir", "cbs", "priority", "queueType"] as const).map((keys) =>
    probe(`multicast policy map with ${keys.join(", ") || "nothing"}`, ["multicastMap"], () =>
      MAPS.slice(0, keys.length > 0 ? undefined : 1).map((map) => ({
        multicastPolicyMaps: { [NAME]: pick(map, keys) },
      })),
    ),
  ),
  binding(
    "IPv6 snooping in a VPLS",
    "snoopingBinding",
    ({ ipv6Acl, vpls, vplsId }) => ({ ipv6Acl, vpls, vplsId }),
    "ipv6Acl",
    "vpls",
  ),
  binding(
    "IPv6 multicast routing in a VRF",
    "routingBinding",
    ({ ipv6Acl, vrf }) => ({ ipv6Acl, vrf }),
    "ipv6Acl",
    "vrf",
  ),
];
