import type { Port } from "../../schema/values/ports.js";

const USUAL_DEFAULT_VLAN = 1;

/** Which ports are in which VLANs, those of VPLS, VLL and ESI instances included. In doubt, a port is in the VLAN. */
export class VlanMembers {
  /** Every port is in it without a line that says so. */
  defaultVlan = USUAL_DEFAULT_VLAN;
  /** False once the configuration shows that its lines do not tell all, as when a protocol adds members. */
  isComplete = true;
  /** Thousands of VLANs may share one list, such as that of the trunks. */
  private readonly lists = new Map<number, Set<ReadonlySet<Port>>>();
  private readonly inEveryVlan = new Set<Port>();

  add(vlan: number, ports: ReadonlySet<Port>): void {
    this.lists.set(vlan, (this.lists.get(vlan) ?? new Set<ReadonlySet<Port>>()).add(ports));
  }

  /** For a port that carries frames whatever their tag. */
  addToEveryVlan(ports: Iterable<Port>): void {
    for (const port of ports) this.inEveryVlan.add(port);
  }

  /** A text that lists no member of any VLAN is taken for an excerpt. */
  mayHave(vlan: number, port: Port): boolean {
    if (!this.isComplete || this.lists.size === 0 || vlan === this.defaultVlan || this.inEveryVlan.has(port))
      return true;
    for (const ports of this.lists.get(vlan) ?? []) if (ports.has(port)) return true;
    return false;
  }

  portsOf(vlan: number): Port[] {
    return [...new Set([...(this.lists.get(vlan) ?? [])].flatMap((ports) => [...ports]))];
  }
}
