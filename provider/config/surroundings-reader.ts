import { limits } from "../../schema/resources/limits.js";
import { type Port, portsIn } from "../../schema/values/ports.js";
import { expandRange, parseVlanRange } from "../../schema/values/vlans.js";
import type { AclName } from "../model/acl.js";
import type { ConfigReader } from "../model/config-reader.js";
import type { Surroundings } from "../model/router.js";
import { onPort, type Scope } from "../model/scope.js";
import { VlanMembers } from "../model/vlan-members.js";
import type { Words } from "../model/words.js";
import { AclReader, readFilter } from "./acl-reader.js";

/** Protocols that have a mode within an interface or a VLAN, and may have a `priority` of their own in it. */
const SUB_MODE = /\b(vrid|vrrp-group|metro-ring|erp)\b/i;

/** What stands directly under `router mpls`, and so ends a VPLS instance. An ESI has VLANs of its own too. */
const MPLS_SECTION = /^(vll|esi|lsp|bypass-lsp|path|policy|ldp|rsvp|mpls-interface)\b/i;

/** MVRP and GVRP add members by themselves. A list of members that stands in no block is that of an unknown VLAN. */
const HIDES_MEMBERS = /^(mvrp|gvrp|(un)?tag(ged)?\s)/i;

const numberAfter = (words: Words, keyword: string): number | undefined =>
  words.take(keyword) && /^\d{1,15}$/.test(words.next ?? "") ? words.amount(keyword) : undefined;

/** `vlan 10 name voice`, `vlan 10 to 12`. */
function vlansNamedBy(words: Words): number[] {
  const listed = words.take("vlan", 2) ? (/^(?:\d+(?: to \d+)?(?: |$))+/.exec(words.rest)?.[0] ?? "") : "";
  const ranges = new Set(listed.match(/\d+(?: to \d+)?/g));
  return [
    ...new Set(
      [...ranges].flatMap((written) => {
        const range = parseVlanRange(written);
        return range && range[1] <= limits.vlan.max ? expandRange(range) : [];
      }),
    ),
  ];
}

/** Reads the blocks that QoS lines stand in or refer to, and offers their lines to the features. */
export class SurroundingsReader {
  private readonly aclReader = new AclReader();
  private readonly found = {
    vlans: new Set<number>(),
    serviceVlans: new Set<number>(),
    vlanMembers: new VlanMembers(),
    cpuProtectedVlans: new Set<number>(),
    taggedPorts: new Set<Port>(),
    ves: new Set<number>(),
    vplsIds: new Map<string, number>(),
    vrfs: new Set<string>(),
    filters: new Map<Port, AclName[]>(),
  };
  private readonly portsByLine = new Map<string, ReadonlySet<Port>>();
  private maxFrameBytes: number | undefined;

  get surroundings(): Omit<Surroundings, "unread"> {
    return { ...this.found, acls: this.aclReader.acls, maxFrameBytes: this.maxFrameBytes };
  }

  read(words: Words, reader: ConfigReader): boolean {
    const frameBytes = numberAfter(words.rewind(), "default-max-frame-size");
    const defaultVlan = numberAfter(words.rewind(), "default-vlan-id");
    const vlans = vlansNamedBy(words.rewind());
    const [, vrf] = /^vrf\s+(\S+)$/i.exec(words.text) ?? [];
    if (HIDES_MEMBERS.test(words.text)) this.found.vlanMembers.isComplete = false;
    if (frameBytes !== undefined) this.maxFrameBytes = frameBytes;
    else if (defaultVlan !== undefined) this.found.vlanMembers.defaultVlan = defaultVlan;
    else if (vlans.length > 0) this.enterVlans(vlans, reader);
    else if (vrf !== undefined) this.enterVrf(vrf, reader);
    else if (words.rewind().take("interface", 2)) this.enterInterface(words, reader);
    // In a text without indentation, a VPLS, VLL or ESI can follow a "!" without its `router mpls`.
    else if (words.takeAll(["router", "mpls"]) || /^(vpls|vll\S*|esi)\s+\S/i.test(words.text))
      this.enterMpls(words, reader);
    else return this.aclReader.read(words.rewind(), reader);
    return true;
  }

  private enter(scopes: readonly Scope[], reader: ConfigReader, readOwn: (words: Words) => boolean): void {
    let subModeIndent = Infinity;
    reader.enter((words) => {
      if (reader.indent <= subModeIndent) subModeIndent = SUB_MODE.test(words.text) ? reader.indent : Infinity;
      else if (words.take("priority")) return true;
      return scopes.every((scope) => reader.offer(words, scope)) || readOwn(words.rewind());
    });
  }

