// The entry point `pulumi-netiron/provider`. The shim in every stack's state calls `createProvider` and the methods of
// its result, so those stay as they are. It is not for users' programs.
import type { dynamic } from "@pulumi/pulumi";
import { Provider } from "./provider.js";

/** Global, so that a second copy of the package finds the first one's. */
const PROVIDER = Symbol.for("pulumi-netiron.provider");

/**
 * Pulumi calls this once for each text of the shim that it meets, and a state can hold several. They all get one
 * provider, since a delete must see the claims of the whole run, and a router has one writer.
 */
export function createProvider(config: dynamic.Config): Provider {
  const shared = globalThis as { [PROVIDER]?: Provider };
  return (shared[PROVIDER] ??= new Provider((key) => config.get(key)));
}
