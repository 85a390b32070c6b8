import type { ReportedDevice } from "../../../../provider/engine.js";
import { capacitySection } from "./capacity.js";
import { mapsSection } from "./maps.js";
import { type Content, markup, type Markup } from "./markup.js";
import { deviceId, note, sectionId } from "./parts.js";
import { policersSection, portsSection } from "./ports.js";
import { settingsSection } from "./settings.js";
import { soldSection } from "./sold.js";
import { treesSection } from "./trees.js";
import { warningsSection } from "./warnings.js";
import { wredSection } from "./wred.js";

const listing = (lines: readonly string[]): Content => lines.length > 0 && markup`<pre>${lines.join("\n")}</pre>`;

function assumptionsSection({ assumptions, unverified, unread }: ReportedDevice): Content {
  const items = [...assumptions, ...unverified.map((rule) => `† Unverified: ${rule}`)];
  if (items.length + unread.length === 0) return false;
  return [
    items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`,
    unread.length > 0 && note("These lines look like QoS but are not understood, so their effect is missing here:"),
    listing(unread),
  ];
}

/** A section without content is left out. */
function sectionsOf(device: ReportedDevice): (readonly [title: string, content: Content])[] {
  const sections = [
    ["Warnings", warningsSection(device.warnings)],
    ["Ports", portsSection(device.ports)],
    ["Sold rates", soldSection(device.sold)],
    ["Egress rates", treesSection(device.trees)],
    ["Policers", policersSection(device.policers)],
    ["Maps", mapsSection(device.maps)],
    ["WRED", wredSection(device.wred)],
    ["Other settings", settingsSection(device.settings)],
    ["Capacity", capacitySection(device.capacity)],
    ["Assumptions", assumptionsSection(device)],
  ] as const;
  return sections.filter(([, content]) => content !== false);
}

export function deviceArticle(device: ReportedDevice, index: number): Markup {
  const { platform, firmware, lags } = device.hardware;
  const about = [platform?.toUpperCase(), firmware && `IronWare ${firmware}`].filter(Boolean).join(", ");
  const sections = sectionsOf(device).map(([title, content]) => {
    const id = sectionId(index, title);
    return {
      link: markup`<a href="#${id}">${title}</a>`,
      body: markup`<section id="${id}" data-holds><h3>${title}</h3>${content}</section>`,
    };
  });
  return markup`<article id="${deviceId(index)}" data-name="${device.name}" data-lags="${JSON.stringify(lags)}" data-holds>
    <div class="device">
      <h2>${device.name} <span class="quiet">${about}</span></h2>
      <nav aria-label="Sections of ${device.name}">${sections.map(({ link }) => link)}</nav>
    </div>
    ${sections.map(({ body }) => body)}
  </article>`;
}
