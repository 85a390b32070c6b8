import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Call } from "../api/call.js";
import type { FleetOptions } from "../api/options.js";
import { withConnections } from "../connections.js";
import { type Attempt, onEachRouter } from "./routers.js";

/** Logs in to each router, reads its running configuration, and hangs up. */
export function readRunning(
  devices: readonly DevicePolicy[],
  options: FleetOptions,
  call: Call,
): Promise<Attempt<RunningConfig>[]> {
  let done = 0;
  const items = devices.map((device) => ({ device }));
  return withConnections(options, call, (connections) =>
    onEachRouter(items, options, async ({ device }) => {
      let status: "read" | "unreachable" = "unreachable";
      try {
        const running = await (await connections.logIn(device, false)).read();
        status = "read";
        return running;
      } finally {
        connections.hangUp(device);
        done += 1;
        call.emit({ type: "read", device: device.name, status, number: done, total: devices.length });
      }
    }),
  );
}
