import { resolve } from "node:path";
import { NetironError } from "../../schema/diagnostics.js";
import type { DeviceSpec } from "../../schema/specs/device.js";
import type { Adapter } from "./adapter.js";
import { type ConfigLookup, findCredentials } from "./credentials.js";
import { simulatedTerminals } from "./simulated-adapter.js";

const DEFAULT_TIMEOUT_SECONDS = 60;
const SSH_PORT = 22;

/** Opens nothing yet. */
export function createAdapter(name: string, settings: DeviceSpec, config?: ConfigLookup): Adapter {
  const { host, port = SSH_PORT, simulator, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = settings;
  const timeoutMs = timeoutSeconds * 1000;
  if (simulator) {
    const address = `simulator:${simulator.stateFile ? resolve(simulator.stateFile) : name}`;
    return { address, timeoutMs, open: simulatedTerminals(settings) };
  }
  if (host === undefined) {
    throw new NetironError("NO_ADDRESS", "The device has no address.", "Give it a host or a simulator.");
  }
  return {
    address: `${host.toLowerCase()}:${port}`,
    timeoutMs,
    async open() {
      // Loaded late, since most commands never connect.
      const { openSshTerminal } = await import("./ssh-adapter.js");
      return openSshTerminal({ ...settings, host, port, timeoutMs }, findCredentials(name, settings, config));
    },
  };
}
