import { NetironError } from "../../schema/diagnostics.js";
import { parseFirmware } from "../../schema/firmware.js";
import type { SimulatorSpec } from "../../schema/specs/device.js";
import type { RouterOptions, SimulatedRouter } from "../../simulator/router.js";
import type { Terminal } from "./adapter.js";

export async function startSimulator(options: RouterOptions): Promise<SimulatedRouter> {
  const { SimulatedRouter, SimulatorError } = await import("../../simulator/router.js");
  try {
    return new SimulatedRouter(options);
  } catch (error) {
    throw error instanceof SimulatorError ? new NetironError("SIMULATOR", error.message) : error;
  }
}

/** The router starts with its first terminal, and serves every later one too. */
export function simulatedTerminals({ firmware, ...options }: SimulatorSpec): () => Promise<Terminal> {
  const release = firmware && parseFirmware(firmware)?.replace(/^\d+\.\d+$/, "$&.0");
  let router: Promise<SimulatedRouter> | undefined;
  return async () => {
    const stream = (await (router ??= startSimulator({ ...options, firmware: release }))).openTerminal();
    return { stream, enable: { password: "any" }, close: () => stream.destroy() };
  };
}
