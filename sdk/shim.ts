import type { dynamic } from "@pulumi/pulumi";

/**
 * Pulumi stores this object's source in the state of every resource. It captures nothing and only forwards to the
 * installed package, so the state holds no code of ours, no version and no path, and an upgrade shows no diff.
 *
 * The methods are made in `configure`, since Pulumi adds 200 bytes for each one that is written out. That happens
 * before its first `await`, since Pulumi does not wait for `configure` before it makes further calls.
 */
export const shim = {
  async configure({ config }: dynamic.ConfigureRequest): Promise<void> {
    const provider = import("pulumi-netiron/provider").then((loaded) => loaded.createProvider(config));
    for (const method of ["check", "diff", "create", "read", "update", "delete"] as const) {
      Reflect.set(this, method, async (...args: [never, never, never]) => (await provider)[method](...args));
    }
    await provider;
  },
} as dynamic.ResourceProvider;
