import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import { type Declaration, serviceNameOf } from "../../../schema/resources/declaration.js";
import { type Control, hasVlan } from "../../analysis/controls.js";
import type { Hardware } from "../../model/hardware.js";
import type { Choice } from "../../stats/model.js";
import type { Filter } from "../api/show.js";
import { Tenants } from "./tenants.js";

/** What was asked for on one device. */
export interface Find {
  readonly device: DevicePolicy;
  readonly services: readonly ServiceDeclaration[];
  /** The VLANs of which everything is wanted, and the entries other than services that name them. */
  readonly vlans: readonly number[];
  readonly handWritten: readonly Declaration[];
}

export const isFiltering = ({ services = [], customers = [], vlans = [] }: Filter): boolean =>
  services.length + customers.length + vlans.length > 0;

/** Whether a policer or an HQoS service of the device is among what was asked for. */
export function wantedBy({ services, vlans }: Find, hardware: Hardware): (control: Control) => boolean {
  const tenants = new Tenants(services, hardware);
  return (control) => tenants.areAffectedBy(control) || control.matches.some((match) => hasVlan(match, vlans));
}

/** Names each counter's service. With `find`, it also keeps to the counters that were asked for. */
export function countersFor(device: DevicePolicy, find: Find | undefined, hardware: Hardware): Choice {
  const tenants = new Tenants(servicesOf(device), hardware);
  return {
    wants: find && wantedBy(find, hardware),
    serviceOf(control) {
      const owner = tenants.ownerOf(control);
      return owner && serviceNameOf(owner);
    },
  };
}
