import { resolve } from "node:path";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DeviceSpec } from "../../../schema/resources/device.js";
import type { Adapter } from "./adapter.js";
import { type ConfigLookup, findCredentials, findJumpCredentials } from "./credentials.js";
import { simulatedTerminals } from "./simulated-adapter.js";
import type { Hop } from "./ssh-hop.js";

const DEFAULT_TIMEOUT_SECONDS = 60;
const SSH_PORT = 22;

function addressOf({ host, port = SSH_PORT }: { host: string; port?: number }): string {
  return `${host.toLowerCase()}:${port}`;
}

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
  const { jumpHost, acceptNewHostKey, legacyAlgorithms } = settings;
  return {
    address: [{ host, port }, ...(jumpHost ? [jumpHost] : [])].map(addressOf).join(" via "),
    port,
    timeoutMs,
    async open() {
      // Loaded late, since most commands never connect.
      const { openSshTerminal } = await import("./ssh-adapter.js");
      const via: Hop | undefined = jumpHost && {
        role: "jump host",
        host: jumpHost.host,
        port: jumpHost.port ?? SSH_PORT,
        credentials: findJumpCredentials(name, jumpHost, config),
        timeoutMs,
        acceptNewHostKey,
      };
      const credentials = findCredentials(name, settings, config);
      return openSshTerminal({
        role: "router",
        host,
        port,
        credentials,
        timeoutMs,
        acceptNewHostKey,
        legacyAlgorithms,
        via,
      });
    },
  };
}
