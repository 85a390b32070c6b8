# yaml-language-server: $schema=../../policy.schema.json
#
# Business VPLS customers on 1/1, and wholesale PBB services on 1/2, each under an HQoS tree.
# To see it fail, change "weight: 1, vlan: 200" to "weight: 6, vlan: 200": globex takes what acme was promised.
version: 1
devices:
  pe1:
    simulator: {}
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }

    hqosTemplates:
      # Priorities 6 and 7 go first, up to a limit.
      business: { level: 3, rate: 800Mbps, queues: { 3: { rate: 50Mbps } } }
      wholesale: { level: 3, rate: 2Gbps, queues: { 3: { rate: 200Mbps } } }

    hqosPolicies:
      vpls:
        ports: [1/1]
        children:
          east:
            weight: 1
            rate: 1Gbps
            children:
              acme: { weight: 2, vlan: 100, use: business }
              globex: { weight: 1, vlan: 200, use: business }
          west:
            weight: 1
            rate: 1Gbps
            children:
              initech: { weight: 1, vlan: 300, innerVlan: 10, use: business }
              umbrella: { weight: 1, vlan: 300, innerVlan: 20, use: business }
        other: { weight: 1, rate: 500Mbps }
      pbb:
        ports: [1/2]
        children:
          metro:
            weight: 3
            rate: 3Gbps
            children:
              north: { weight: 1, vlan: 900, isid: 1001, use: wholesale }
              south: { weight: 1, vlan: 900, isid: 1002, use: wholesale }
        other: { weight: 1 }

    expectations:
      acme has two thirds of the east:
        traffic: { out: 1/1, vlan: 100 }
        keeps: 666Mbps
        atMost: 800Mbps
      acme's voice is safe from its own data:
        traffic: { out: 1/1, vlan: 100, pcp: 6 }
        keeps: 50Mbps
      a dual-tagged customer has half of the west:
        traffic: { out: 1/1, vlan: 300, innerVlan: 10 }
        keeps: 500Mbps
      an I-SID has half of the metro, and can borrow:
        traffic: { out: 1/2, vlan: 900, isid: 1001 }
        keeps: 1.5Gbps
        atMost: 2Gbps
