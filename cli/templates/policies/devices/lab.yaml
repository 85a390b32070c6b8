# yaml-language-server: $schema=../../node_modules/pulumi-netiron/policy.schema.json
version: 1
devices:
  lab:
    # A router that lives in a file. A real one has "host" in its place.
    # "trial" lets it work before this repo has a remote for the state.
    simulator: { stateFile: ../../.simulator/lab.json, trial: true }
    labels: { role: lab }
    profiles: [common]
    rateLimits:
      acme: { port: 1/1, direction: input, rate: 100Mbps, burst: 1MB }
