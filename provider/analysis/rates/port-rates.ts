import type { HqosMatch } from "../../../schema/resources/hqos.js";
import type { Direction } from "../../../schema/resources/policing.js";
import { addToGroup } from "../../../schema/values/collections.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Policer, policersOn, vlanGroupKey, vlanGroupKind } from "../../features/policing/index.js";
import { describeAcl } from "../../model/acl.js";
import { clause } from "../../model/command.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { QUEUES } from "../packet.js";
import { EgressRates } from "./egress-rates.js";
import { type Rates, type Service, tightestOf } from "./limit.js";
import { ratesOfPolicer } from "./meters.js";

/** What tells one customer's traffic from the rest of its port. Without any key, it is that rest. */
export interface Customer extends HqosMatch {
  readonly acl?: string;
}

interface Metered {
  readonly priority: Policer["priority"];
  readonly rates: Rates;
}

const PRIORITIES = [...Array(QUEUES).keys()];

export const nameOf = ({ acl, vlan, innerVlan, isid }: Customer): string =>
  acl ?? `VLAN ${String(vlan)}${clause("with inner VLAN", innerVlan)}${clause("with I-SID", isid)}`;

/** Policer queue qN is taken to hold the priorities 2N and 2N+1. */
const takes = ({ priority: queue }: Metered, priority: number | undefined): boolean =>
  queue === undefined || (priority !== undefined && queue === `q${priority >> 1}`);

/** The policers and shapers in one direction of a port. As in a trace, each one that matches is taken to apply. */
class PortRates {
  /** Those that have a policer or an HQoS service, by name. */
  readonly customers = new Map<string, Customer>();
  private readonly ofPort: Metered[] = [];
  /** By VLAN, or by ACL. */
  private readonly ofCustomers = new Map<number | string | undefined, Metered[]>();

  constructor(
    router: RouterState,
    policers: readonly Policer[],
    private readonly egress: EgressRates | undefined,
  ) {
    for (const policer of policers) {
      const metered = { priority: policer.priority, rates: ratesOfPolicer(router, policer) };
      const customers = customersOf(policer, router.qos);
      if (!customers) this.ofPort.push(metered);
      for (const customer of customers ?? []) {
        this.customers.set(nameOf(customer), customer);
        addToGroup(this.ofCustomers, customer.acl ?? customer.vlan, metered);
      }
    }
    for (const match of egress?.services ?? []) this.customers.set(nameOf(match), match);
  }

  /** A tree with spares is there to be shared, even before its first service. */
  get awaitsCustomers(): boolean {
    return this.egress?.hasSpares ?? false;
  }

  /** Whether anything is set up for this traffic in particular. */
  serves(customer: Customer): boolean {
    return this.ofCustomers.has(customer.acl ?? customer.vlan) || (this.egress?.isService(customer) ?? false);
  }

  serviceOf(customer: Customer): Service {
    const { egress } = this;
    const policers = [...(this.ofCustomers.get(customer.acl ?? customer.vlan) ?? []), ...this.ofPort];
    const differs = egress !== undefined || policers.some(({ priority }) => priority);
    return [undefined, ...(differs ? PRIORITIES : [])].map((priority) =>
      tightestOf([
        ...policers.filter((each) => takes(each, priority)).map(({ rates }) => rates),
        egress?.ratesOf(customer, priority) ?? {},
      ]),
    );
  }
}

function limitsOf(
  router: RouterState,
  port: Port,
  direction: Direction,
): { policers: Policer[]; egress?: EgressRates } {
  const policers = policersOn(router.qos, port);
  const egress = direction === "output" ? new EgressRates(router, port) : undefined;
  return {
    policers: policers.filter((policer) => policer.direction === direction),
    egress: egress?.hasShapers || egress?.isScheduled ? egress : undefined,
  };
}

/**
 * One direction of a port, before and after a change. Where there is nothing but policers of single VLANs, no VLAN's
 * rate depends on another's, so only those with a policer among the `touched` values are looked at.
 */
export function portRatesAcross(
  before: RouterState,
  after: RouterState,
  port: Port,
  direction: Direction,
  touched: ReadonlySet<unknown>,
): [old: PortRates, next: PortRates] {
  const [old, next] = [limitsOf(before, port, direction), limitsOf(after, port, direction)];
  const all = [...old.policers, ...next.policers];
  const areApart = !old.egress && !next.egress && all.every(({ vlan }) => vlan !== undefined);
  const vlans = new Set(all.filter((policer) => touched.has(policer)).map(({ vlan }) => vlan));
  const counts = ({ vlan }: Policer): boolean => !areApart || vlans.has(vlan);
  return [
    new PortRates(before, old.policers.filter(counts), old.egress),
    new PortRates(after, next.policers.filter(counts), next.egress),
  ];
}

/** Undefined for a policer of the whole port. */
function customersOf({ acl, vrf, vlan, vlanGroup }: Policer, qos: QosConfig): Customer[] | undefined {
  if (acl) return [{ acl: describeAcl(acl) + clause("in VRF", vrf) }];
  if (vlanGroup === undefined) return vlan === undefined ? undefined : [{ vlan }];
  return qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans.map((member) => ({ vlan: member })) ?? [];
}
