import type { PortCapacity, ReportedDevice, Usage } from "../../../../provider/engine.js";
import { groupBy } from "../../../../schema/values/collections.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import { count } from "../../../output/text-layout.js";
import { isOverLimit, limitText, mostOversoldFirst, speedText } from "../../capacity/figures.js";
import { usageLine } from "./capacity.js";
import { type Content, joined, markup, type Markup } from "./markup.js";
import { deviceId, meter, note, quiet, sectionId } from "./parts.js";
import { soldPortName, soldRatio } from "./sold.js";
import { warningText } from "./warnings.js";

const MOST_PORTS = 8;
const MOST_DEVICES_NAMED = 6;

type Devices = readonly ReportedDevice[];
type OnDevice<Item> = Item & { readonly link: Markup };

/** The items of all devices, each with a link to the section that has it. */
function gather<Item>(
  devices: Devices,
  section: string,
  itemsOf: (device: ReportedDevice) => readonly Item[],
): OnDevice<Item>[] {
  return devices.flatMap((device, index) => {
    const link = markup`<a href="#${sectionId(index, section)}">${device.name}</a>`;
    return itemsOf(device).map((item) => ({ ...item, link }));
  });
}

const sumOver = <Item>(items: readonly Item[], amountOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

const policersOf = ({ ports }: ReportedDevice): number =>
  sumOver(ports, (group) => group.ports.length * group.policers.length);

const servicesOf = ({ ports }: ReportedDevice): number =>
  sumOver(ports, (group) => group.ports.length * ("hqos" in group.egress ? group.egress.services : 0));

function describeSize(devices: Devices): string {
  const amounts = [
    [sumOver(devices, policersOf), "policer"],
    [sumOver(devices, servicesOf), "HQoS service"],
  ] as const;
  return amounts.flatMap(([amount, noun]) => (amount > 0 ? count(amount, noun) : [])).join(", ");
}

function soldLine(sold: OnDevice<PortCapacity>, topRatio: number): Markup {
  const { link, direction, peak } = sold;
  const limit = limitText(sold);
  return markup`<div class="usage">
    <span>${link} <b>${soldPortName(sold)}</b> ${direction} ${quiet(`${roundedRate(peak.bps)} on ${speedText(sold)}`)}</span>
    <span>${limit && markup`<span class="${isOverLimit(sold) ? "warn" : "quiet"}">limit ${limit}</span> `}${soldRatio(peak)}</span>
    ${meter((peak.ratio ?? 0) / topRatio, isOverLimit(sold))}
  </div>`;
}

function mostOversold(devices: Devices): Content {
  const all = gather(devices, "Sold rates", ({ sold }) => sold.ports).sort(mostOversoldFirst);
  if (all.length === 0) return false;
  const known = all.filter(({ speedBps }) => speedBps !== null);
  const shown = known.slice(0, MOST_PORTS);
  const topRatio = Math.max(1, ...shown.map(({ peak }) => peak.ratio ?? 0));
  const remarks = [
    "The customers' peak rates over the port's speed.",
    known.slice(MOST_PORTS).some(isOverLimit) && "More are over their limit: see the warnings.",
    known.length < all.length && "Ports of unknown speed are left out.",
  ];
  return markup`<div class="card" id="oversold">
    <h3>Most oversold</h3>${note(remarks.filter(Boolean).join(" "))}
    ${shown.map((sold) => soldLine(sold, topRatio))}
  </div>`;
}

function fullest(devices: Devices): Content {
  const fullness = ({ used, limit }: Usage): number => used / (limit?.max ?? Infinity);
  const shown = gather(devices, "Capacity", ({ usages }) => usages)
    .sort((a, b) => fullness(b) - fullness(a))
    .slice(0, MOST_PORTS);
  if (shown.length === 0) return false;
  return markup`<div class="card" id="fullest">
    <h3>Fullest</h3>${note("Policers and HQoS services against what the hardware holds.")}
    ${shown.map((usage) => usageLine(markup`${usage.link} <b>${usage.fullest}</b> ${quiet(usage.what)}`, usage))}
  </div>`;
}

/** One line for each code, however many routers have it. */
function warnings(devices: Devices): Content {
  const all = gather(devices, "Warnings", (device) => device.warnings);
  const rows = [...groupBy(all, ({ code }) => code).values()].flatMap((alike) =>
    alike.slice(0, 1).map((first) => {
      const links = [...new Set(alike.map(({ link }) => link))];
      const more = links.length > MOST_DEVICES_NAMED && ` and ${links.length - MOST_DEVICES_NAMED} more`;
      return markup`<div class="warning">
        ${warningText(first)}
        <div class="quiet">
          ${alike.length > 1 ? `The first of ${alike.length}, on ` : "On "}${joined(links.slice(0, MOST_DEVICES_NAMED), ", ")}${more}
        </div>
      </div>`;
    }),
  );
  return rows.length > 0 && markup`<h3>Warnings</h3><div class="list">${rows}</div>`;
}

export function overview(devices: Devices): Markup {
  const warned = sumOver(devices, (device) => device.warnings.length);
  const about = [
    count(devices.length, "router"),
    describeSize(devices),
    warned > 0 ? count(warned, "warning") : "no warnings",
  ];
  return markup`<section id="overview" aria-labelledby="overview-title" data-holds>
    <h2 id="overview-title">Overview ${quiet(about.filter(Boolean).join(", "))}</h2>
    <div class="cards">${mostOversold(devices)}${fullest(devices)}</div>
    ${warnings(devices)}
  </section>`;
}

export function deviceLinks(devices: Devices): Markup {
  const cards = devices.map((device, index) => {
    const { length } = device.warnings;
    return markup`<div class="card">
      <a href="#${deviceId(index)}">${device.name}</a>
      <div class="quiet">${describeSize([device]) || "no policer or HQoS"}</div>
      ${length > 0 && markup`<div class="warn">${count(length, "warning")}</div>`}
    </div>`;
  });
  return markup`<nav class="routers" aria-label="Routers" data-holds><h3>Routers</h3>${cards}</nav>`;
}
