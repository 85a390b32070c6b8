# yaml-language-server: $schema=../../../policy.schema.json
version: 1
profiles:
  edge:
    policyMaps:
      burstable: { cir: 50Mbps, cbs: 50ms, eir: 50Mbps, ebs: 50ms, excess: { dropPrecedence: 2 } }

  business:
    description: An edge router with a port for VPN customers
    profiles: [edge]
    hqosTemplates:
      vpn: { level: 3, queues: { 3: { rate: 50Mbps } } }
    hqosPolicies:
      business:
        ports: [1/3]
        children:
          a: { spares: 8, spare: { use: vpn } }
          b: { spares: 8, spare: { use: vpn } }
