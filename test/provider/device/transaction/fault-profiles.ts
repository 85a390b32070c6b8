// Two policies for each family, such that the plan between them adds, changes and removes in every feature area.

const policer = (more: object) => ({ port: "1/1", direction: "input", rate: "1Mbps", burst: "4KB", ...more });

function common(later: boolean) {
  const n = later ? 2 : 1;
  return {
    portClassifications: { c: { ports: ["1/2"], priority: n, forcePriority: later } },
    policyMaps: { [`map${n}`]: { cir: `${n}Mbps`, cbs: "4KB" } },
    rateLimits: {
      ...Object.fromEntries((later ? [20, 10] : [10, 20]).map((acl) => [`acl${acl}`, policer({ acl })])),
      shared: { port: "1/2", direction: "output", policyMap: `map${n}` },
    },
    strictAcls: later ? { s: { ports: ["1/1"] } } : {},
    portShapers: { s: { ports: ["lag to core"], rate: `${400 * n}Mbps` } },
    multicastShapers: { m: { ports: ["1/1"], bestEffort: `${n}Mbps` } },
    multicastPolicyMaps: {
      hd: { cir: "8Mbps", bindings: [later ? { vpls: "initech", vplsId: 30, acl: 10 } : { vlan: 100, acl: 10 }] },
    },
  };
}

const entries = [{ match: [5], priority: 7 }];

export const faultProfiles = {
  mlx: (later: boolean) => ({
    ...common(later),
    decodeMaps: { [later ? "new" : "old"]: { field: "pcp", ports: ["1/1"], entries } },
    encodePolicies: later ? { e: { field: "dscp", ports: ["1/2"], entries: [{ priority: 7, value: 46 }] } } : {},
    vlanPriorities: later ? { v: { vlans: [200], priority: 3 } } : {},
    tosPolicies: later ? {} : { t: { ves: [20], trust: "dscp" } },
    vlanGroups: { g: { group: 1, vlans: later ? [5, 7] : [5, 6] } },
    arpRateLimit: { policyMap: later ? "map2" : "map1" },
    portSchedulers: later
      ? { w: { ports: ["1/2"], scheduler: "mixed", weights: { 4: 5, 3: 4, 2: 3, 1: 2, 0: 1 } } }
      : {},
    wredProfiles: {
      w: {
        queueType: 0,
        thresholds: [{ dropPrecedence: 0, min: later ? "1MB" : "64KB", max: later ? "2MB" : "128KB" }],
      },
    },
    statistics: { voq: later },
    hqosPolicies: { t: { ports: ["1/3"], children: { a: { vlan: 100, weight: later ? 2 : 1 } } } },
  }),
  cer: (later: boolean) => ({
    ...common(later),
    decodeMaps: { [later ? "new" : "old"]: { field: "pcp", global: true, entries } },
    bumRateLimits: { b: { ports: ["1/3"], rate: later ? "1024kbps" : "512kbps" } },
    portSchedulers: { w: { ports: ["1/2"], profile: later ? "WRR1" : "WRR0" } },
    cpuPort: later ? { rate: "5Mbps" } : undefined,
    multicastTuning: later ? undefined : { commands: { "mcast-unicast-desc-ratio": [2] } },
  }),
};
