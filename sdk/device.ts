import * as pulumi from "@pulumi/pulumi";
import type { DeviceSpec } from "../schema/resources/device.js";
import type { Inputs } from "./inputs.js";

export type DeviceArgs = Inputs<DeviceSpec>;

/**
 * A router, real or simulated. It changes nothing itself; the resources that name it share one connection to it.
 *
 * @example
 * const device = new netiron.Device("pe1", { host: "pe1.example.net" });
 */
export class Device extends pulumi.ComponentResource {
  /** @internal */
  readonly reference: { deviceName: string; device: DeviceArgs; window: DeviceArgs["window"] };
  private ranksGiven = 0;

  constructor(name: string, args: DeviceArgs, opts?: pulumi.ComponentResourceOptions) {
    super("netiron:index:Device", name, {}, opts);
    const { window, ...device } = { ...args };
    this.reference = { deviceName: name, device, window };
    this.registerOutputs();
  }

  /**
   * Numbers the resources whose order matters, since the engine takes them in any order.
   * @internal
   */
  nextRank(): number {
    return this.ranksGiven++;
  }
}
