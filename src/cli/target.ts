import { NetironError } from "../schema/diagnostics.js";
import type { DeviceSpec } from "../schema/specs/device.js";

export interface ConnectionOptions {
  readonly acceptNewHostKey?: boolean;
  readonly legacyAlgorithms?: boolean;
  readonly log?: string;
}

/** The errors never repeat the address, which may hold a password. */
export function parseTarget(target: string): Pick<DeviceSpec, "host" | "port" | "username"> {
  const url = URL.parse(target);
  if (url?.protocol !== "ssh:" || url.hostname === "" || /%(?![2-7][\da-f])/i.test(url.username)) {
    throw new NetironError(
      "INVALID_TARGET",
      "The address is not of the form ssh://user@host:port.",
      "The user and the port are optional.",
    );
  }
  if (url.password !== "") {
    throw new NetironError("INVALID_TARGET", "The address holds a password.", "Remove it, and set NETIRON_PASSWORD.");
  }
  return {
    host: url.hostname.replace(/^\[(.*)\]$/, "$1"),
    port: url.port === "" ? undefined : Number(url.port),
    ...(url.username !== "" && { username: decodeURIComponent(url.username) }),
  };
}

export function withOptions(
  settings: DeviceSpec,
  { acceptNewHostKey, legacyAlgorithms }: ConnectionOptions,
): DeviceSpec {
  return { ...settings, ...(acceptNewHostKey && { acceptNewHostKey }), ...(legacyAlgorithms && { legacyAlgorithms }) };
}
