import { type Area, CHASSIS_ONLY, figure, form, header, limit, under } from "./area.js";
import type { Burst, Name, Ports, Rate, ResourceSpec, Vlan } from "../values/value-types.js";

export type SchedulerType = "strict" | "mixed" | "weighted";

export interface HqosShaper {
  /** The shaper's rate. Omit it for no shaper. */
  rate?: Rate;
  /** The shaper's burst. The router's default is 10KB. */
  burst?: Burst;
}

export interface HqosScheduler extends HqosShaper {
  /**
   * How the inputs share the rate. Defaults to `weighted` over children, and to `strict` over queues unless one has a
   * weight. `mixed` is strict for a service's queue 3, and for the other-traffic queues 7 to 5.
   */
  scheduler?: SchedulerType;
}

export interface HqosInput {
  /**
   * The share under a weighted parent. Omit it to use the router's default.
   * @limit hqosWeight
   */
  weight?: number;
  /**
   * The name of this node's policy on the router. Defaults to the parent's policy name and this node's flow name,
   * joined by `-`.
   */
  policy?: Name;
  /**
   * The name on the router of an `HqosTemplate`. The node takes its settings from that template instead of having its
   * own.
   */
  use?: Name;
}

/** @limit hqosInput */
export type HqosQueueNumber = number;

export interface HqosQueues {
  /** The queues that get no flow. Whether a router takes a service without all of its queues is not known. */
  omitQueues?: HqosQueueNumber[];
}

export interface HqosBranch extends HqosScheduler, HqosInput {
  /**
   * The parent's scheduler input; a strict parent serves higher ones first. By default they count down from 7 in the
   * order written, then come the spares, and last the other-traffic branch. Under a weighted parent, a flow keeps the
   * input that it has on the router.
   * @limit hqosInput
   */
  input?: number;
}

export interface HqosMatch {
  /** The service's VLAN: the outer tag with `innerVlan`, the B-VLAN with `isid`. */
  vlan?: Vlan;
  /** The inner tag of a dual-tagged service. */
  innerVlan?: Vlan;
  /**
   * The I-SID of a PBB service.
   * @limit isid
   */
  isid?: number;
}

/** What an HQoS service may set without a rebind. */
export interface HqosTerms extends HqosShaper {
  /**
   * The path of the group whose spare the service takes, such as `east`, or of a node above several groups. `.` is the
   * root. Needed if the port's tree has spares in groups that differ.
   * @minLength 1
   */
  group?: string;
  /** Shapers for the service's queues, 0 to 3. Queue 3 holds priorities 7 and 6, down to queue 0 with 1 and 0. */
  queues?: Partial<Record<0 | 1 | 2 | 3, HqosShaper>>;
}

/** One customer's queues, in a spare of the port's HQoS tree. It comes, changes and goes without a rebind. */
export interface HqosServiceSpec extends HqosTerms, HqosMatch, ResourceSpec {
  /** The port or LAG that the customer is on. */
  port: Ports;
  /** The service's VLAN: the outer tag with `innerVlan`, the B-VLAN with `isid`. */
  vlan: Vlan;
  /** The name on the router of the `HqosPolicy` that the port must be bound to. Omit it to take any. */
  policy?: Name;
}

export interface HqosSpares {
  /**
   * The number of services to keep ready here, for an `HqosService` or a tariff with `hqos` to take. With the children,
   * there can be eight.
   * @limit hqosSpares
   */
  spares?: number;
  /** What each of the spares is like. By default it has four strict queues and no shaper. */
  spare?: HqosSpare;
  /**
   * Warns once fewer spares than this are free. Defaults to 2, and 0 never warns.
   * @limit hqosSpares
   */
  minSpares?: number;
}

/** A service without its match. Whoever takes it can change only its rates and bursts. */
export interface HqosSpare extends HqosScheduler, HqosInput, HqosQueues {
  /** The queues, 0 to 3. Queue 3 holds priorities 7 and 6, down to queue 0 with 1 and 0. */
  queues?: Partial<Record<0 | 1 | 2 | 3, HqosQueue>>;
}

