# yaml-language-server: $schema=../../node_modules/pulumi-netiron/policy.schema.json
version: 1
devices:
  lab:
    # A router that lives in a file. A real one has "host" in its place.
    simulator: { stateFile: ../../.simulator/lab.json }
    labels: { role: lab }
    # What is deleted here is removed from the router, and so is QoS that was never here.
    prune: true
    profiles: [common]
    rateLimits:
      acme: { port: 1/1, direction: input, rate: 100Mbps, burst: 1MB }
