# yaml-language-server: $schema=../node_modules/pulumi-netiron/policy.schema.json
version: 1

# What was applied is remembered in this branch. So what you delete here leaves the router, and other teams' QoS stays.
state: { git: origin, branch: netiron-state }

# apply refuses to cut a rate by more than this.
guards: { maxRateCutPercent: 50 }
