import type { DeviceCapacity, PortCapacity } from "../../../provider/engine.js";
import { collapsePorts } from "../../../schema/values/ports.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { code, folded, table } from "../../output/markdown.js";
import { count, textTable } from "../../output/text-layout.js";
import { customersText, isOverLimit, limitText, mostOversoldFirst, ratioText, speedText } from "./figures.js";

const FIGURES = ["Speed", "Customers", "Committed", "Ratio", "Peak", "Ratio"];
const HEADINGS = ["Port", "Direction", ...FIGURES, "Limit"];
const isFigure = (column: number): boolean => FIGURES.includes(HEADINGS[column] ?? "");

const portText = ({ port, lag }: PortCapacity): string =>
  lag ? `lag ${lag.name} (${collapsePorts(lag.ports).join(", ")})` : port;

function figuresOf(port: PortCapacity): string[] {
  const rates = [port.committed, port.peak].flatMap((rate) => [roundedRate(rate.bps), ratioText(rate)]);
  return [port.direction, speedText(port), customersText(port), ...rates];
}

function summaryOf(devices: readonly DeviceCapacity[]): string {
  const countPorts = (holds: (port: PortCapacity) => boolean): number =>
    devices.reduce((sum, { ports }) => sum + new Set(ports.filter(holds).map(({ port }) => port)).size, 0);
  const all = countPorts(() => true);
  if (all === 0) return "Nothing is sold: no port has a policer, a port shaper or an HQoS service.";
  const oversold = countPorts(({ peak }) => (peak.ratio ?? 0) > 1);
  const others = [
    [countPorts(isOverLimit), "over the limit"],
    [countPorts(({ speedBps }) => speedBps === null), "of unknown speed"],
  ] as const;
  const counts = others.filter(([ports]) => ports > 0).map(([ports, what]) => `, ${ports} ${what}`);
  return `${count(all, "port")} with customers: ${oversold} sold above port speed${counts.join("")}.`;
}

function deviceAsText({ name, ports, assumptions }: DeviceCapacity): string[] {
  if (ports.length === 0) return [];
  const hasLimits = ports.some((port) => limitText(port) !== "");
  const rows = ports.map((port) => [portText(port), ...figuresOf(port), limitText(port)]);
  return [
    name,
    ...textTable([hasLimits ? HEADINGS : HEADINGS.slice(0, -1), ...rows], isFigure),
    ...assumptions.map((sentence) => `  Note: ${sentence}`),
    "",
  ];
}

export function capacityAsText(devices: readonly DeviceCapacity[]): string[] {
  return [...devices.flatMap(deviceAsText), summaryOf(devices)];
}

/** A comment has room for only so many rows, so the worst come first. */
export function capacityAsMarkdown(devices: readonly DeviceCapacity[]): string[] {
  const rows = devices
    .flatMap(({ name, ports }) => ports.map((port) => ({ ...port, name })))
    .sort(mostOversoldFirst)
    .map((port) => {
      const limit = isOverLimit(port) ? `**${limitText(port)}**` : limitText(port);
      return [code(port.name), code(portText(port)), ...figuresOf(port), limit];
    });
  const notes = devices.flatMap(({ name, assumptions }) => assumptions.map((sentence) => `${name}: ${sentence}`));
  return [
    [summaryOf(devices), ...(rows.length > 0 ? [table(["Device", ...HEADINGS], rows)] : [])].join("\n\n"),
    ...(notes.length > 0 ? [folded("Notes on the figures", notes)] : []),
  ];
}
