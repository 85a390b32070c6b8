# The best-effort queue gets WRED, so that excess traffic is dropped early.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    wredProfiles:
      best-effort:
        queueType: 0
        averagingWeight: 6
        thresholds:
          - { dropPrecedence: 3, min: 128KB, max: 512KB, maxDropProbability: 20 }
