import type { dynamic } from "@pulumi/pulumi";
import type { createProvider } from "../provider/pulumi/index.js";

type Provider = ReturnType<typeof createProvider>;
type Shim = Pick<Provider, keyof Provider> & {
  configure(request: dynamic.ConfigureRequest): Promise<void>;
  real: Promise<Provider>;
};

/**
 * Pulumi stores this object's source in the state of every resource. It captures nothing and only forwards to the
 * installed package, so the state holds no code of ours, no version and no path, and an upgrade shows no diff.
 *
 * `real` is set before the first `await`, since the engine does not wait for `configure` before its other calls.
 */
export const shim = {
  async configure({ config }) {
    this.real = import("pulumi-netiron/provider").then((it) => it.createProvider(config));
    await this.real;
  },
  async check(...args) {
    return (await this.real).check(...args);
  },
  async diff(...args) {
    return (await this.real).diff(...args);
  },
  async create(...args) {
    return (await this.real).create(...args);
  },
  async read(...args) {
    return (await this.real).read(...args);
  },
  async update(...args) {
    return (await this.real).update(...args);
  },
  async delete(...args) {
    return (await this.real).delete(...args);
  },
} as Shim as dynamic.ResourceProvider;
