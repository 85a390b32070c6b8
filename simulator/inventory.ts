import { familyOf, findLineCard, fixedSlots, platforms } from "../schema/hardware/catalogue.js";
import type { Family, LineCard, Platform, PortGroup } from "../schema/hardware/catalogue.js";
import { SimulatorError } from "./errors.js";

export interface InventoryOptions {
  readonly platform?: Platform | undefined;
  readonly modules?: Record<number, string> | undefined;
  readonly firmware?: string | undefined;
}

export interface Port {
  readonly speedBps: number;
  readonly hqos: boolean;
}

const MAX_SLOT = 32;
const DEFAULT_MODULES = new Map([
  [1, "ni-mlx-8-port-10g-m"],
  [2, "br-mlx-24-port-1gf-x"],
]);
const FIRMWARE = /^\d+\.\d+\.\d+[a-z]*\d*$/;
const FIXED_IMAGE = "T183";
const CHASSIS_IMAGE = "T163";

export const VERSION_LINE = /^ver V?(\d+\.\d+\.\d+[a-z]*\d*)(T\d+)?$/;
export const MODULE_LINE = /^module (\d+) (\S+)$/;

/** The router's platform, firmware and cards. No command changes them. */
export class Inventory {
  readonly family: Family;
  /** In slot order; empty on CES and CER. */
  readonly cards: ReadonlyMap<number, LineCard>;

  constructor(
    readonly platform: Platform,
    readonly firmware: string,
    modules: ReadonlyMap<number, string>,
  ) {
    this.family = familyOf(platform);
    const slots = this.family === "chassis" ? [...modules].sort(([a], [b]) => a - b) : [];
    this.cards = new Map(slots.map(([slot, keyword]) => [slot, findLineCard(keyword) ?? unknownCard(keyword)]));
  }

  get version(): string {
    return this.firmware + (this.family === "chassis" ? CHASSIS_IMAGE : FIXED_IMAGE);
  }

  isAtLeast(major: number, minor: number): boolean {
    const [ownMajor = 0, ownMinor = 0] = this.firmware.split(".").map(Number);
    return (ownMajor - major || ownMinor - minor) >= 0;
  }

  get moduleLines(): string[] {
    return [...this.cards].map(([slot, card]) => `module ${slot} ${card.keyword}`);
  }

  /** By slot. */
  get portGroups(): ReadonlyMap<number, PortGroup> {
    return this.family === "chassis" ? this.cards : fixedSlots;
  }

  findPort(id: string): Port | undefined {
    const [slot, index] = splitPort(id);
    const card = this.cards.get(slot);
    const group = this.portGroups.get(slot);
    if (!group || !(index >= 1 && index <= group.ports)) return undefined;
    return { speedBps: group.speedBps, hqos: card?.hqos === true };
  }
}

/** A placeholder for a card that is not in the catalogue, so that a real configuration still loads. */
function unknownCard(keyword: string): LineCard {
  return { keyword, product: keyword, ports: 48, speedBps: 10e9, hqos: undefined, evidence: "unverified" };
}

export function splitPort(id: string): [slot: number, index: number] {
  const [slot, index] = id.split("/");
  return [Number(slot), Number(index)];
}

export function comparePorts(a: string, b: string): number {
  const [slotA, indexA] = splitPort(a);
  const [slotB, indexB] = splitPort(b);
  return slotA - slotB || indexA - indexB;
}

export function checkInventoryOptions({ platform, firmware, modules = {} }: InventoryOptions): void {
  if (platform !== undefined && !platforms.includes(platform)) {
    throw new SimulatorError(`Unknown platform "${platform}". Use one of ${platforms.join(", ")}.`);
  }
  if (firmware !== undefined && !FIRMWARE.test(firmware)) {
    throw new SimulatorError(`Firmware "${firmware}" is not a release such as 5.6.0 or 5.8.0f.`);
  }
  for (const [slot, keyword] of Object.entries(modules)) {
    if (!/^[1-9]\d*$/.test(slot) || Number(slot) > MAX_SLOT) {
      throw new SimulatorError(`Module slot ${slot} is not between 1 and ${MAX_SLOT}.`);
    }
    if (!/^[\w-]+$/.test(keyword) || !findLineCard(keyword)) {
      throw new SimulatorError(`Unknown module "${keyword}" in slot ${slot}. Use a keyword like ni-mlx-8-port-10g-m.`);
    }
  }
}

/** Settles the hardware from the options and the top-level lines of a configuration. */
export function resolveInventory(options: InventoryOptions, lines: readonly string[]): Inventory {
  const [, firmware, image] = lines.map((line) => VERSION_LINE.exec(line)).find(Boolean) ?? [];
  const given = new Map(Object.entries(options.modules ?? {}).map(([slot, keyword]) => [Number(slot), keyword]));
  const listed = new Map<number, string>();
  for (const line of lines) {
    const [, slot, keyword] = MODULE_LINE.exec(line) ?? [];
    if (keyword) listed.set(Number(slot), keyword);
  }

  const modules = [given, listed].find((candidate) => candidate.size > 0) ?? DEFAULT_MODULES;
  const platform = options.platform ?? guessPlatform(image, modules);
  if (familyOf(platform) === "fixed" && given.size > 0) {
    throw new SimulatorError(`A ${platform.toUpperCase()} has fixed ports and takes no modules.`);
  }
  return new Inventory(platform, firmware ?? options.firmware ?? "5.6.0", modules);
}

function guessPlatform(image: string | undefined, modules: ReadonlyMap<number, string>): Platform {
  if (image === FIXED_IMAGE) return "cer";
  return [...modules.values()].some((keyword) => keyword.includes("-xmr-")) ? "xmr" : "mlx";
}
