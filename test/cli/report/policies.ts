import { stringify } from "yaml";

export const MLX = { platform: "mlx", modules: { 1: "ni-mlx-8-port-10g-m", 2: "br-mlx-24-port-1gf-x" } };

export const policyOf = (devices: object) => stringify({ version: 1, devices }, { aliasDuplicateObjects: false });

/** The guide's two customers at 2:1 behind 1 Gbit/s, with one of everything else. */
export const business = {
  ...MLX,
  decodeMaps: { voice: { field: "dscp", global: true, entries: [{ match: ["ef"], priority: 7, dropPrecedence: 0 }] } },
  encodePolicies: { core: { field: "pcp", ports: ["1/2"], builtIn: "5P3D" } },
  policyMaps: { silver: { cir: "50Mbps", cbs: "512KB", eir: "25Mbps", ebs: "256KB", excess: { dropPrecedence: 3 } } },
  rateLimits: { initech: { port: "2/1-2/4", direction: "input", vlan: 300, policyMap: "silver" } },
  wredProfiles: {
    bulk: { queueType: 0, thresholds: [{ dropPrecedence: 3, min: "128KB", max: "768KB", maxDropProbability: 20 }] },
  },
  portSchedulers: {
    core: { ports: ["1/2"], scheduler: "weighted", weights: { 7: 9, 6: 8, 5: 7, 4: 6, 3: 5, 2: 4, 1: 3, 0: 2 } },
  },
  hqosPolicies: {
    business: {
      ports: ["1/3-1/4"],
      rate: "1Gbps",
      children: { acme: { vlan: 100, weight: 2 }, globex: { vlan: 1000, weight: 1, rate: "500Mbps" } },
    },
  },
};

/** Customer N has VLAN 100 + N on 1/1, and a policer on 1/2. */
export function crowd(customers: number) {
  const regions = {};
  const rateLimits = {};
  for (let index = 0; index < customers; index += 1) {
    const [name, vlan, rate] = [`customer${index}`, 100 + index, `${[50, 100, 200, 1000][index % 4]}Mbps`];
    const region = (regions[`region${index >> 6}`] ??= { weight: 1, children: {} });
    const site = (region.children[`site${index >> 3}`] ??= { weight: 1, children: {} });
    site.children[name] = { vlan, rate, weight: 1 + (index % 4), queues: { 3: { rate: "2Mbps" } } };
    rateLimits[name] = { port: "1/2", direction: "input", vlan, rate, burst: "1MB" };
  }
  return { ...MLX, rateLimits, hqosPolicies: { metro: { ports: ["1/1"], children: regions } } };
}

/** A CER as someone left it: a LAG, a profile, an encode map that it ignores, and a line that we cannot read. */
export const cerConfig = `ver V5.6.0bT183
lag "to core" dynamic id 1
 ports ethernet 2/1 to 2/2
 primary-port 2/1
 deploy
!
hostname access1
qos-mapping
 pcp encode-map flat
  priority 7 to pcp-value 5
!
qos pcp encode-policy flat
qos dscp decode-policy missing
qos frobnicate 3
interface ethernet 1/1
 rate-limit input broadcast multicast 512000 shutdown
 priority 5
 priority force
interface ethernet 2/1
 qos scheduler WRR0
 qos shaper priority 7 1000000000
 rate-limit output 2000000000 8000000
end
`;

export const HOSTILE = `<script>alert("it's&")</script>`;
const WORD = "<script>alert(1)</script>";
const QUOTED = `'><img/src=x/onerror=alert(1)>`;

/** Markup wherever a running configuration takes free text. */
export const hostileConfig = `ver V5.6.0bT163
module 1 ni-mlx-8-port-10g-m
lag "${QUOTED}" dynamic id 1
 ports ethernet 1/1 to 1/2
 primary-port 1/1
 deploy
!
hostname ${WORD}
policy-map <b>${WORD}
 cir 8144000 cbs 20000
qos-mapping
 dscp decode-map <i>${WORD}
  dscp-value 46 to priority 7
!
hqos scheduler-policy leaf level level-3
 scheduler-type strict
!
hqos scheduler-policy <u>${WORD} level level-0
 scheduler-type strict
 scheduler-flow <s>${WORD} scheduler-input 0 scheduler-policy leaf
!
qos </pre>${WORD}
interface ethernet 1/1
 port-name ${WORD}
 rate-limit input policy-map <b>${WORD}
 qos dscp decode-policy <i>${WORD}
interface ethernet 1/3
 hqos service-policy output <u>${WORD}
end
`;

const tariffs = {
  bronze: { input: { rate: "20Mbps", burst: "50ms" }, output: { rate: "20Mbps", burst: "50ms" } },
  silver: { input: { policyMap: "silver" }, output: { policyMap: "silver" } },
  gold: { input: { rate: "200Mbps", burst: "50ms" }, output: { rate: "200Mbps", burst: "50ms" } },
  queued: { input: { rate: "500Mbps", burst: "50ms" }, hqos: { rate: "500Mbps" } },
};
const customers = ["Acme", "Globex", "Initech", "Müller & Söhne", "Umbrella Freight and Forwarding", HOSTILE];

const spareGroups = { east: { weight: 1, spares: 8 }, west: { weight: 1, spares: 4 } };

/** Twenty routers, of which pe1 has 400 HQoS customers and 900 policers. The others have services, and pe7 too many. */
export function fleet() {
  const metro = crowd(400);
  for (let vlan = 1000; vlan < 1500; vlan += 1)
    metro.rateLimits[`access${vlan}`] = { port: "1/2", direction: "input", vlan, rate: "10Mbps", burst: "64KB" };
  const devices = { pe1: metro };
  const services = {};
  for (let router = 2; router <= 20; router += 1) {
    const device = `pe${router}`;
    devices[device] = {
      ...MLX,
      lags: { uplink: { ports: ["1/7-1/8"], primary: "1/7" } },
      maxOversubscription: 2,
      policyMaps: business.policyMaps,
      ...(router === 3 && { hqosPolicies: { metro: { ports: ["1/1"], children: spareGroups } } }),
      ...(router === 2 && { ...business, vlanPriorities: { voice: { vlans: ["3100-3102"], priority: 5 } } }),
    };
    for (let index = 0; index < (router === 7 ? 60 : 6 + router); index += 1) {
      services[`C${router * 1000 + index}`] = {
        device,
        port: ["2/5", "2/7", "lag uplink"][index % 3],
        vlan: 2000 + index,
        tariff: Object.keys(tariffs)[(index + (index >> 2)) % 3],
        customer: customers[(router + index) % (router === 20 ? 6 : 5)],
      };
    }
  }
  for (const [index, customer] of customers.slice(0, 5).entries())
    services[`Q${index}`] = {
      device: "pe3",
      port: "1/1",
      vlan: 700 + index,
      tariff: "queued",
      group: "east",
      customer,
    };
  return stringify({ version: 1, tariffs, services, devices }, { aliasDuplicateObjects: false });
}
