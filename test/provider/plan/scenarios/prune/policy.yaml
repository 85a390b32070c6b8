# Globex has left. With prune, its policers, its policy map and its VLAN priority go.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    prune: true
    rateLimits:
      acme-in: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }
      acme-out: { port: 1/1, direction: output, vlan: 100, rate: 100Mbps, burst: 1MB }
