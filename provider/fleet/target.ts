import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DeviceSpec, JumpHostSpec } from "../../schema/resources/device.js";
import type { ConnectionOptions } from "./api/options.js";

type Address = Pick<JumpHostSpec, "host" | "port" | "username">;

/** The errors never repeat the address, which may hold a password. */
function parseAddress(address: string, subject: string, passwordVariable: string): Address {
  const url = URL.parse(address);
  if (url?.protocol !== "ssh:" || url.hostname === "" || /%(?![2-7][\da-f])/i.test(url.username)) {
    throw new NetironError(
      "INVALID_TARGET",
      `${subject} is not of the form ssh://user@host:port.`,
      "The user and the port are optional.",
    );
  }
  if (url.password !== "") {
    throw new NetironError("INVALID_TARGET", `${subject} holds a password.`, `Remove it, and set ${passwordVariable}.`);
  }
  return {
    host: url.hostname.replace(/^\[(.*)\]$/, "$1"),
    port: url.port === "" ? undefined : Number(url.port),
    ...(url.username !== "" && { username: decodeURIComponent(url.username) }),
  };
}

/** `user:password@host` without its scheme must not be taken for a file, whose name an error would repeat. */
export const isAddress = (source: string): boolean => /:\/\/|:.*@/.test(source);

export function parseTarget(target: string): Address {
  return parseAddress(target, "The address", "NETIRON_PASSWORD");
}

export function withOptions(
  settings: DeviceSpec,
  { acceptNewHostKey, legacyAlgorithms, jumpHost, dialect }: ConnectionOptions,
): DeviceSpec {
  return {
    ...settings,
    ...(acceptNewHostKey && { acceptNewHostKey }),
    ...(legacyAlgorithms && { legacyAlgorithms }),
    ...(dialect !== undefined && { dialect }),
    ...(jumpHost !== undefined && {
      jumpHost: parseAddress(jumpHost, "The jump host's address", "NETIRON_JUMP_PASSWORD"),
    }),
  };
}
