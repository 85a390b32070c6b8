# yaml-language-server: $schema=../../node_modules/pulumi-netiron/policy.schema.json
version: 1
devices:
  access1:
    simulator: { stateFile: ../../.simulator/access1.json }
    platform: cer
    profiles: [voice, tariffs]

    rateLimits:
      offices: { port: 1/1-1/4, direction: input, policyMap: silver }
      uplink: { port: 2/1, direction: output, rate: 2Gbps, burst: 8MB }
