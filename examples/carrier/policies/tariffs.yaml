# yaml-language-server: $schema=../../../policy.schema.json
version: 1
tariffs:
  office-20: { input: { rate: 20Mbps, burst: 50ms }, output: { rate: 20Mbps, burst: 50ms } }
  office-50: { input: { rate: 50Mbps, burst: 50ms }, output: { rate: 50Mbps, burst: 50ms } }
  gold: { input: { rate: 100Mbps, burst: 50ms }, output: { rate: 100Mbps, burst: 1MB } }
  burstable:
    description: 50 Mbit/s committed, and 50 more if there is room
    input: { policyMap: burstable }
    output: { policyMap: burstable }
  vpn-200: { input: { rate: 200Mbps, burst: 50ms }, hqos: { rate: 200Mbps } }
  vpn-500: { input: { rate: 500Mbps, burst: 50ms }, hqos: { rate: 500Mbps } }

serviceSources:
  - csv: billing.csv
    columns: { id: Circuit, device: Router, port: Interface, tariff: Product }
    where: { Status: active }
