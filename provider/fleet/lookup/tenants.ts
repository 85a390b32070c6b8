import type { ServiceDeclaration } from "../../../schema/policy/services/device-services.js";
import type { HqosMatch } from "../../../schema/resources/hqos.js";
import { groupBy } from "../../../schema/values/collections.js";
import { expandPorts, lagNameIn, type Port } from "../../../schema/values/ports.js";
import type { Control } from "../../analysis/controls.js";
import { type Hardware, lagWithSecondary } from "../../model/hardware.js";

/** The port whose configuration holds the service's lines. Undefined for a LAG that is not known. */
function portOf({ spec }: ServiceDeclaration, hardware: Hardware): Port | undefined {
  const lag = lagNameIn(spec.port);
  if (lag !== undefined) return hardware.lags.find(({ name }) => name === lag)?.primary;
  const [port] = expandPorts(spec.port) ?? [];
  return port && (lagWithSecondary(hardware, port)?.primary ?? port);
}

const circuitOf = (port: Port | undefined, { vlan }: HqosMatch): string => `${String(port)} ${String(vlan)}`;

const hasSameInnerTags = (one: HqosMatch, other: HqosMatch): boolean =>
  one.innerVlan === other.innerVlan && one.isid === other.isid;

/** Tells whose traffic a policer or an HQoS service acts on. It goes by port and tags, so it needs no review. */
export class Tenants {
  private readonly byCircuit: ReadonlyMap<string, readonly ServiceDeclaration[]>;

  constructor(services: readonly ServiceDeclaration[], hardware: Hardware) {
    this.byCircuit = groupBy(services, (service) => circuitOf(portOf(service, hardware), service.spec));
  }

  /** The service that has it to itself. A VLAN group's policer is no one's. */
  ownerOf({ port, matches: [match, other] }: Control): ServiceDeclaration | undefined {
    if (!match || other) return undefined;
    return this.byCircuit.get(circuitOf(port, match))?.find(({ spec }) => hasSameInnerTags(spec, match));
  }

  /** Whether it acts on one of the services, perhaps among other traffic. A policer sees only the outer tag. */
  areAffectedBy({ kind, port, matches }: Control): boolean {
    return matches.some((match) =>
      this.byCircuit
        .get(circuitOf(port, match))
        ?.some(({ spec }) => kind === "policer" || hasSameInnerTags(spec, match)),
    );
  }
}
