import { createHash } from "node:crypto";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import { renderConfig } from "./plan.js";
import type { RunningConfig } from "../config/running-config.js";

/** Equal for two reads with the same QoS, however each is laid out. The lines that are not understood count too. */
export function fingerprintOf({ qos, surroundings }: RunningConfig): string {
  const unread = surroundings?.unread.map(({ port, text }) => `${port ?? ""} ${text}`) ?? [];
  return createHash("sha256")
    .update([...renderConfig(qos), ...unread].join("\n"))
    .digest("hex");
}

export function routerMoved(what = "QoS"): NetironError {
  return new NetironError(
    "ROUTER_MOVED",
    `The router's ${what} has changed since the plan was made.`,
    "Nothing was sent to it. Plan again.",
  );
}
