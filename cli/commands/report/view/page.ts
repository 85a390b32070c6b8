import { createHash } from "node:crypto";
import { type Device, deviceArticle, deviceId } from "./device.js";
import { joined, markup, type Markup } from "./markup.js";
import { script } from "./script.js";
import { baseStyle } from "./style/base.js";
import { figureStyle } from "./style/figures.js";
import { treeStyle } from "./style/tree.js";

export interface Report {
  /** The names of what it was made from. */
  readonly sources: readonly string[];
  readonly version: string;
  readonly devices: readonly Device[];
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
const controls = markup`<div id="controls" hidden>
  <input id="filter" type="search" placeholder="Filter by name or VLAN" aria-label="Filter by name or VLAN">
  <output id="found" for="filter"></output>
  <span class="depths" role="group" aria-label="Open the trees down to">
    <span class="quiet">Show</span>
    <button data-needs=".group" data-opens="">Groups</button>
    <button data-needs=".node" data-opens=".group">Services</button>
    <button data-needs=".node" data-opens=".node">Queues</button>
  </span>
</div>`;

export function page({ sources, version, devices }: Report): string {
  const links = devices.map(({ name }, index) => markup`<a href="#${deviceId(index)}">${name}</a>`);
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
      <header><div><h1>QoS report <span class="quiet">${origin}</span></h1>${controls}</div></header>
      <main>
        ${links.length > 1 && markup`<nav aria-label="Devices"><span class="quiet">Devices</span>${links}</nav>`}
        ${devices.map(deviceArticle)}
      </main>
      <footer>Computed from the configuration by netiron ${version}. Nothing here was measured on a router.</footer>
      <script>${script}</script>
    </body>
    </html>`);
}
