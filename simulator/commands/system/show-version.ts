import type { LineCard } from "../../../schema/hardware/catalogue.js";
import type { Inventory } from "../../inventory.js";
import type { Feature } from "../../shell/feature.js";
import { anyMode } from "../../shell/modes.js";

const RULE = "=".repeat(74);
const IDENTITY = "(Serial #: SIMULATED, Part #: 00-0000000-00)";
const CHASSIS_SIZES = [4, 8, 16, 32];

function images({ firmware }: Inventory, bootImage: string, mainImage: string): string[] {
  const release = firmware.replace(/[a-z].*$/, "");
  const owner =
    Number.parseInt(firmware) < 6
      ? "1996-2014 Brocade Communications Systems, Inc."
      : "2017-2018 Extreme Networks, INC.";
  return [
    `Boot     : Version ${release}${bootImage} Copyright (c) ${owner}`,
    `Monitor  : Version ${release}${bootImage} Copyright (c) ${owner}`,
    `IronWare : Version ${firmware}${mainImage} Copyright (c) ${owner}`,
  ];
}

function describeCard({ product, ports, speedBps }: LineCard): string {
  return `${product} ${ports}-port ${speedBps / 1e9}GbE Module`;
}

function chassisVersion(inventory: Inventory): string[] {
  const lastSlot = Math.max(...inventory.cards.keys());
  const slots = CHASSIS_SIZES.find((size) => size >= lastSlot) ?? lastSlot;
  return [
    `System Mode: ${inventory.platform.toUpperCase()}`,
    `Chassis: ${inventory.platform === "mlx" ? "MLXe" : "NetIron"} ${slots}-slot ${IDENTITY}`,
    `NI-X-HSF Switch Fabric Module 1 ${IDENTITY}`,
    RULE,
    `SL M1: BR-MLX-MR2-${inventory.platform === "mlx" ? "M" : "X"} Management Module Active ${IDENTITY}:`,
    ...images(inventory, "T165", "T163"),
    RULE,
    ...[...inventory.cards].flatMap(([slot, card]) => [
      `SL ${slot}: ${describeCard(card)} ${IDENTITY}`,
      ...images(inventory, "T175", "T177"),
      RULE,
    ]),
    "All show version done",
  ];
}

function fixedVersion(inventory: Inventory): string[] {
  return [
    `System: NetIron ${inventory.platform.toUpperCase()} ${IDENTITY}`,
    "License: ADV_SVCS_PREM (LID: SIMULATED)",
    ...images(inventory, "T185", "T183"),
  ];
}

export const showVersion: Feature = {
  help: { version: "Hardware and firmware" },
  commands: [
    {
      availableIn: anyMode,
      syntax: "show version",
      run: ({ config: { inventory } }) => ({
        lines: inventory.family === "chassis" ? chassisVersion(inventory) : fixedVersion(inventory),
      }),
    },
  ],
};
