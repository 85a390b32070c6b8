# yaml-language-server: $schema=../../policy.schema.json
#
# Phones and PCs share the access ports of a CER, whose uplink is sold at 100 Mbit/s.
# To see it fail, change "priority: 7, dropPrecedence" to "priority: 0, dropPrecedence": voice joins the data.
version: 1
devices:
  branch1:
    simulator: {}
    platform: cer

    decodeMaps:
      voice: { field: dscp, global: true, entries: [{ match: [ef], priority: 7, dropPrecedence: 0 }] }
    portShapers:
      # A strict queue without a shaper could starve all the others.
      uplink: { ports: [1/24], rate: 100Mbps, priorities: { 7: 20Mbps }, silence: [UNIT_IN_DOUBT] }

    expectations:
      voice goes first:
        traffic: { in: 1/1, dscp: ef }
        priority: 7
      voice has its 20 Mbit/s, and no more:
        traffic: { in: 1/1, out: 1/24, dscp: ef }
        keeps: 20Mbps
        atMost: 20Mbps
      data survives a flood of voice:
        traffic: { in: 1/2, out: 1/24, dscp: be }
        keeps: 80Mbps
        against: [{ in: 1/1, dscp: ef, rate: 1Gbps }]