/** A hierarchical egress scheduler of two to four levels, on the 10G ports of an 8x10G -M or -X module. */
export interface HqosPolicySpec extends HqosScheduler, HqosSpares, ResourceSpec {
  /** The root policy's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** The ports that the tree is bound to. Each gets a tree of its own. */
  ports?: Ports[];
  /** Up to eight groups or services, by the name of their flow. */
  children?: Record<string, HqosNode>;
  /** The branch for traffic that no service matches. Omit it to use the router's default. */
  other?: HqosOtherBranch;
  /**
   * Settings that differ on one port. The first key is the port, and the second is the node's path, such as
   * `east.acme`.
   */
  overrides?: Record<string, Record<string, HqosOverride>>;
}

/**
 * A node of an HQoS tree. A node with `children` or `spares` is a group. A node without them is a service, which has a match and
 * four queues.
 */
export interface HqosNode extends HqosBranch, HqosMatch, HqosQueues, HqosSpares {
  /** Up to eight groups or services, by the name of their flow. */
  children?: Record<string, HqosNode>;
  /** A group's level on the router. Defaults to the next level down from its parent. */
  level?: 1 | 2;
  /** A service's queues, 0 to 3. Queue 3 holds priorities 7 and 6, down to queue 0 with 1 and 0. */
  queues?: Partial<Record<0 | 1 | 2 | 3, HqosQueue>>;
}

export interface HqosOtherQueues extends HqosQueues {
  /** The queues: 0 to 3 of a service, or 0 to 7 of the other-traffic branch, one for each priority. */
  queues?: Partial<Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, HqosQueue>>;
  /** Gives the other-traffic policy `scheduler-type`, in place of the unverified `scheduler-type-other`. */
  plainType?: boolean;
}

export interface HqosOtherBranch extends HqosBranch, HqosOtherQueues {
  /** Whether each port gets the branch's `match other` line. Defaults to true. */
  matched?: boolean;
  /** The name of the branch's flow. Defaults to `other`. */
  flow?: Name;
}

export interface HqosQueue extends HqosShaper, HqosInput {
  /** The name of the queue's flow. Defaults to `q` and its number. */
  flow?: Name;
}

/** A match here replaces the node's whole match on that port. */
export interface HqosOverride extends HqosShaper, HqosMatch {}

/**
 * A part of an HQoS tree that you define once and `use` in any number of nodes. Write matches in the trees, not in the
 * template.
 */
export interface HqosTemplateSpec extends HqosScheduler, HqosOtherQueues, HqosSpares, ResourceSpec {
  /** The policy's name on the router. Defaults to the resource's name. */
  name?: Name;
  /** A group at level 1 or 2, a service at level 3, the other-traffic branch, or a queue. */
  level: 1 | 2 | 3 | "other" | "queue";
  /** A group's children, by the name of their flow. */
  children?: Record<string, HqosNode>;
}

/** What a template settles, and so a node that uses one cannot have. */
export const TEMPLATE_KEYS: readonly string[] = [
  "policy",
  "rate",
  "burst",
  "scheduler",
  "level",
  "children",
  "spares",
  "spare",
  "minSpares",
  "queues",
  "omitQueues",
  "plainType",
];