  private enterInterface(header: Words, reader: ConfigReader): void {
    const ports = /^e/i.test(header.rest) ? portsIn(header.rest) : [];
    const [, ve] = /^ve\s*(\d{1,15})$/i.exec(header.rest) ?? [];
    if (ve !== undefined) this.found.ves.add(Number(ve));
    const other: Scope = ve === undefined ? { kind: "block", header: header.text } : { kind: "ve", ve: Number(ve) };
    this.enter(ports.length > 0 ? ports.map(onPort) : [other], reader, (words) => {
      const filter = readFilter(words);
      const { filters } = this.found;
      if (filter) for (const port of ports) filters.set(port, [...(filters.get(port) ?? []), filter]);
      return filter !== undefined || /^port-name\b/i.test(words.text);
    });
  }

  private enterVlans(vlans: readonly number[], reader: ConfigReader): void {
    for (const vlan of vlans) this.found.vlans.add(vlan);
    this.enter(
      vlans.map((vlan) => ({ kind: "vlan", vlan })),
      reader,
      (words) => {
        if (words.take("vlan-cpu-protection")) for (const vlan of vlans) this.found.cpuProtectedVlans.add(vlan);
        else return this.readMembers(words, vlans);
        return true;
      },
    );
  }

  /** Without `vlans`, the ports carry every VLAN. */
  private readMembers(words: Words, vlans: readonly number[] | undefined): boolean {
    const [, ve] = /^router-i\S*\s+ve\s*(\d{1,15})/i.exec(words.text) ?? [];
    if (ve !== undefined) this.found.ves.add(Number(ve));
    else if (words.takeOneOf(["tagged", "untagged"], 3)) this.noteMembers(words, vlans);
    else return false;
    return true;
  }

  private noteMembers(words: Words, vlans: readonly number[] | undefined): void {
    const { vlanMembers } = this.found;
    // Thousands of VLANs may repeat the list of the same trunks.
    const ports = this.portsByLine.get(words.text) ?? this.readPorts(words);
    if (vlans) for (const vlan of vlans) vlanMembers.add(vlan, ports);
    else vlanMembers.addToEveryVlan(ports);
  }

  private readPorts(words: Words): ReadonlySet<Port> {
    const ports = new Set(portsIn(words.rest));
    this.portsByLine.set(words.text, ports);
    if (/^t/i.test(words.text)) for (const port of ports) this.found.taggedPorts.add(port);
    // Such a member has no port's number, so any port may be meant.
    if (ports.size === 0 || /\blag\b/i.test(words.rest)) this.found.vlanMembers.isComplete = false;
    return ports;
  }

  private enterVrf(name: string, reader: ConfigReader): void {
    this.found.vrfs.add(name);
    this.enter([{ kind: "vrf", name }], reader, () => false);
  }

  private enterMpls(header: Words, reader: ConfigReader): void {
    let instance: Scope | undefined;
    /** How many modes below `router mpls` a typed line is. */
    let depth = 0;
    let lastVlan: number[] | undefined;
    // The untagged end of a VLL has no VLAN, and takes whatever arrives.
    const vlansOf = ({ text }: Words): number[] | undefined => (!instance && /^un/i.test(text) ? undefined : lastVlan);
    const readLine = (words: Words): boolean => {
      const [, name, id] = /^vpls\s+(\S+)\s+(\d{1,15})/i.exec(words.text) ?? [];
      const vlan = numberAfter(words.rewind(), "vlan");
      if (name !== undefined) {
        [instance, depth, lastVlan] = [{ kind: "vpls", name, id: Number(id) }, 1, undefined];
        this.found.vplsIds.set(name, Number(id));
      } else if (MPLS_SECTION.test(words.text)) [instance, depth, lastVlan] = [undefined, 1, undefined];
      else if (vlan !== undefined && depth > 0) {
        this.found.serviceVlans.add(vlan);
        [depth, lastVlan] = [2, [vlan]];
      } else if (words.text === "exit" && depth > 0) depth -= 1;
      else if (words.rewind().take("priority")) this.passOverPriority(depth === 2, reader);
      else
        return (
          (instance !== undefined && reader.offer(words, instance)) || this.readMembers(words.rewind(), vlansOf(words))
        );
      return true;
    };
    readLine(header);
    reader.enter(readLine);
  }

  /** An LSP has a priority too. After a `vlan` line without indentation, it may be that of a global VLAN. */
  private passOverPriority(followsVlan: boolean, reader: ConfigReader): void {
    if (!followsVlan || reader.indent > 0) return;
    reader.report("AMBIGUOUS_LINE", {
      severity: "warning",
      message: "The VLAN above is taken to be inside the service, so this priority is not read.",
      hint: 'If it is a global VLAN, put a "!" line before it.',
    });
  }
}
