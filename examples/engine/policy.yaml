# yaml-language-server: $schema=node_modules/pulumi-netiron/policy.schema.json
version: 1
devices:
  pe1:
    # For a real router, write "host: pe1.example.net" in place of this line.
    simulator: { config: pe1.cfg, stateFile: .simulator/pe1.json }
    platform: mlx
    decodeMaps:
      voice-in:
        field: dscp
        ports: [1/1]
        entries:
          - { match: [ef], priority: 7, dropPrecedence: 0 }
    rateLimits:
      acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }
