import type { PortCapacity, ReportedDevice, Usage } from "../../../../provider/engine.js";
import { groupBy } from "../../../../schema/values/collections.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import { count } from "../../../output/text-layout.js";
import { isOverLimit, mostOversoldFirst, speedText } from "../../capacity/figures.js";
import { usageLine } from "./capacity.js";
import { type Content, joined, markup, type Markup } from "./markup.js";
import { deviceId, lines, meter, note, quiet, sectionId } from "./parts.js";
import { soldPortName, soldRatio } from "./sold.js";
import { warningText } from "./warnings.js";

const MOST_PORTS = 8;
const MOST_DEVICES_NAMED = 6;

type Devices = readonly ReportedDevice[];
type OnDevice<Item> = Item & { readonly device: string; readonly link: Markup };

/** The items of all devices, each with a link to the section that has it. */
function gather<Item>(
  devices: Devices,
  section: string,
  itemsOf: (device: ReportedDevice) => readonly Item[],
): OnDevice<Item>[] {
  return devices.flatMap((device, index) => {
    const link = markup`<a href="#${sectionId(index, section)}">${device.name}</a>`;
    return itemsOf(device).map((item) => ({ ...item, device: device.name, link }));
  });
}

const sumOver = <Item>(items: readonly Item[], amountOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

const policersOf = ({ ports }: ReportedDevice): number =>
  sumOver(ports, (group) => group.ports.length * group.policers.length);

const servicesOf = ({ ports }: ReportedDevice): number =>
  sumOver(ports, (group) => group.ports.length * ("hqos" in group.egress ? group.egress.services : 0));

function sizesOf(devices: Devices): string[] {
  const amounts = [
    [sumOver(devices, policersOf), "policer"],
    [sumOver(devices, servicesOf), "HQoS service"],
  ] as const;
  return amounts.flatMap(([amount, noun]) => (amount > 0 ? count(amount, noun) : []));
}

/** Of items in order, the first of each port, so that a list has as many ports as rows. */
function firstOfEachPort<Item extends OnDevice<object>>(
  items: readonly Item[],
  portOf: (item: Item) => string,
): Item[] {
  return [...groupBy(items, (item) => `${item.device} ${portOf(item)}`).values()].flatMap((alike) => alike.slice(0, 1));
}

function soldLine(sold: OnDevice<PortCapacity>, topRatio: number): Markup {
  const { link, direction, committed, peak } = sold;
  const rates = `${roundedRate(peak.bps)} on ${speedText(sold)}`;
  const excess = peak.isOverLimit
    ? `over the limit of ${String(peak.limit)}`
    : committed.isOverLimit && `committed over the limit of ${String(committed.limit)}`;
  return markup`<div class="usage">
    <span>
      ${link} <b>${soldPortName(sold)}</b> ${direction} <span class="quiet phrase">${rates}</span>
      ${excess && markup` <span class="warn phrase">${excess}</span>`}
    </span>
    <span>${soldRatio(peak)}</span>
    ${meter((peak.ratio ?? 0) / topRatio, isOverLimit(sold))}
  </div>`;
}

function mostOversold(devices: Devices): Content {
  const directions = gather(devices, "Sold rates", ({ sold }) => sold.ports).sort(mostOversoldFirst);
  const all = firstOfEachPort(directions, ({ port }) => port);
  if (all.length === 0) return false;
  const known = all.filter(({ speedBps }) => speedBps !== null);
  const shown = known.slice(0, MOST_PORTS);
  const topRatio = Math.max(1, ...shown.map(({ peak }) => peak.ratio ?? 0));
  const remarks = [
    "The customers' peak rates over the port's speed, in its busier direction.",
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
  const all = gather(devices, "Capacity", ({ usages }) => usages).sort((a, b) => fullness(b) - fullness(a));
  const shown = firstOfEachPort(all, (usage) => usage.fullest ?? "").slice(0, MOST_PORTS);
  if (shown.length === 0) return false;
  return markup`<div class="card" id="fullest">
    <h3>Fullest</h3>${note("Policers, HQoS services and spares, against how many a port holds.")}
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
    ...sizesOf(devices),
    warned > 0 ? count(warned, "warning") : "no warnings",
  ];
  return markup`<section id="overview" aria-labelledby="overview-title" data-holds>
    <h2 id="overview-title">Overview ${quiet(about.join(", "))}</h2>
    <div class="cards">${mostOversold(devices)}${fullest(devices)}</div>
    ${warnings(devices)}
  </section>`;
}

export function deviceLinks(devices: Devices): Markup {
  const cards = devices.map((device, index) => {
    const { length } = device.warnings;
    return markup`<div class="card">
      <a href="#${deviceId(index)}">${device.name}</a>
      <div class="quiet">${lines(sizesOf([device]))}</div>
      ${length > 0 && markup`<div class="warn">${count(length, "warning")}</div>`}
    </div>`;
  });
  return markup`<nav class="routers" aria-label="Routers" data-holds><h3>Routers</h3>${cards}</nav>`;
}
