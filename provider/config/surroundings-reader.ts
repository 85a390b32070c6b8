import { limits } from "../../schema/resources/limits.js";
import { type Port, portsIn } from "../../schema/values/ports.js";
import { expandRange, parseVlanRange } from "../../schema/values/vlans.js";
import type { AclName } from "../model/acl.js";
import type { ConfigReader } from "../model/config-reader.js";
import type { Surroundings } from "../model/router.js";
import { onPort, type Scope } from "../model/scope.js";
import type { Words } from "../model/words.js";
import { AclReader, readFilter } from "./acl-reader.js";

/** Protocols that have a mode within an interface or a VLAN, and may have a `priority` of their own in it. */
const SUB_MODE = /\b(vrid|vrrp-group|metro-ring|erp)\b/i;

/** What stands directly under `router mpls`, and so ends a VPLS instance. An ESI has VLANs of its own too. */
const MPLS_SECTION = /^(vll|esi|lsp|bypass-lsp|path|policy|ldp|rsvp|mpls-interface)\b/i;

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
    cpuProtectedVlans: new Set<number>(),
    taggedPorts: new Set<Port>(),
    ves: new Set<number>(),
    vplsIds: new Map<string, number>(),
    vrfs: new Set<string>(),
    filters: new Map<Port, AclName[]>(),
  };
  private readonly taggedLines = new Set<string>();
  private maxFrameBytes: number | undefined;

  get surroundings(): Omit<Surroundings, "unread"> {
    return { ...this.found, acls: this.aclReader.acls, maxFrameBytes: this.maxFrameBytes };
  }

  read(words: Words, reader: ConfigReader): boolean {
    const frameBytes = numberAfter(words.rewind(), "default-max-frame-size");
    const vlans = vlansNamedBy(words.rewind());
    const [, vrf] = /^vrf\s+(\S+)$/i.exec(words.text) ?? [];
    if (frameBytes !== undefined) this.maxFrameBytes = frameBytes;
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
        else return this.readMembers(words);
        return true;
      },
    );
  }

  private readMembers(words: Words): boolean {
    const [, ve] = /^router-i\S*\s+ve\s*(\d{1,15})/i.exec(words.text) ?? [];
    if (ve !== undefined) this.found.ves.add(Number(ve));
    else if (words.take("tagged")) this.noteTagged(words);
    else return false;
    return true;
  }

  /** Thousands of VLANs may repeat the list of the same trunks. */
  private noteTagged(words: Words): void {
    if (this.taggedLines.has(words.text)) return;
    this.taggedLines.add(words.text);
    for (const port of portsIn(words.rest)) this.found.taggedPorts.add(port);
  }

  private enterVrf(name: string, reader: ConfigReader): void {
    this.found.vrfs.add(name);
    this.enter([{ kind: "vrf", name }], reader, () => false);
  }

  private enterMpls(header: Words, reader: ConfigReader): void {
    let instance: Scope | undefined;
    /** How many modes below `router mpls` a typed line is. */
    let depth = 0;
    const readLine = (words: Words): boolean => {
      const [, name, id] = /^vpls\s+(\S+)\s+(\d{1,15})/i.exec(words.text) ?? [];
      const vlan = numberAfter(words.rewind(), "vlan");
      if (name !== undefined) {
        [instance, depth] = [{ kind: "vpls", name, id: Number(id) }, 1];
        this.found.vplsIds.set(name, Number(id));
      } else if (MPLS_SECTION.test(words.text)) [instance, depth] = [undefined, 1];
      else if (vlan !== undefined && depth > 0) {
        this.found.serviceVlans.add(vlan);
        depth = 2;
      } else if (words.text === "exit" && depth > 0) depth -= 1;
      else if (words.rewind().take("priority")) this.passOverPriority(depth === 2, reader);
      else return (instance !== undefined && reader.offer(words, instance)) || this.readMembers(words.rewind());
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
