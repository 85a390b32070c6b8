import { parseFirmware } from "../../schema/hardware/firmware.js";
import type { Family, Platform } from "../../schema/hardware/catalogue.js";
import { type Port, portsIn } from "../../schema/values/ports.js";
import type { ConfigReader } from "../model/config-reader.js";
import type { Hardware } from "../model/hardware.js";
import type { Surroundings } from "../model/router.js";
import type { Words } from "../model/words.js";
import { SurroundingsReader } from "./surroundings-reader.js";

interface LagInProgress {
  readonly name: string;
  readonly ports: Port[];
  primary?: Port;
  isDeployed?: boolean;
}

/** Reads the other lines that QoS depends on, such as modules and LAGs. We do not manage them, so none is refused. */
export class ContextReader {
  hostname: string | undefined;
  /** Whether it has the version line of another system, such as IOS or FastIron. */
  isForeign = false;
  /** Each `ver` line, as printed. */
  readonly versions: string[] = [];
  private readonly modules = new Map<number, string>();
  private readonly lags = new Map<string, LagInProgress>();
  private readonly surroundingsReader = new SurroundingsReader();

  /** `known` fills in what the text does not say. If a whole configuration shows no LAG, the known LAGs are ignored. */
  constructor(
    private readonly known: Partial<Hardware>,
    private readonly isWhole: boolean,
  ) {}

  read(words: Words, reader: ConfigReader): boolean {
    const [keyword, first = "", second = ""] = words.text.split(/\s+/);
    if (keyword === "version" || (keyword === "ver" && /T(?!163|183)\d+$/.test(first))) this.isForeign = true;
    else if (keyword === "ver") this.versions.push(first);
    else if (words.take("hostname", 4)) this.hostname = words.rest.replace(/^"(.*)"$/, "$1");
    else if (words.take("module") && /^\d+$/.test(first) && second)
      this.modules.set(Number(first), second.toLowerCase());
    else if (words.rewind().take("lag")) this.readLag(words.text, reader);
    else return this.surroundingsReader.read(words, reader);
    return true;
  }

  /** A release's suffix tells the family: T163 is a management module's image, T183 that of a CES or CER. */
  get family(): Family | undefined {
    if (this.versions[0]?.endsWith("T183")) return "fixed";
    return this.versions[0]?.endsWith("T163") || this.modules.size > 0 ? "chassis" : undefined;
  }

  /** Within a family, the configuration hardly tells the platforms apart. */
  get likelyPlatform(): Platform | undefined {
    if (this.family !== "chassis") return this.family && "cer";
    return [...this.modules.values()].some((keyword) => keyword.includes("-xmr-")) ? "xmr" : "mlx";
  }

  get hardware(): Hardware {
    const lags = [...this.lags.values()].flatMap(({ name, ports, primary, isDeployed }) =>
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
    return this.surroundingsReader.surroundings;
  }

  private readLag(header: string, reader: ConfigReader): void {
    const [, quoted, bare = ""] = /^\S+\s+(?:"([^"]*)"|(\S+))/.exec(header) ?? [];
    const name = quoted ?? bare;
    const lag = this.lags.get(name) ?? { name, ports: [] };
    this.lags.set(name, lag);
    reader.enter((words) => {
      if (words.take("ports", 4)) lag.ports.push(...portsIn(words.rest));
      else if (words.take("primary-port", 4)) lag.primary = portsIn(words.rest)[0];
      else if (words.take("deploy")) lag.isDeployed = true;
      else return false;
      return true;
    });
  }
}
