# yaml-language-server: $schema=../../node_modules/pulumi-netiron/policy.schema.json
version: 1
profiles:
  common:
    decodeMaps:
      voice:
        field: dscp
        global: true
        entries:
          - { match: [ef], priority: 7, dropPrecedence: 0 }
    expectations:
      voice goes first: { traffic: { dscp: ef }, priority: 7 }
