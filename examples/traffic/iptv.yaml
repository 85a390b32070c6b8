# yaml-language-server: $schema=../../policy.schema.json
#
# Television arrives on 1/1 as multicast marked AF41, and shares a 1G access port with internet traffic.
# To see it fail, change "guaranteed: 400Mbps" to "guaranteed: 200Mbps": the channels no longer fit.
version: 1
devices:
  agg1:
    simulator: {}
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m, 2: br-mlx-24-port-1gf-x }

    decodeMaps:
      television: { field: dscp, ports: [1/1], entries: [{ match: [af41], priority: 6, dropPrecedence: 0 }] }
    portClassifications:
      head-end: { ports: [1/1], force: [dscp] }
      # Whatever the internet marks, it stays best effort.
      internet: { ports: [1/5], priority: 0, forcePriority: true }
    encodePolicies:
      set-top: { field: pcp, ports: [2/1], entries: [{ priority: 6, value: 4 }] }
    multicastShapers:
      head-end: { ports: [1/1-1/4], guaranteed: 400Mbps, bestEffort: 10Mbps }
    portShapers:
      access: { ports: [2/1], priorities: { 7: 50Mbps } }

    expectations:
      channels get priority 6, and the set-top box's PCP:
        traffic: { in: 1/1, out: 2/1, kind: multicast, vlan: 40, dscp: af41 }
        priority: 6
        egress: { pcp: 4, dscp: af41 }
      all channels fit beside a flood from the internet:
        traffic: { in: 1/1, out: 2/1, kind: multicast, dscp: af41 }
        keeps: 360Mbps
        against: [{ in: 1/5, dscp: cs7, rate: 10Gbps }]
      other multicast is held down:
        traffic: { in: 1/1, out: 2/1, kind: multicast, dscp: be }
        atMost: 10Mbps
      the internet cannot pose as television:
        traffic: { in: 1/5, dscp: af41 }
        priority: 0
