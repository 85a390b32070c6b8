# Acme goes from 200 to 300 Mbit/s. The tree keeps its shape, so it stays on the port.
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
          acme: { vlan: 100, rate: 300Mbps }
          globex: { vlan: 200, rate: 100Mbps }
