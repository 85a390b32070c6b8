// What a carrier sells. A service is no Pulumi class: it compiles to the objects of the other areas.
import type { Ports, ResourceSpec, Vlan } from "../values/value-types.js";
import type { HqosMatch, HqosTerms } from "./hqos.js";
import type { MeterSpec } from "./policing.js";

/** What a service gets. A tariff without any of `input`, `output` and `hqos` limits nothing. */
export interface TariffSpec extends ResourceSpec {
  /** The policer for what arrives from the customer. */
  input?: MeterSpec;
  /** The policer for what leaves towards the customer. */
  output?: MeterSpec;
  /** Queues towards the customer, in a spare service of the port's HQoS tree. */
  hqos?: HqosTerms;
}

interface Circuit extends ResourceSpec, HqosMatch {
  /** The port or LAG that the customer is on. */
  port: Ports;
  /** The customer's VLAN. Omit it for a customer who has the whole port. */
  vlan?: Vlan;
  /**
   * The name of a tariff.
   * @minLength 1
   */
  tariff: string;
  /** Who buys the service. It is free text, and never reaches a router. */
  customer?: string;
  /** For a tariff with `hqos`: the path of the group whose spare the service takes, in place of the tariff's. */
  group?: string;
}

/** One circuit of one customer. Its id is free text, and never reaches a router. */
export interface ServiceEntrySpec extends Circuit {
  /**
   * The name of a device of the policy.
   * @minLength 1
   */
  device: string;
  /**
   * A tariff that holds in place of `tariff`, until `temporaryUntil`.
   * @minLength 1
   */
  temporaryTariff?: string;
  /**
   * The last day of the temporary tariff, in UTC, or the moment at which it ends, with its offset.
   * @examples ["2027-01-31", "2027-01-31T18:00+01:00"]
   */
  temporaryUntil?: string;
}

/** A service on its device. It has its own copy of its tariff, so that it stands alone in a plan file and in Pulumi's state. */
export interface ServiceSpec extends Circuit {
  /** Those of `tariff`, which is the one that holds now. */
  terms: TariffSpec;
  /** Set while `tariff` is a temporary one. */
  temporary?: { until: string; thenTariff: string };
  /** A temporary tariff that is over. */
  ended?: { tariff: string; until: string; terms: TariffSpec };
}
