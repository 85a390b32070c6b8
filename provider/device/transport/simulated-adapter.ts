import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { readText } from "../../../schema/policy/text.js";
import type { DeviceSpec } from "../../../schema/resources/device.js";
import type { RouterOptions, SimulatedRouter } from "../../../simulator/router.js";
import { statedHardware } from "../../review/stated-hardware.js";
import type { Terminal } from "./adapter.js";

async function startSimulator(options: RouterOptions, configFile: string | undefined): Promise<SimulatedRouter> {
  const { SimulatedRouter, SimulatorError } = await import("../../../simulator/router.js");
  const config = configFile === undefined ? undefined : readText(configFile);
  try {
    return new SimulatedRouter({ ...options, config });
  } catch (error) {
    throw error instanceof SimulatorError ? new NetironError("SIMULATOR", error.message) : error;
  }
}

/** The router starts with its first terminal, and serves every later one too. */
export function simulatedTerminals(settings: DeviceSpec): () => Promise<Terminal> {
  const { firmware, modules } = statedHardware(settings);
  const options = {
    platform: settings.simulator?.platform ?? settings.platform,
    firmware: firmware?.replace(/^\d+\.\d+$/, "$&.0"),
    modules: modules && Object.fromEntries(modules),
    stateFile: settings.simulator?.stateFile,
  };
  let router: Promise<SimulatedRouter> | undefined;
  return async () => {
    const stream = (await (router ??= startSimulator(options, settings.simulator?.config))).openTerminal();
    return { stream, enable: { password: "any" }, close: () => stream.destroy() };
  };
}
