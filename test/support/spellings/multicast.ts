import type { MulticastBinding } from "../../../schema/resources/multicast.js";
import { type Sample, sample, type Samples } from "./sample.js";

function binding(where: Sample["in"], keyword: string, place: MulticastBinding): Sample {
  return sample(where, `{family:ip|ipv6} ${keyword}, policy-map {name:word}; {acl:word}`, [20, 30], (acl) => ({
    multicastPolicyMaps: { iptv: { cir: "7Mbps", bindings: [{ acl, ...place }] } },
  }));
}

export const multicastSamples: Samples = {
  flowControl: [
    sample("port", "qos, multicast; flow-control", ["1/2", "2/1"], (port) => ({
      multicastShapers: { edge: { ports: [port], flowControl: true } },
    })),
  ],
  multicastShaper: [
    sample(
      "port",
      "qos multicast shaper, {class:guaranteed|best-effort}; rate {limit@kbps}",
      ["350Mbps", "450Mbps"],
      (bestEffort) => ({
        multicastShapers: { edge: { ports: ["1/2"], bestEffort } },
      }),
    ),
  ],
  multicastBuffer: [
    sample(
      "port",
      "qos multicast egress-max-buffer, port; {guaranteed@percent}, {best-effort@percent}",
      [55, 45],
      (guaranteed) => ({
        multicastBuffers: { edge: { ports: ["1/2"], guaranteed, bestEffort: 15 } },
      }),
    ),
  ],
  multicastMap: [
    sample(
      "global",
      "policy-map multicast {name:word}; [cir {rate@kbps}], [cbs {burst@bytes}], [priority {class}], [queue-type {type}]",
      [
        { cir: "7Mbps", priority: 5, queueType: 1 },
        { cir: "11Mbps", priority: 6 },
      ],
      (spec) => ({ multicastPolicyMaps: { iptv: { cbs: "96KB", ...spec } } }),
    ),
  ],
  snoopingBinding: [
    binding(["vlan", "vpls"], "multicast", { vlan: 201 }),
    binding(["vlan", "vpls"], "multicast", { vpls: "initech", vplsId: 30 }),
  ],
  routingBinding: [
    binding(["global", "vrf"], "multicast-routing", {}),
    binding(["global", "vrf"], "multicast-routing", { vrf: "red" }),
  ],
  multicastTuning: [
    sample("global", "qos-multicast mcast-unicast-desc-ratio; {multicast:word}, {unicast:word}", [3, 5], (first) => ({
      multicastTuning: { commands: { "mcast-unicast-desc-ratio": [first, 7] } },
    })),
  ],
};
