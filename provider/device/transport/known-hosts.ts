import { createHash, createHmac } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { readText } from "../../../schema/policy/text.js";
import { describeHop, type Hop } from "./ssh-hop.js";

interface Entry {
  readonly line: number;
  readonly isRevoked: boolean;
  readonly type: string;
  readonly key: Buffer;
}

export function fingerprint(key: Buffer): string {
  return `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
}

/** A key in SSH's wire format starts with the name of its type. */
function typeOf(key: Buffer): string {
  return key.toString("latin1", 4, 4 + key.readUInt32BE(0));
}

function nameOf({ host, port }: Hop): string {
  return port === 22 ? host.toLowerCase() : `[${host.toLowerCase()}]:${port}`;
}

function matchesPattern(pattern: string, name: string): boolean {
  if (!/[*?]/.test(pattern)) return pattern.toLowerCase() === name;
  const expression = pattern
    .replace(/[^\w*?]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${expression}$`, "i").test(name);
}

function matchesHosts(hosts: string, name: string): boolean {
  const [, salt, hash] = /^\|1\|(.+)\|(.+)$/.exec(hosts) ?? [];
  if (salt) return createHmac("sha1", Buffer.from(salt, "base64")).update(name).digest("base64") === hash;
  const matching = hosts.split(",").filter((pattern) => matchesPattern(pattern.replace(/^!/, ""), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith("!"));
}

/** What an OpenSSH `known_hosts` file says of one host: plain and hashed names, wildcards, negation and `@revoked`. */
export class KnownHost {
  /** The name under which a new key is recorded. */
  private readonly name: string;
  private text = "";
  private entries: Entry[] = [];

  constructor(
    private readonly hop: Hop,
    private readonly file = process.env.NETIRON_KNOWN_HOSTS || join(homedir(), ".ssh", "known_hosts"),
  ) {
    // Routers behind different jump hosts can share an address. OpenSSH records the address alone, which counts too.
    this.name = hop.via ? `${nameOf(hop)}/via/${nameOf(hop.via)}` : nameOf(hop);
    this.read();
  }

  /** The types of the keys on record. A router with several keys must be asked for one of these. */
  get keyTypes(): string[] {
    return this.entries.filter(({ isRevoked }) => !isRevoked).map(({ type }) => type);
  }

  /** Throws unless the key is the one on record, or is the first and `acceptNew` lets it be recorded. */
  verify(key: Buffer, acceptNew: boolean): void {
    const { file, hop } = this;
    const name = describeHop(hop);
    // Another connection may have recorded a key meanwhile, as when many share a jump host.
    if (this.keyTypes.length === 0) this.read();
    const same = this.entries.filter((entry) => entry.key.equals(key));
    const revoked = same.find(({ isRevoked }) => isRevoked);
    if (revoked) {
      const message = `The host key of ${name}, ${fingerprint(key)}, is revoked.`;
      throw new NetironError("HOST_KEY_REVOKED", message, `Give the ${hop.role} a new key.`, {
        file,
        line: revoked.line,
      });
    }
    if (same.length > 0) return;

    const other = this.entries.find(({ isRevoked }) => !isRevoked);
    if (other) {
      const message = `The host key of ${name} has changed to ${fingerprint(key)}. Someone may be intercepting the connection.`;
      const hint = `If the ${hop.role} really has a new key, remove this line and accept the key again.`;
      throw new NetironError("HOST_KEY_CHANGED", message, hint, { file, line: other.line });
    }
    if (!acceptNew) {
      const hint =
        "Check the fingerprint, then set acceptNewHostKey: true on the device, or pass --accept-new-host-key to the netiron command. NETIRON_KNOWN_HOSTS names another file to keep keys in.";
      throw new NetironError(
        "HOST_KEY_UNKNOWN",
        `The host key of ${name}, ${fingerprint(key)}, is not in ${file}.`,
        hint,
      );
    }
    this.record(key);
  }

  private read(): void {
    const names = [...new Set([this.name, nameOf(this.hop)])];
    this.text = existsSync(this.file) ? readText(this.file) : "";
    this.entries = this.text.split("\n").flatMap((line, index) => {
      const [, marker, hosts, type = "", key = ""] = /^\s*(?:@(\S+)\s+)?([^#\s]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
      if (!hosts || marker === "cert-authority" || !names.some((name) => matchesHosts(hosts, name))) return [];
      return { line: index + 1, isRevoked: marker === "revoked", type, key: Buffer.from(key, "base64") };
    });
  }

  private record(key: Buffer): void {
    const separator = this.text === "" || this.text.endsWith("\n") ? "" : "\n";
    try {
      mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
      appendFileSync(this.file, `${separator}${this.name} ${typeOf(key)} ${key.toString("base64")}\n`);
    } catch (error) {
      const hint = "Set NETIRON_KNOWN_HOSTS to a file that can be written.";
      throw new NetironError("HOST_KEY_UNKNOWN", `Cannot record the host key (${messageOf(error)}).`, hint, {
        file: this.file,
      });
    }
  }
}
