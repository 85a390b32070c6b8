import type { ServiceDeclaration } from "../../../schema/policy/services/device-services.js";
import type { Control } from "../../analysis/controls.js";
import { ServiceDirectory } from "../../analysis/sold/service-directory.js";

/** Tells whose traffic a policer or an HQoS service acts on. It goes by port and tags, so it needs no review. */
export class Tenants extends ServiceDirectory {
  /** The service that has it to itself. A VLAN group's policer is no one's. */
  ownerOf({ port, matches: [match, other] }: Control): ServiceDeclaration | undefined {
    return match && !other ? this.at(port, match) : undefined;
  }

  /** Whether it acts on one of the services, perhaps among other traffic. */
  areAffectedBy({ kind, port, matches }: Control): boolean {
    return matches.some((match) => (kind === "policer" ? this.isBehind(port, match.vlan) : this.at(port, match)));
  }
}
