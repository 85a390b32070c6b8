import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import type { Declaration } from "../../../schema/resources/declaration.js";
import type { HqosMatch } from "../../../schema/resources/hqos.js";
import { expandPorts, lagNameIn, type Port } from "../../../schema/values/ports.js";
import type { Policer } from "../../features/policing/index.js";
import type { Hardware } from "../../model/hardware.js";

/** The ports that hold the QoS of a range or of `lag NAME`. Undefined if it is neither, or the LAG is not known. */
export function primariesOf(written: string, { lags }: Hardware): Port[] | undefined {
  const lagName = lagNameIn(written);
  const ports = lagName === undefined ? expandPorts(written) : lags.find(({ name }) => name === lagName)?.ports;
  return ports?.map((port) => lags.find((lag) => lag.ports.includes(port))?.primary ?? port);
}

const placeOf = (port: Port | undefined, { vlan, innerVlan, isid }: HqosMatch): string =>
  [port, vlan, innerVlan, isid].join(" ");

/** Finds a service by its traffic. An object's origin cannot tell, since what a router has already keeps the router's. */
export class ServiceDirectory {
  private readonly services = new Map<string, ServiceDeclaration>();
  private readonly outerTags = new Set<string>();

  constructor(declarations: readonly Declaration[], hardware: Hardware) {
    for (const service of servicesOf({ declarations })) {
      const { spec } = service;
      const [port] = primariesOf(spec.port, hardware) ?? [];
      this.services.set(placeOf(port, spec), service);
      this.outerTags.add(placeOf(port, { vlan: spec.vlan }));
    }
  }

  /** Whether a service has this outer tag, which is all that a policer sees. */
  isBehind(port: Port | undefined, vlan: number | undefined): boolean {
    return this.outerTags.has(placeOf(port, { vlan }));
  }

  at(port: Port | undefined, match: HqosMatch): ServiceDeclaration | undefined {
    return this.services.get(placeOf(port, match));
  }

  of({ port, vlan, vlanGroup, acl }: Policer): ServiceDeclaration | undefined {
    return (acl ?? vlanGroup) === undefined ? this.at(port, { vlan }) : undefined;
  }
}
