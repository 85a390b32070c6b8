import ipaddr from "ipaddr.js";
import { familyIn, type Hardware, portGroupOf } from "../model/hardware.js";
import { type FieldPath, NetironError, type Position, quote } from "../../schema/diagnostics/diagnostics.js";
import { dscpNames } from "../../schema/values/dscp.js";
import { formatRange, isWithin, limits } from "../../schema/resources/limits.js";
import { expandPorts, lagNameIn, type Port, splitPort } from "../../schema/values/ports.js";
import type { AssumptionsSpec, FlowSpec, PacketSpec } from "../../schema/resources/traffic.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { BITS_PER_BYTE, parseBurst, parseRate } from "../../schema/values/units.js";
import { MOST_PROTOCOL, protocolNumber, protocols } from "./protocols.js";

export const QUEUES = 8;
const DEFAULT_PACKET_BYTES = 1000;
const PACKET_BYTES = { min: 64, max: 9216 };

/** A checked packet. A member of a LAG is replaced by the primary port, which holds the QoS. */
export interface Packet extends Readonly<Omit<PacketSpec, "dscp">> {
  readonly dscp?: number;
}

export interface Offer {
  readonly name?: string;
  readonly packet: Packet;
  readonly rateBps: number;
  readonly packetBytes: number;
  readonly burstBytes: number;
}

export interface Assumptions {
  readonly portSpeedBps?: number;
  /** The weight of each queue, from 0 to 7. */
  readonly weights?: readonly number[];
}

type Locate = (path: FieldPath) => Position | undefined;
const nowhere: Locate = () => undefined;

function toPort(text: string, hardware: Hardware, position: Position | undefined): Port {
  const { lags, modules } = hardware;
  const lagName = lagNameIn(text);
  if (lagName !== undefined) {
    const lag = lags.find(({ name }) => name === lagName);
    if (lag) return lag.primary;
    const names = lags.map(({ name }) => name);
    const hint = didYouMean(lagName, names) ?? "Name one of its ports.";
    throw new NetironError("UNKNOWN_LAG", `There is no LAG ${quote(lagName)}.`, hint, position);
  }
  const [port, ...others] = expandPorts(text) ?? [];
  if (port === undefined || others.length > 0)
    throw new NetironError("INVALID_PORT", `${quote(text)} is not one port.`, "Name one, such as 1/1.", position);

  const { slot, number } = splitPort(port);
  const group = portGroupOf(hardware, port);
  const isEmptySlot = familyIn(hardware) === "fixed" ? !group : Boolean(modules?.size) && !modules?.has(slot);
  if (isEmptySlot || (group && number > group.ports)) {
    const hint = group ? `Slot ${slot} has ${group.ports} ports.` : `Slot ${slot} has no module.`;
    throw new NetironError("INVALID_PORT", `The router has no port ${port}.`, hint, position);
  }
  return lags.find(({ ports }) => ports.includes(port))?.primary ?? port;
}

export function toDscp(written: string | number, position: Position | undefined): number {
  const value = /^\d+$/.test(String(written)) ? Number(written) : dscpNames.get(String(written).toLowerCase());
  if (value !== undefined && isWithin(value, limits.dscp)) return value;
  const message = `The DSCP is ${quote(String(written))}, but must be ${formatRange(limits.dscp)} or a name.`;
  const hint = didYouMean(String(written), dscpNames.keys()) ?? "The names are such as ef, af41 and cs3.";
  throw new NetironError("OUT_OF_RANGE", message, hint, position);
}

function checkAddresses(spec: PacketSpec, locate: Locate): void {
  const refuse = (key: keyof PacketSpec, what: string, example: string): never => {
    const message = `${key} is ${quote(String(spec[key]))}, which is no ${what} address.`;
    throw new NetironError("INVALID_VALUE", message, `Write one such as ${example}.`, locate([key]));
  };
  for (const key of ["source", "destination"] as const) {
    const text = spec[key];
    if (text !== undefined && !ipaddr.IPv4.isValidFourPartDecimal(text) && !ipaddr.IPv6.isValid(text))
      refuse(key, "IP", "192.0.2.1 or 2001:db8::1");
  }
  for (const key of ["sourceMac", "destinationMac"] as const) {
    const text = spec[key];
    if (text !== undefined && !/^[\da-f]{12}$/i.test(text.replace(/[.:-]/g, ""))) refuse(key, "MAC", "0000.5e00.5301");
  }
}

