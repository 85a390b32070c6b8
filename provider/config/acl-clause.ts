import ipaddr from "ipaddr.js";
import { aclActions, type AclClause, type AclFamily, type AddressRange, type PacketMatch } from "../model/acl.js";

const ANY: AddressRange = { value: 0n, mask: 0n };
const MAC_ADDRESS = /^[\da-f]{4}(\.[\da-f]{4}){2}$/;

/** The words that act on a packet. All other words of a clause select packets. */
const ACTIONS = /\b(?:log|mirror|copy-sflow|(?:priority|drop-precedence)(?:-force)? \d+|dscp-marking \d+)(?= |$)/g;

const ones = (bits: number): bigint => (1n << BigInt(bits)) - 1n;

function bitsOf(address: string | undefined): bigint | undefined {
  // Most words are keywords, and ipaddr.js rejects each by throwing an error, which is slow.
  if (address === undefined || !/[.:]/.test(address)) return undefined;
  if (MAC_ADDRESS.test(address)) return BigInt(`0x${address.replaceAll(".", "")}`);
  if (!ipaddr.IPv4.isValidFourPartDecimal(address) && !ipaddr.IPv6.isValid(address)) return undefined;
  return BigInt(`0x${Buffer.from(ipaddr.parse(address).toByteArray()).toString("hex")}`);
}

/** Takes an address off the front of `words`, if one is there. */
function takeAddress(words: string[], family: AclFamily): AddressRange | undefined {
  const taken = (count: number, range: AddressRange): AddressRange => {
    words.splice(0, count);
    return range;
  };
  if (words[0] === "any") return taken(1, ANY);
  const width = { ipv4: 32, ipv6: 128, layer2: 48 }[family];
  const [address, length] = (words[0] ?? "").split("/");
  const [value, next] = [bitsOf(address), bitsOf(words[1])];
  if (words[0] === "host" && next !== undefined) return taken(2, { value: next, mask: ones(width) });
  if (value === undefined) return undefined;
  if (length !== undefined) {
    const isLength = /^\d+$/.test(length) && Number(length) <= width;
    return isLength ? taken(1, { value, mask: ones(width) ^ ones(width - Number(length)) }) : undefined;
  }
  if (next === undefined) return taken(1, { value, mask: ones(width) });
  // An IP address has a wildcard, and a MAC address a mask.
  return taken(2, { value, mask: family === "layer2" ? next : ones(width) ^ next });
}

/** The words up to the next address, and that address. */
function takeUpToAddress(words: string[], family: AclFamily): [term: string, address?: AddressRange] {
  const passed: string[] = [];
  while (words.length > 0) {
    const address = takeAddress(words, family);
    if (address) return [passed.join(" "), address];
    passed.push(words.shift() ?? "");
  }
  return [passed.join(" ")];
}

/** Longer than any clause that a router takes. */
const MOST_WORDS = 64;

function readMatch(words: string[], family: AclFamily): PacketMatch | undefined {
  if (words.length > MOST_WORDS) return undefined;
  const [protocol, source] = takeUpToAddress(words, family);
  const [sourcePorts, destination] = takeUpToAddress(words, family);
  // Only a standard ACL has no destination, and it has no protocol either.
  if (!source || (!destination && protocol !== "")) return undefined;
  const rest = words
    .join(" ")
    .replace(/^any\b|\betype any\b/g, "")
    .trim();
  return {
    addresses: [source, destination ?? ANY],
    terms: [/^ip(v6)?$/.test(protocol) ? "" : protocol, sourcePorts, rest],
  };
}

function readActions(text: string): AclClause["actions"] {
  const written = (text.match(ACTIONS) ?? []).map((action) => action.split(" "));
  return Object.fromEntries(
    written.flatMap(([keyword, value]) =>
      aclActions.filter((known) => known === keyword).map((known) => [known, Number(value)]),
    ),
  );
}

/** Undefined for a line that is no clause, such as a remark. */
export function readAclClause(text: string, family: AclFamily): Omit<AclClause, "line" | "position"> | undefined {
  const line = text.toLowerCase().replace(/\s+/g, " ");
  const [, action, rest = ""] = /^(?:(?:seq\S* )?\d+ )?(per(?:m|mi|mit)?|deny?) (.*)/.exec(line) ?? [];
  if (action === undefined) return undefined;
  const words = rest
    .replace(ACTIONS, "")
    .replace(/\bsequence \d+/, "")
    .split(" ")
    .filter(Boolean);
  return { permits: action.startsWith("p"), actions: readActions(rest), match: readMatch(words, family) };
}
