import type { RatedNode, RatedTree } from "../../../../provider/engine.js";
import { nodesOf } from "../../../../schema/values/collections.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import { collapseVlans } from "../../../../schema/values/vlans.js";
import { count } from "../../../output/text-layout.js";
import { findable, serviceWords } from "./filter/findable.js";
import { type Content, markup, type Markup } from "./markup.js";
import { buyerOf, doubt, note, portList, quiet, size } from "./parts.js";
import { rateAxis, rateBar, type Scale, scaleFor } from "./rate-bar.js";

/** The most services that a tree may have for it to start open down to these. */
const OPEN_UP_TO = { queues: 4, services: 48 };
const MOST_VLAN_RANGES = 2;
const ORDINALS = ["1st", "2nd", "3rd"];

interface Layout {
  readonly tree: RatedTree;
  readonly scale: Scale;
  readonly services: number;
}

const servicesIn = (root: RatedNode): RatedNode[] => nodesOf(root).filter(({ match }) => match);

const describeSpares = (free: number): string | false => free > 0 && count(free, "free spare");

function describeMatch({ match }: RatedNode): string | undefined {
  if (match?.vlan === undefined) return undefined;
  const { vlan, innerVlan, isid } = match;
  if (isid !== undefined) return `B-VLAN ${vlan}, I-SID ${isid}`;
  return innerVlan === undefined ? `VLAN ${vlan}` : `VLAN ${vlan}, inner ${innerVlan}`;
}

function describeGroup(group: RatedNode): string {
  const vlans = collapseVlans(new Set(nodesOf(group).flatMap(({ match }) => match?.vlan ?? [])));
  const services = count(servicesIn(group).length, "service");
  const isShort = vlans.length > 0 && vlans.length <= MOST_VLAN_RANGES;
  return [services, isShort && `VLAN ${vlans.join(", ")}`, group.freeSpares > 0 && `${group.freeSpares} free`]
    .filter(Boolean)
    .join(", ");
}

function trafficOf(node: RatedNode): Content {
  const { role, priorities = [] } = node;
  if (role === "service") return describeMatch(node) ?? quiet("no match on this port");
  if (role === "queue") return quiet(`priority ${priorities.toSorted((a, b) => b - a).join(", ") || "none"}`);
  return quiet(role === "group" ? describeGroup(node) : role === "other" ? "all other traffic" : "all traffic");
}

function describeTurn({ turn: { order, isLast, weight }, cause }: RatedNode): Content {
  const place = order && (isLast ? "last" : (ORDINALS[order - 1] ?? `${order}th`));
  const parts = weight === undefined ? [place && "strict", place] : [order !== 1 && place, `weight ${weight}`];
  return [parts.filter(Boolean).join(", "), doubt(cause.unverified)];
}

function rateCell(className: string, bps: number): Markup {
  return markup`<span class="${className}${bps < 1 && " quiet"}">${bps < 1 ? "none" : roundedRate(bps)}</span>`;
}

function describePolicer({ policer }: RatedNode): Content {
  if (!policer) return false;
  const { name, service, match, rateBps } = policer;
  const named = name ?? service?.id;
  return markup`<span class="policed">
    Limited to ${roundedRate(rateBps)} by the output policer ${named && markup`<b>${named}</b> `}for ${match}
  </span>`;
}

function cellsOf(node: RatedNode, name: string, scale: Scale): Markup {
  const { shaper, service } = node;
  const title = service
    ? markup`<b title="${node.path}">${service.id}</b> <span class="buyer">${buyerOf(service)}</span>`
    : name;
  const shaping = shaper && [
    markup`<span title="Burst ${size(shaper.burstBytes)}">${roundedRate(shaper.rateBps)}</span>`,
    doubt(shaper.cause.unverified),
  ];
  return markup`<span class="name">${title}</span>
    <span class="traffic">${trafficOf(node)}</span>
    <span class="turn">${describeTurn(node)}</span>
    <span class="shaper">${shaping}</span>
    ${rateCell("guaranteed", node.guaranteedBps)}${rateCell("peak", node.peakBps)}${rateBar(node, scale)}
    ${describePolicer(node)}`;
}

