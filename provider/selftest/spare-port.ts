import { NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { comparePorts, expandPorts, type Port, splitPort } from "../../schema/values/ports.js";
import { portGroupOf } from "../model/hardware.js";
import type { RunningConfig } from "../config/running-config.js";
import { type PlacedLine, placeLines } from "../config/config-diff.js";

/** Matches an IP prefix, so that the end of 10.0.0.1/8 is not taken for a port. */
const IP_PREFIX = /(?:[\da-f]*[.:]){2,}[\da-f]*\/\d+/gi;
const PORT_OR_RANGE = /(?<![\d/])(\d+\/\d+)(?: to (?:e[a-z]* ?)?(\d+\/\d+))?/gi;

export function parsePort(text: string): Port {
  const [port, ...more] = expandPorts(text) ?? [];
  if (port && more.length === 0) return port;
  throw new NetironError("INVALID_PORT", `${quote(text)} is not one port.`, "Write it as slot/number, such as 1/8.");
}

export function noSuchPort(port: Port): NetironError {
  return new NetironError(
    "UNKNOWN_PORT",
    `The router has no port ${port}.`,
    'Choose one from "show interfaces brief".',
  );
}

function mentions(text: string, port: Port): boolean {
  return [...text.replace(IP_PREFIX, "").matchAll(PORT_OR_RANGE)].some(
    ([, first = "", last = first]) => comparePorts(first, port) <= 0 && comparePorts(port, last) <= 0,
  );
}

function useOf(port: Port, lines: readonly PlacedLine[]): string | undefined {
  const isOwnBlock = (header = ""): boolean => /^interface e/.test(header) && mentions(header, port);
  const own = lines.filter(({ mode }) => isOwnBlock(mode[0]));
  if (own.some(({ text }) => text === "enable")) return "is up";
  if (own[0]) return `has configuration, such as ${quote(own[0].text)}`;

  const naming = lines.filter(({ text }) => !isOwnBlock(text) && mentions(text, port));
  const lag = naming.find(({ mode }) => mode[0]?.startsWith("lag "));
  if (lag) return `is in a LAG: ${String(lag.mode[0])}`;
  const member = naming.find(({ text }) => /^(un)?tag/.test(text));
  if (member) return `is a member of ${member.mode.join(" > ")}`;
  return naming[0] && `is named in the configuration: ${[...naming[0].mode, naming[0].text].join(" > ")}`;
}

/** For a module outside the catalogue, or a small CES or CER, only the router knows which ports exist. */
function mayExist(port: Port, { hardware }: RunningConfig): boolean {
  const { slot, number } = splitPort(port);
  const group = portGroupOf(hardware, port);
  return group ? number <= group.ports : hardware.modules?.has(slot) === true;
}

export function requireSparePort(port: Port, running: RunningConfig): void {
  if (!mayExist(port, running)) throw noSuchPort(port);
  const use = useOf(port, placeLines(running));
  if (use === undefined) return;
  const hint = "Choose a port that is disabled, and that the running configuration does not mention.";
  throw new NetironError("PORT_IN_USE", `Port ${port} ${use}.`, hint);
}
