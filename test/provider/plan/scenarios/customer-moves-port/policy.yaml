# Acme moves from port 1/1 to port 1/2. With prune, its old policers go.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    prune: true
    rateLimits:
      acme-in: { port: 1/2, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }
      acme-out: { port: 1/2, direction: output, vlan: 100, rate: 100Mbps, burst: 1MB }
