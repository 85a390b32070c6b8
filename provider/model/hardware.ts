import type { Firmware } from "../../schema/hardware/firmware.js";
import {
  type Family,
  familyOf,
  findLineCard,
  fixedSlots,
  type LineCard,
  type Platform,
  type PortGroup,
} from "../../schema/hardware/catalogue.js";
import { type Port, splitPort } from "../../schema/values/ports.js";

export interface Lag {
  readonly name: string;
  readonly ports: readonly Port[];
  readonly primary: Port;
}

/** What is known of a router's make-up. A rule that needs what is missing stays silent. */
export interface Hardware {
  readonly platform?: Platform;
  readonly firmware?: Firmware;
  /** Each slot's module, by its keyword in the configuration. */
  readonly modules?: ReadonlyMap<number, string>;
  /** Deployed LAGs only. */
  readonly lags: readonly Lag[];
}

export function familyIn({ platform }: Hardware): Family | undefined {
  return platform && familyOf(platform);
}

export function lineCardOf(hardware: Hardware, port: Port): LineCard | undefined {
  const keyword = hardware.modules?.get(splitPort(port).slot);
  return keyword === undefined ? undefined : findLineCard(keyword);
}

export function portGroupOf(hardware: Hardware, port: Port): PortGroup | undefined {
  return familyIn(hardware) === "fixed" ? fixedSlots.get(splitPort(port).slot) : lineCardOf(hardware, port);
}

/** The LAG that the port is in without being its primary. */
export function lagWithSecondary({ lags }: Hardware, port: Port): Lag | undefined {
  return lags.find(({ ports, primary }) => primary !== port && ports.includes(port));
}
