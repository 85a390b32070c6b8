# yaml-language-server: $schema=../../../policy.schema.json
version: 1
state: { folder: ../.simulator/state }
guards: { maxRateCutPercent: 50 }

defaults:
  platform: mlx
  modules: { 1: ni-mlx-8-port-10g-m }
  maxOversubscription: 2
  # For real routers, delete each "simulator", and give each device its "host".
  simulator: { config: ../pe.cfg }

devices:
  pe1: { profiles: [business], simulator: { stateFile: ../.simulator/pe1.json } }
  pe2: { profiles: [business], simulator: { stateFile: ../.simulator/pe2.json } }
  pe3: { profiles: [business], simulator: { stateFile: ../.simulator/pe3.json } }
  pe4: { profiles: [business], simulator: { stateFile: ../.simulator/pe4.json } }
  pe5: { profiles: [edge], simulator: { stateFile: ../.simulator/pe5.json } }
  pe6: { profiles: [edge], simulator: { stateFile: ../.simulator/pe6.json } }
  pe7: { profiles: [edge], simulator: { stateFile: ../.simulator/pe7.json } }
  pe8: { profiles: [edge], simulator: { stateFile: ../.simulator/pe8.json } }
  pe9: { profiles: [edge], simulator: { stateFile: ../.simulator/pe9.json } }
  pe10: { profiles: [edge], simulator: { stateFile: ../.simulator/pe10.json } }
  pe11: { profiles: [edge], simulator: { stateFile: ../.simulator/pe11.json } }
  pe12: { profiles: [edge], simulator: { stateFile: ../.simulator/pe12.json } }
