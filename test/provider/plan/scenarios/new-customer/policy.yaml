# Globex joins on VLAN 200 with a new tariff. The policers of Acme stay as they are.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    policyMaps:
      silver: { cir: 50Mbps, cbs: 1MB }
    vlanPriorities:
      globex: { vlans: [200], priority: 3 }
    rateLimits:
      acme-in: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }
      acme-out: { port: 1/1, direction: output, vlan: 100, rate: 100Mbps, burst: 1MB }
      globex-in: { port: 1/1, direction: input, vlan: 200, policyMap: silver }
      globex-out: { port: 1/1, direction: output, vlan: 200, policyMap: silver }
