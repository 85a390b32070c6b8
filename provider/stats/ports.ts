import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { findLineCard } from "../../schema/hardware/catalogue.js";
import { comparePorts, expandPorts, lagNameIn, type Port, splitPort } from "../../schema/values/ports.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { familyIn, type Hardware, portGroupOf } from "../model/hardware.js";
import type { Choice } from "./model.js";

export const distinctPorts = (ports: readonly Port[]): Port[] => [...new Set(ports)].sort(comparePorts);

export function checkPortSyntax(text: string): void {
  if (lagNameIn(text) !== undefined || expandPorts(text)) return;
  throw new NetironError("INVALID_PORT", `${quote(text)} names no ports.`, 'Write 1/1, 1/1-4 or "lag uplink".');
}

function requirePort(hardware: Hardware, port: Port): Port {
  const { slot, number } = splitPort(port);
  const group = portGroupOf(hardware, port);
  const isUnknownCard = familyIn(hardware) === "chassis" && hardware.modules?.has(slot);
  if (group ? number <= group.ports : isUnknownCard) return port;
  const hint = group ? `Slot ${slot} has ${group.ports} ports.` : `Slot ${slot} has no module.`;
  throw new NetironError("INVALID_PORT", `The router has no port ${port}.`, hint);
}

function portsOfLag({ lags }: Hardware, name: string): readonly Port[] {
  const lag = lags.find((each) => each.name === name);
  if (lag) return lag.ports;
  const names = lags.map((each) => each.name);
  throw new NetironError(
    "UNKNOWN_LAG",
    `There is no LAG ${quote(name)}.`,
    didYouMean(name, names) ?? "Name its ports.",
  );
}

/** The ports that a user's ranges and LAGs stand for on this router. */
export function resolvePorts(texts: readonly string[], hardware: Hardware): Port[] {
  const ports = texts.flatMap((text) => {
    checkPortSyntax(text);
    const lag = lagNameIn(text);
    return lag === undefined ? (expandPorts(text) ?? []) : portsOfLag(hardware, lag);
  });
  return distinctPorts(ports).map((port) => requirePort(hardware, port));
}

/** The port, or all the members of its LAG. */
export function membersWith({ lags }: Hardware, port: Port): readonly Port[] {
  return lags.find(({ ports }) => ports.includes(port))?.ports ?? [port];
}

export const isChosen = ({ ports }: Choice, port: Port): boolean => ports?.includes(port) ?? true;

export function chosenSlots({ modules }: Hardware, { ports }: Choice): number[] {
  const slots = ports?.map((port) => splitPort(port).slot) ?? [...(modules?.keys() ?? [])];
  return [...new Set(slots)].sort((left, right) => left - right);
}

/** The ports to read on a chassis. If a module's ports are not known, they are read only when the user names them. */
export function chosenPorts({ modules }: Hardware, { ports }: Choice): readonly Port[] {
  if (ports) return ports;
  const all = [...(modules ?? [])].flatMap(([slot, keyword]) =>
    Array.from({ length: findLineCard(keyword)?.ports ?? 0 }, (_, index) => `${slot}/${index + 1}`),
  );
  return distinctPorts(all);
}
