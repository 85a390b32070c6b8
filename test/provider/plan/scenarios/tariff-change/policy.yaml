# The silver tariff rises from 50 to 80 Mbit/s. Both customers get it through the policy map.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    policyMaps:
      silver: { cir: 80Mbps, cbs: 1MB }
    rateLimits:
      acme-in: { port: 1/1, direction: input, vlan: 100, policyMap: silver }
      globex-in: { port: 1/2, direction: input, vlan: 200, policyMap: silver }
