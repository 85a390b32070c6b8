# Two customer ports get a decode map that lifts voice and video.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    decodeMaps:
      customer:
        field: dscp
        ports: [1/1-1/2]
        entries:
          - { match: [ef], priority: 6, dropPrecedence: 0 }
          - { match: [af41, af42], priority: 5 }
