# yaml-language-server: $schema=../../node_modules/pulumi-netiron/policy.schema.json
version: 1
devices:
  pe1:
    # For a real router, write "host: pe1.example.net" in place of this line.
    simulator: { config: ../../pe1.cfg, stateFile: ../../.simulator/pe1.json }
    platform: mlx
    modules:
      1: ni-mlx-8-port-10g-m
      2: br-mlx-24-port-1gf-x
    profiles: [voice, tariffs]

    encodePolicies:
      core-out:
        field: pcp
        ports: [1/2]
        entries:
          - { priority: 7, value: 6 }

    rateLimits:
      acme: { port: 1/1, direction: input, vlan: 100, policyMap: gold }
      globex: { port: 1/1, direction: input, vlan: 200, policyMap: silver }
      ntp: { port: 1/2, direction: input, acl: 101, rate: 2Mbps, burst: 64KB }

    rateLimitTables:
      offices:
        port: 2/1
        direction: input
        vlans:
          100: office
          200: office
          300: { rate: 80Mbps, burst: 1MB }

    wredProfiles:
      bulk:
        queueType: 0
        thresholds:
          - { dropPrecedence: 3, min: 128KB, max: 768KB, maxDropProbability: 20 }

    hqosPolicies:
      business:
        ports: [1/3-1/4]
        rate: 10Gbps
        children:
          acme:
            vlan: 100
            weight: 2
            rate: 200Mbps
            queues:
              3: { rate: 50Mbps }
          globex: { vlan: 200, weight: 1, rate: 100Mbps }
        overrides:
          1/4:
            globex: { vlan: 300, rate: 20Mbps }
