import type { DeviceSummary } from "../../../../provider/engine.js";
import { capacitySection } from "./capacity.js";
import { mapsSection } from "./maps.js";
import { type Content, markup, type Markup } from "./markup.js";
import { note } from "./parts.js";
import { policersSection, portsSection } from "./ports.js";
import { treesSection } from "./trees.js";
import { wredSection } from "./wred.js";

export interface Device extends DeviceSummary {
  readonly name: string;
}

export const deviceId = (index: number): string => `device-${index + 1}`;

const listing = (lines: readonly string[]): Content => lines.length > 0 && markup`<pre>${lines.join("\n")}</pre>`;

function assumptionsSection({ assumptions, unverified, unread }: Device): Content {
  const items = [...assumptions, ...unverified.map((rule) => `† Unverified: ${rule}`)];
  if (items.length + unread.length === 0) return false;
  return [
    items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`,
    unread.length > 0 && note("These lines look like QoS but are not understood, so their effect is missing here:"),
    listing(unread),
  ];
}

/** A section without content is left out. */
function sectionsOf(device: Device): (readonly [title: string, content: Content])[] {
  const sections = [
    ["Ports", portsSection(device.ports)],
    ["Egress rates", treesSection(device.trees)],
    ["Policers", policersSection(device.policers)],
    ["Maps", mapsSection(device.maps)],
    ["WRED", wredSection(device.wred)],
    ["Other settings", listing(device.settings)],
    ["Capacity", capacitySection(device.capacity)],
    ["Assumptions", assumptionsSection(device)],
  ] as const;
  return sections.filter(([, content]) => content !== false);
}

export function deviceArticle(device: Device, index: number): Markup {
  const { platform, firmware } = device.hardware;
  const about = [platform?.toUpperCase(), firmware && `IronWare ${firmware}`].filter(Boolean).join(", ");
  const sections = sectionsOf(device).map(([title, content]) => {
    const id = `${deviceId(index)}-${title.toLowerCase().replace(" ", "-")}`;
    return {
      link: markup`<a href="#${id}">${title}</a>`,
      body: markup`<section id="${id}" data-holds><h3>${title}</h3>${content}</section>`,
    };
  });
  return markup`<article id="${deviceId(index)}" data-name="${device.name}" data-holds>
    <div class="device">
      <h2>${device.name} <span class="quiet">${about}</span></h2>
      <nav aria-label="Sections of ${device.name}">${sections.map(({ link }) => link)}</nav>
    </div>
    ${sections.map(({ body }) => body)}
  </article>`;
}