function startsOpen(node: RatedNode, { services }: Layout): boolean {
  const { role, match, children } = node;
  if (role !== "group") return match !== undefined && services <= OPEN_UP_TO.queues;
  if (servicesIn(node).length === 0) return false;
  return services <= OPEN_UP_TO.services || children.some((child) => child.role === "group");
}

/** The free spares that no group below it shows share one row. */
function branches(parent: RatedNode, layout: Layout): Content {
  const { path, children, freeSpares } = parent;
  const spares = describeSpares(children.reduce((left, child) => left - child.freeSpares, freeSpares));
  const find = findable({ words: [path, layout.tree.hqos, "free spares"], ports: layout.tree.ports });
  return [
    children.map((child) => branch(child, parent, layout)),
    spares && markup`<div class="row spares"${find}><span class="name quiet">${spares}</span></div>`,
  ];
}

function branch(node: RatedNode, parent: RatedNode, layout: Layout): Markup {
  const { path, role, match, service, children } = node;
  const cells = cellsOf(node, parent.path ? path.slice(parent.path.length + 1) : path, layout.scale);
  const words = [path, describeMatch(node), layout.tree.hqos, ...serviceWords(service)];
  const vlans = [match?.vlan ?? [], match?.innerVlan ?? []].flat();
  const find = role !== "queue" && findable({ words, vlans, ports: layout.tree.ports });
  if (children.length === 0) return markup`<div class="row ${role}"${find}>${cells}</div>`;
  return markup`<details class="node ${role}"${find}${startsOpen(node, layout) && markup` open`}>
    <summary class="row">${cells}</summary>
    ${branches(node, layout)}
  </details>`;
}

function treeCard(tree: RatedTree): Markup {
  const { ports, hqos, speedBps, root } = tree;
  const customers = hqos === undefined ? root.children : servicesIn(root);
  const scale = scaleFor(root.peakBps, customers);
  const layout = { tree, scale, services: customers.length };
  const about = [
    roundedRate(speedBps) + (ports.length > 1 ? " each" : ""),
    hqos !== undefined && count(customers.length, "service"),
    describeSpares(root.freeSpares),
    scale.isLogarithmic && "logarithmic bars",
  ];
  const title = hqos === undefined ? "port scheduler" : `HQoS ${hqos}`;
  const filtering = hqos === undefined ? findable({ ports, words: [title] }) : markup` data-holds`;
  const uncounted =
    tree.uncounted > 0
      ? [`These rates leave out ${count(tree.uncounted, "output policer")} for only some of a queue's traffic.`]
      : [];
  const remarks = [...uncounted, ...tree.assumptions];
  return markup`<div class="tree"${filtering}>
    <div class="head">
      <h4>${portList(ports)}: ${title} ${quiet(about.filter(Boolean).join(" · "))}</h4>
      <div class="row">
        <span class="name">Name</span><span class="traffic">Traffic</span><span class="turn">Served</span>
        <span class="shaper">Shaper</span><span class="guaranteed">Guaranteed</span><span class="peak">Peak</span>
        ${rateAxis(scale)}
      </div>
    </div>
    <div class="row port">${cellsOf(root, "Whole port", scale)}</div>
    ${branches(root, layout)}
    ${remarks.length > 0 && note(remarks.join(" "))}
  </div>`;
}

export function treesSection(trees: readonly RatedTree[]): Content {
  if (trees.length === 0) return false;
  const legend = [
    markup`<span class="key"></span><b>Guaranteed</b> is what it gets while all other traffic takes what it can. `,
    markup`<span class="key peak"></span><b>Peak</b> is what it gets on an otherwise idle port. `,
    "Both count the output policers.",
  ];
  return [note(legend), trees.map(treeCard)];
}
