import { type Diagnostic, type FieldPath, type Position, quote } from "../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import type { DeviceSpec, OversubscriptionSpec } from "../../../schema/resources/device.js";
import { lagNameIn, type Port } from "../../../schema/values/ports.js";
import type { Hardware } from "../../model/hardware.js";
import type { SoldPort } from "./index.js";
import type { SoldMeasure } from "./sale.js";
import { primariesOf } from "./service-directory.js";

export interface LimitedDevice {
  readonly settings: DeviceSpec;
  readonly locate?: (path: FieldPath) => Position | undefined;
}

export const hasSoldLimits = ({ settings }: LimitedDevice): boolean =>
  (settings.maxOversubscription ?? settings.maxCommittedOversubscription ?? settings.maxOversubscriptionByPort) !==
  undefined;

/** How many times its speed a device lets each of its ports be sold. */
export class SoldLimits {
  /** The entries that name no port. */
  readonly mistakes: Diagnostic[] = [];
  private readonly ofDevice: OversubscriptionSpec;
  private readonly ofPorts = new Map<Port, OversubscriptionSpec>();

  constructor({ settings, locate }: LimitedDevice, hardware: Hardware) {
    this.ofDevice = { peak: settings.maxOversubscription, committed: settings.maxCommittedOversubscription };
    const entries = Object.entries(settings.maxOversubscriptionByPort ?? {}).map(([written, limit]) => ({
      written,
      limit,
      ports: primariesOf(written, hardware),
    }));
    const breadth = ({ ports }: (typeof entries)[number]): number => new Set(ports).size;
    // The narrowest entry wins, whatever the order: Pulumi sorts keys.
    for (const { written, limit, ports } of entries.sort((a, b) => breadth(b) - breadth(a))) {
      for (const port of ports ?? []) this.ofPorts.set(port, { ...this.ofPorts.get(port), ...limit });
      if (!ports)
        this.mistakes.push({
          ...mistakeIn(written, hardware),
          position: locate?.(["maxOversubscriptionByPort", written]),
        });
    }
  }

  ratio(port: Port, measure: SoldMeasure): number | undefined {
    return this.ofPorts.get(port)?.[measure] ?? this.ofDevice[measure];
  }

  /** Infinite without a limit, or without a speed. */
  allowedBps({ port, speedBps = Infinity }: SoldPort, measure: SoldMeasure): number {
    return Math.round(speedBps * (this.ratio(port, measure) ?? Infinity));
  }

  isExceeded(sold: SoldPort, measure: SoldMeasure): boolean {
    return sold.rates[measure] > this.allowedBps(sold, measure);
  }
}

function mistakeIn(written: string, { lags }: Hardware): Diagnostic {
  const lagName = lagNameIn(written);
  if (lagName === undefined) {
    const hint = "Write a port, a range or a LAG, such as 1/1, 1/1-1/4 or lag core.";
    return { severity: "error", code: "INVALID_PORT", message: `${quote(written)} is no port.`, hint };
  }
  const names = lags.map(({ name }) => name);
  return {
    severity: "warning",
    code: "UNKNOWN_LAG",
    message: `There is no LAG ${quote(lagName)}, so its limit is not checked.`,
    hint: didYouMean(lagName, names) ?? "State the device's lags, or name one of the LAG's ports.",
  };
}
