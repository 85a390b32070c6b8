import { byPort, type Customer, slotsOf } from "./customers.js";

export const CARD = "ni-mlx-8-port-10g-m";

/** An MLX polices in steps of this many bit/s. */
const RATE_STEP = 8144;

export const routerName = (index: number): string => `pe${index + 1}`;

export function policerLine({ vlan, megabits, burstKilobytes }: Customer, direction = "input"): string {
  const rate = Math.floor((megabits * 1e6) / RATE_STEP) * RATE_STEP;
  return `rate-limit ${direction} vlan-id ${vlan} ${rate} ${burstKilobytes * 1024 * 8}`;
}

/** What someone would type to give these customers their policers. */
export function policerScript(all: readonly Customer[]): string[] {
  return [...byPort(all)].flatMap(([port, own]) => [
    `interface ethernet ${port}`,
    ...own.map((customer) => ` ${policerLine(customer)}`),
  ]);
}

/** An MLX with the customers' cards, VLANs and ports. */
export function runningConfig(
  all: readonly Customer[],
  { router = 0, isPoliced = true, card = CARD, directions = ["input"] } = {},
): string {
  const ports = [...byPort(all)];
  const tagged = ports.map(([port]) => `ethe ${port}`).join(" ");
  const blocks = [
    ["!Current configuration:"],
    ["ver V5.6.0bT163", ...slotsOf(all).map((slot) => `module ${slot} ${card}`)],
    ...[...new Set(all.map(({ vlan }) => vlan))].map((vlan) => [`vlan ${vlan}`, ` tagged ${tagged}`]),
    [`hostname ${routerName(router)}`],
    ...ports.map(([port, own]) => [
      `interface ethernet ${port}`,
      " enable",
      ...(isPoliced ? directions : []).flatMap((direction) => own.map((each) => ` ${policerLine(each, direction)}`)),
    ]),
    ["end"],
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n!\n")}\n`;
}