export const hqos = {
  resources: {
    hqosTemplates: {
      type: "HqosTemplate",
      description: "Parts that HQoS trees share, by name.",
      sdk: {
        summary: "A part of an HQoS tree that is defined once. A node takes it with `use: template.name`.",
        example: `const gold = new netiron.HqosTemplate("gold", { device, level: 3, rate: "200Mbps" });`,
        output: {
          key: "name",
          type: "string",
          description:
            "The policy's name on the router. It is known in a preview, and whatever uses it waits for the template.",
        },
      },
    },
    hqosPolicies: {
      type: "HqosPolicy",
      description: "HQoS trees, by name.",
      sdk: {
        summary:
          "A hierarchical egress scheduler. A rate or burst changes in place; a change to the tree unbinds its ports for a moment.",
        example: [
          `new netiron.HqosPolicy("business", {`,
          `  device, ports: ["1/3"], rate: "10Gbps",`,
          `  children: { acme: { weight: 2, vlan: 100, rate: "200Mbps" }, globex: { weight: 1, vlan: 200 } },`,
          `});`,
        ],
        output: {
          key: "name",
          type: "string",
          description:
            "The root policy's name on the router. It is known in a preview, and whatever uses it waits for the tree.",
        },
      },
    },
    hqosServices: {
      type: "HqosService",
      description: "Customers' queues in the spares of HQoS trees, by name.",
      sdk: "hand-written",
    },
  },

  forms: {
    schedulerPolicy: form(
      "hqos scheduler-policy NAME level level-N",
      CHASSIS_ONLY,
      "captured",
      "an MLXe on 5.8; p.199",
    ),
    queuePolicy: form("hqos queue-policy NAME", CHASSIS_ONLY, "inferred", "p.185"),
    hqosShaper: form("shaper-rate KBPS, shaper-burst-size KB", CHASSIS_ONLY, "captured", "an MLXe on 5.8; p.186"),
    schedulerType: form("scheduler-type {strict | weighted}", CHASSIS_ONLY, "documented", "pp.199, 202"),
    mixedScheduler: form("scheduler-type mixed", CHASSIS_ONLY, "inferred", "pp.206, 210"),
    otherScheduler: form(
      "scheduler-type-other {strict | weighted | mixed}",
      CHASSIS_ONLY,
      "unverified",
      "recollection",
    ),
    flow: form(
      "scheduler-flow NAME scheduler-input N scheduler-policy CHILD",
      CHASSIS_ONLY,
      "documented",
      "pp.184, 199",
    ),
    weightedFlow: form(
      "scheduler-flow NAME scheduler-input N weight W scheduler-policy CHILD",
      CHASSIS_ONLY,
      "unverified",
      "recollection",
    ),
    servicePolicy: form("hqos service-policy output NAME", CHASSIS_ONLY, "documented", "p.203"),
    hqosMatch: form("hqos-map PATH match vlan V [isid I]", CHASSIS_ONLY, "documented", "pp.187, 190"),
    hqosInnerMatch: form(
      "hqos-map PATH match vlan V inner-vlan V",
      CHASSIS_ONLY,
      "inferred",
      "p.177; MPLS Guide p.565",
    ),
    hqosOtherMatch: form("hqos-map PATH match other", CHASSIS_ONLY, "unverified", "recollection"),
    hqosRateOverride: form("hqos-map PATH shaper-rate KBPS", CHASSIS_ONLY, "inferred", "p.187"),
    hqosBurstOverride: form("hqos-map PATH shaper-burst-size KB", CHASSIS_ONLY, "unverified", "recollection"),
    hqosRemoval: form(
      "no, before any HQoS line",
      CHASSIS_ONLY,
      "unverified",
      "p.204 confirms only that a policy can be unbound",
    ),
  },

  lines: [
    header("top", "hqos scheduler-policy {name} | level level-{level}", "hqos-policy"),
    header("top", "hqos queue-policy {name}", "hqos-policy"),
    ...under(
      "hqos-policy",
      "shaper-rate | {rate}",
      "shaper-burst-size | {burst}",
      "scheduler-type | {type}",
      "scheduler-type-other | {type}",
      "scheduler-flow {flow} | scheduler-input {input} [weight {weight}] scheduler-policy {child}",
    ),
    ...under(
      "port",
      "hqos service-policy | output {name}",
      "hqos-map {path} match | vlan {vlan} [isid {isid}]",
      "hqos-map {path} match | vlan {vlan} inner-vlan {inner-vlan}",
      "hqos-map {path} match | other",
      "hqos-map {path} shaper-rate | {rate}",
      "hqos-map {path} shaper-burst-size | {burst}",
    ),
  ],

  limits: {
    hqosRate: limit("HQoS shaper rate", [1000, 10e6, "kbit/s"], "documented", "p.186 for queues; schedulers inferred"),
    hqosBurst: limit("HQoS burst", [2, 256, "KB"], "documented", "p.186 for queues; schedulers inferred"),
    hqosWeight: limit("HQoS weight", [1, 64], "documented", "p.206"),
    hqosInput: limit("scheduler input", [0, 7], "inferred", "pp.199, 205"),
    hqosSpares: limit("number of spares", [0, 8], "inferred", "pp.199, 205"),
    isid: limit("I-SID", [256, 16777214], "documented", "Switching Guide p.262"),
  },

  figures: {
    hqosDefaultBurst: figure("Default HQoS burst (KB)", 10, "documented", "p.186"),
  },
} as const satisfies Area;
