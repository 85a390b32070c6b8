import * as pulumi from "@pulumi/pulumi";
import * as netiron from "pulumi-netiron";

// A simulated router, until `pulumi config set host ...` names another.
const config = new pulumi.Config();
const host = config.get("host");
const device = new netiron.Device(
  "pe1",
  host
    ? { host, port: config.getNumber("port"), acceptNewHostKey: config.getBoolean("acceptNewHostKey") }
    : { simulator: { platform: "mlx", config: "pe1.cfg", stateFile: ".simulator/pe1.json" } },
);

// By default, EF gets priority 5 and the drop precedence that WRED drops first.
new netiron.DecodeMap("voice-in", {
  device,
  field: "dscp",
  ports: ["1/1"],
  entries: [{ match: ["ef", "cs5"], priority: 7, dropPrecedence: 0 }],
});

new netiron.EncodePolicy("core-out", { device, field: "pcp", ports: ["1/2"], entries: [{ priority: 7, value: 6 }] });

const acme = new netiron.RateLimit("acme", {
  device,
  port: "1/1",
  direction: "input",
  vlan: 100,
  rate: "100Mbps",
  burst: "1MB",
});

const silver = new netiron.PolicyMap("silver", {
  device,
  cir: "50Mbps",
  cbs: "512KB",
  eir: "25Mbps",
  ebs: "256KB",
  excess: { dropPrecedence: 3 },
});
new netiron.RateLimit("globex", { device, port: "1/1", direction: "input", vlan: 200, policyMap: silver });

new netiron.WredProfile("bulk", {
  device,
  queueType: 0,
  thresholds: [{ dropPrecedence: 3, min: "128KB", max: "768KB", maxDropProbability: 20 }],
});

new netiron.HqosPolicy("business", {
  device,
  ports: ["1/3"],
  rate: "10Gbps",
  scheduler: "weighted",
  children: {
    east: {
      weight: 2,
      rate: "1Gbps",
      children: {
        acme: { vlan: 100, rate: "200Mbps", queues: { 3: { rate: "50Mbps" } } },
        globex: { vlan: 200 },
      },
    },
    west: { weight: 1, vlan: 300 },
  },
});

export const acmeRateBps = acme.actualRateBps;
