import type { Evidence } from "./evidence.js";

export type Platform = "mlx" | "xmr" | "ces" | "cer";
export const platforms: readonly Platform[] = ["mlx", "xmr", "ces", "cer"];

/** MLX and XMR take line cards and share one QoS design; CES and CER have fixed ports and share another. */
export type Family = "chassis" | "fixed";

export function familyOf(platform: Platform): Family {
  return platform === "mlx" || platform === "xmr" ? "chassis" : "fixed";
}

export interface PortGroup {
  readonly ports: number;
  readonly speedBps: number;
}

export interface LineCard extends PortGroup {
  /** The word after `module <slot>` in a running configuration. */
  readonly keyword: string;
  readonly product: string;
  /** Undefined for a card outside the catalogue. */
  readonly hqos: boolean | undefined;
  /** How the keyword is known. Products and ports come from the vendor's MIBs, HQoS support from p.172. */
  readonly evidence: Evidence;
}

const GIGABIT = 1e9;

function card(keyword: string, product: string, evidence: Evidence, hqos?: boolean): LineCard {
  const [, ports, gigabits] = /-(\d+)-port-(\d+)g/.exec(keyword) ?? [];
  return { keyword, product, evidence, hqos, ports: Number(ports), speedBps: Number(gigabits) * GIGABIT };
}

export const lineCards: readonly LineCard[] = [
  card("ni-mlx-8-port-10g-m", "NI-MLX-10Gx8-M", "captured", true),
  card("br-mlx-8-port-10g-x", "BR-MLX-10Gx8-X", "inferred", true),
  card("ni-mlx-8-port-10g-d", "NI-MLX-10Gx8-D", "inferred", false),
  card("ni-mlx-2-port-10g", "NI-MLX-10Gx2", "inferred", false),
  card("ni-xmr-2-port-10g", "NI-XMR-10Gx2", "inferred", false),
  card("ni-mlx-4-port-10g", "NI-MLX-10Gx4", "inferred", false),
  card("ni-xmr-4-port-10g", "NI-XMR-10Gx4", "inferred", false),
  card("br-mlx-4-port-10g-x", "BR-MLX-10Gx4-X", "inferred", false),
  card("br-mlx-24-port-10g-dm", "BR-MLX-10Gx24-DM", "inferred", false),
  card("ni-mlx-20-port-1g-copper", "NI-MLX-1Gx20-GC", "inferred", false),
  card("ni-xmr-20-port-1g-copper", "NI-XMR-1Gx20-GC", "inferred", false),
  card("br-mlx-24-port-1gf-x", "BR-MLX-1GFx24-X", "captured", false),
  card("br-mlx-24-port-1gc-x", "BR-MLX-1GCx24-X", "inferred", false),
  card("ni-mlx-48-port-1g-mrj21", "NI-MLX-1Gx48-T-A", "inferred", false),
  card("br-mlx-4-port-40g-m", "BR-MLX-40Gx4-M", "captured", false),
  card("br-mlx-2-port-100g-x", "BR-MLX-100Gx2-X", "captured", false),
];

export const MOST_SLOTS = 32;

const cardsByKeyword = new Map(lineCards.map((entry) => [entry.keyword, entry]));

/** People also know a card by its product name, which is what `show version` prints. */
export function toKeyword(name: string): string {
  return lineCards.find(({ product }) => product.toLowerCase() === name.toLowerCase())?.keyword ?? name.toLowerCase();
}

/** A card outside the catalogue still tells its ports and speed, if its keyword follows the known pattern. */
export function findLineCard(keyword: string): LineCard | undefined {
  const known = cardsByKeyword.get(keyword);
  if (known) return known;
  const guessed = card(keyword, keyword, "unverified");
  return Number.isNaN(guessed.ports) ? undefined : guessed;
}

export interface TrafficManagerSize {
  readonly ports: number;
  readonly evidence: Evidence;
}

/** Table 35, which lists these, was not available. The two inferred ones follow from p.133 and p.154. */
const trafficManagerSizes = new Map<string, TrafficManagerSize>([
  ["4x10", { ports: 2, evidence: "inferred" }],
  ["48x1", { ports: 24, evidence: "inferred" }],
  ["20x1", { ports: 20, evidence: "unverified" }],
  ["24x1", { ports: 24, evidence: "unverified" }],
  ["8x10", { ports: 4, evidence: "unverified" }],
  ["24x10", { ports: 8, evidence: "unverified" }],
  ["2x100", { ports: 1, evidence: "unverified" }],
]);

/** As the guide names a family of cards: "8x10" has eight 10G ports. */
export function layoutOf({ ports, speedBps }: PortGroup): string {
  return `${ports}x${speedBps / GIGABIT}`;
}

/** How many neighbouring ports share a traffic manager. Undefined where that is not known. */
export function trafficManagerSize(card: LineCard): TrafficManagerSize | undefined {
  return trafficManagerSizes.get(layoutOf(card));
}

/** The most that any CES or CER model has in each slot. Only a 24 + 4 port CER has been captured. */
export const fixedSlots: ReadonlyMap<number, PortGroup> = new Map([
  [1, { ports: 48, speedBps: GIGABIT }],
  [2, { ports: 4, speedBps: 10 * GIGABIT }],
]);
