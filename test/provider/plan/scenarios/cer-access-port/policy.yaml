# On a CER, an access port gets a faster policer, a shaper, a scheduler profile and storm control.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: cer
    firmware: 5.8.0f
    rateLimits:
      acme-in: { port: 1/1, direction: input, rate: 100Mbps, burst: 64KB }
    portShapers:
      acme: { ports: [1/1], rate: 100Mbps }
    portSchedulers:
      acme: { ports: [1/1], profile: WRR1 }
    bumRateLimits:
      storm: { ports: [1/1], rate: 1024kbps }
