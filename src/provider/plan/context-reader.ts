import { parseFirmware } from "../../schema/firmware.js";
import type { Family, Platform } from "../../schema/hardware.js";
import { type Port, portsIn } from "../../schema/ports.js";
import type { ConfigReader } from "../features/config-reader.js";
import type { LineReaders } from "../features/feature.js";
import type { Hardware, Surroundings } from "../features/router.js";
import type { Words } from "../features/words.js";

interface LagInProgress {
  readonly name: string;
  readonly ports: Port[];
  primary?: Port;
  isDeployed?: boolean;
}

/** Reads what is not QoS, but what QoS depends on. It refuses nothing: those lines are not ours to judge. */
export class ContextReader implements LineReaders {
  hostname: string | undefined;
  /** Whether it has the version line of another system, such as IOS or FastIron. */
  isForeign = false;
  /** Each `ver` line, as printed. */
  readonly versions: string[] = [];
  private readonly modules = new Map<number, string>();
  private readonly lags: LagInProgress[] = [];
  private readonly vlans = new Set<number>();
  private readonly acls = new Set<number>();
  private readonly filters = new Map<Port, string>();

  /** `known` fills in what the text does not say. A whole configuration without a LAG has none. */
  constructor(
    private readonly known: Partial<Hardware>,
    private readonly isWhole: boolean,
  ) {}

  readGlobal({ text }: Words, reader: ConfigReader): boolean {
    const [keyword, first = "", second = "", third = ""] = text.split(/\s+/);
    if (keyword === "version" || (keyword === "ver" && /T(?!163|183)\d+$/.test(first))) this.isForeign = true;
    else if (keyword === "ver") this.versions.push(first);
    else if (keyword === "hostname")
      this.hostname = text
        .slice(keyword.length)
        .trim()
        .replace(/^"(.*)"$/, "$1");
    else if (keyword === "module" && /^\d+$/.test(first) && second)
      this.modules.set(Number(first), second.toLowerCase());
    else if (keyword === "access-list") this.acls.add(Number(first));
    else if (keyword === "ip" && first === "access-list") this.acls.add(Number(third));
    else if (keyword === "lag") this.readLag(text, reader);
    else if (keyword === "router" && first === "mpls") reader.enter((line) => this.readVlan(line.text));
    else return this.readVlan(text);
    return true;
  }

  readInterface({ text }: Words, port: Port | undefined): boolean {
    const [, acl] = /^ip access-group (\S+) (?:in|out)\b/.exec(text) ?? [];
    if (port && acl) this.filters.set(port, acl);
    return acl !== undefined;
  }

  /** A release's suffix tells the family: T163 is a management module's image, T183 that of a CES or CER. */
  get family(): Family | undefined {
    if (this.versions[0]?.endsWith("T183")) return "fixed";
    return this.versions[0]?.endsWith("T163") || this.modules.size > 0 ? "chassis" : undefined;
  }

  /** Within a family, the configuration hardly tells the platforms apart, and no rule depends on which it is. */
  get likelyPlatform(): Platform | undefined {
    if (this.family !== "chassis") return this.family && "cer";
    return [...this.modules.values()].some((keyword) => keyword.includes("-xmr-")) ? "xmr" : "mlx";
  }

  get hardware(): Hardware {
    const lags = this.lags.flatMap(({ name, ports, primary, isDeployed }) =>
      isDeployed && primary ? { name, ports, primary } : [],
    );
    return {
      platform: this.known.platform ?? this.likelyPlatform,
      firmware: parseFirmware(this.versions[0] ?? "") ?? this.known.firmware,
      modules: this.modules.size > 0 ? this.modules : this.known.modules,
      lags: lags.length > 0 || this.isWhole ? lags : (this.known.lags ?? []),
    };
  }

  get surroundings(): Omit<Surroundings, "unread"> {
    return { vlans: this.vlans, acls: this.acls, filters: this.filters };
  }

  private readVlan(text: string): boolean {
    const [, vlan] = /^vlan\s+(\d+)/.exec(text) ?? [];
    if (vlan) this.vlans.add(Number(vlan));
    return vlan !== undefined;
  }

  private readLag(header: string, reader: ConfigReader): void {
    const [, quoted, bare = ""] = /^lag\s+(?:"([^"]*)"|(\S+))/.exec(header) ?? [];
    const lag: LagInProgress = { name: quoted ?? bare, ports: [] };
    this.lags.push(lag);
    reader.enter(({ text }) => {
      if (text.startsWith("ports ")) lag.ports.push(...portsIn(text));
      else if (text.startsWith("primary-port ")) lag.primary = portsIn(text)[0];
      else if (/^deploy\b/.test(text)) lag.isDeployed = true;
      else return false;
      return true;
    });
  }
}
