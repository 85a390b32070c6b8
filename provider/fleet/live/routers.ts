import pMap from "p-map";
import { type Diagnostic, LIVE_CONFIG, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { FleetOptions, Sharding } from "../api/options.js";
import { ROUTERS_AT_ONCE } from "../connections.js";
import { parseTarget } from "../target.js";

/** A device for `ssh://user@host:port`, which declares nothing. */
export function deviceAt(
  source: string,
  { devices = [], labels, shard, target }: FleetOptions & Sharding,
): DevicePolicy {
  const settings = parseTarget(source);
  if ((labels ?? shard ?? target) !== undefined || devices.length > 1) {
    const message = "An address is one router, so it takes no --label, --shard or --target, and at most one --device.";
    throw new NetironError("INVALID_VALUE", message, "Leave them out, or pass a policy.");
  }
  const name = devices[0] ?? settings.host;
  return { name, labels: {}, settings, prune: false, declarations: [], locate: () => ({ file: LIVE_CONFIG }) };
}

export function placed({ name, locate }: DevicePolicy, diagnostic: Diagnostic): Diagnostic {
  const position = locate([]);
  return {
    ...diagnostic,
    device: name,
    devicePosition: position.file === LIVE_CONFIG ? undefined : { ...position, excerpt: undefined },
  };
}

export type Attempt<Value> = { readonly device: DevicePolicy } & (
  { readonly value: Value; readonly failure?: undefined } | { readonly value?: undefined; readonly failure: Diagnostic }
);

/** Works on several routers at once. One that fails does not hide the others, and all have ended when this returns. */
export async function onEachRouter<Item extends { readonly device: DevicePolicy }, Value>(
  items: readonly Item[],
  { concurrency = ROUTERS_AT_ONCE }: FleetOptions,
  work: (item: Item) => Promise<Value>,
): Promise<Attempt<Value>[]> {
  const settled = await pMap(items, async (item) => [item, ...(await Promise.allSettled([work(item)]))] as const, {
    concurrency,
  });
  return settled.map(([{ device }, outcome]) => {
    if (outcome.status === "fulfilled") return { device, value: outcome.value };
    const error: unknown = outcome.reason;
    if (!(error instanceof NetironError)) throw error;
    return { device, failure: placed(device, error.diagnostic) };
  });
}