function checkProtocols({ protocol, source, destination }: PacketSpec, locate: Locate): void {
  if (protocol !== undefined && protocolNumber(protocol) === undefined) {
    const message = `The protocol is ${quote(protocol)}, but must be 0 to ${MOST_PROTOCOL} or a name.`;
    const hint = `The names are ${[...protocols.keys()].join(", ")}.`;
    throw new NetironError("INVALID_VALUE", message, hint, locate(["protocol"]));
  }
  if (source && destination && source.includes(":") !== destination.includes(":")) {
    const message = `The source is ${source} and the destination ${destination}, but a packet is IPv4 or IPv6.`;
    throw new NetironError("INVALID_VALUE", message, "Give two addresses of one kind.", locate(["destination"]));
  }
}

/** `spec` has passed the schema. */
export function toPacket(spec: PacketSpec, hardware: Hardware, locate = nowhere): Packet {
  const { in: inPort, out, dscp, ...rest } = spec;
  checkAddresses(spec, locate);
  checkProtocols(spec, locate);
  return {
    ...rest,
    ...(inPort !== undefined && { in: toPort(inPort, hardware, locate(["in"])) }),
    ...(out !== undefined && { out: toPort(out, hardware, locate(["out"])) }),
    ...(dscp !== undefined && { dscp: toDscp(dscp, locate(["dscp"])) }),
  };
}

/** Every value that the field can have. */
export function valuesOf(key: "dscp" | "pcp" | "exp" | "priority" | "dropPrecedence"): number[] {
  return Array.from({ length: limits[key].max + 1 }, (_, value) => value);
}

export function offerOf(packet: Packet, rateBps: number): Offer {
  return { packet, rateBps, packetBytes: DEFAULT_PACKET_BYTES, burstBytes: DEFAULT_PACKET_BYTES };
}

export function toOffer(spec: FlowSpec, hardware: Hardware, locate = nowhere): Offer {
  const { name, rate, packetSize, burst, ...packet } = spec;
  const rateBps = parseRate(rate);
  const bytesOf = (size: string): number => Math.ceil(parseBurst(size, rateBps) / BITS_PER_BYTE);
  const packetBytes = packetSize === undefined ? DEFAULT_PACKET_BYTES : bytesOf(packetSize);
  if (packetBytes < PACKET_BYTES.min || packetBytes > PACKET_BYTES.max) {
    const message = `packetSize is ${packetBytes}B, but must be ${PACKET_BYTES.min}B to ${PACKET_BYTES.max}B.`;
    throw new NetironError("OUT_OF_RANGE", message, "A capital B means bytes.", locate(["packetSize"]));
  }
  const burstBytes = Math.max(packetBytes, burst === undefined ? 0 : bytesOf(burst));
  return { name, packet: toPacket(packet, hardware, locate), rateBps, packetBytes, burstBytes };
}

export function toAssumptions({ portSpeed, weights }: AssumptionsSpec, locate = nowhere): Assumptions {
  if (weights && weights.length !== QUEUES) {
    const message = `There are ${weights.length} weights, but a port has ${QUEUES} queues.`;
    throw new NetironError("OUT_OF_RANGE", message, "Give one for each, from queue 0 to 7.", locate(["weights"]));
  }
  const portSpeedBps = portSpeed === undefined ? undefined : parseRate(portSpeed);
  if (portSpeedBps === 0)
    throw new NetironError("OUT_OF_RANGE", "The port's speed is 0.", "Give one such as 1Gbps.", locate(["portSpeed"]));
  return { portSpeedBps, weights };
}
