# Globex joins the tree. A bound tree cannot change its shape, so the port is bound again.
version: 1
devices:
  pe1:
    host: 127.0.0.1
    platform: mlx
    modules: { 1: ni-mlx-8-port-10g-m }
    firmware: 5.8.0f
    hqosPolicies:
      business:
        ports: [1/3]
        rate: 8Gbps
        children:
          acme: { vlan: 100, rate: 200Mbps }
          globex: { vlan: 200, rate: 100Mbps }
