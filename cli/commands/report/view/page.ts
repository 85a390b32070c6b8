import { createHash } from "node:crypto";
import type { ReportedDevice } from "../../../../provider/engine.js";
import { deviceArticle } from "./device.js";
import { joined, markup, type Markup } from "./markup.js";
import { deviceLinks, overview } from "./overview.js";
import { deviceId } from "./parts.js";
import { script } from "./script.js";
import { baseStyle } from "./style/base.js";
import { figureStyle } from "./style/figures.js";
import { treeStyle } from "./style/tree.js";

export interface Report {
  /** The names of what it was made from. */
  readonly sources: readonly string[];
  readonly version: string;
  readonly devices: readonly ReportedDevice[];
}

const style = markup`${baseStyle}${treeStyle}${figureStyle}`;

const hashOf = (source: Markup): string => `'sha256-${createHash("sha256").update(String(source)).digest("base64")}'`;

const securityPolicy = [
  "default-src 'none'",
  `style-src ${hashOf(style)}`,
  `script-src ${hashOf(script)}`,
  // For the empty icon, without which a browser asks the server for one.
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Hidden until the script shows it. */
const controls = (devices: Report["devices"]): Markup => markup`<div id="controls" hidden>
  <select id="router" aria-label="Go to a router"${devices.length < 2 && markup` hidden`}>
    <option value="overview">Overview</option>
    ${devices.map(({ name }, index) => markup`<option value="${deviceId(index)}">${name}</option>`)}
  </select>
  <input id="filter" type="search" autocomplete="off" placeholder="Customer, VLAN, port…" aria-label="Filter">
  <output id="found" for="filter"></output>
  <span class="depths" role="group" aria-label="Open the trees down to">
    <span class="quiet">Show</span>
    <button data-needs=".group" data-opens="">Groups</button>
    <button data-needs=".node" data-opens=".group">Services</button>
    <button data-needs=".node" data-opens=".node">Queues</button>
  </span>
</div>`;

export function page({ sources, version, devices }: Report): string {
  const origin = joined(sources, " over ");
  return String(markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${securityPolicy}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <link rel="icon" href="data:,">
      <title>QoS report: ${origin}</title>
      <style>${style}</style>
    </head>
    <body>
      <header><div><h1><a href="#overview">QoS report</a> <span class="quiet">${origin}</span></h1>${controls(devices)}</div></header>
      <main>
        ${overview(devices)}
        ${devices.length > 1 && deviceLinks(devices)}
        ${devices.map(deviceArticle)}
      </main>
      <footer>Computed from the configuration by netiron ${version}. Nothing here was measured on a router.</footer>
      <script>${script}</script>
    </body>
    </html>`);
}
