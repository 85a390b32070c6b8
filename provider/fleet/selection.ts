import { isError, NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { nameMatcher } from "../../schema/values/name-matcher.js";
import type { Selection, Sharding } from "./api/options.js";
import { isInShard } from "./shards/assignment.js";

const MOST_LISTED = 20;

function unknown(what: string, wanted: string, known: readonly string[]): NetironError {
  const hint = didYouMean(wanted, known) ?? `It has ${known.slice(0, MOST_LISTED).join(", ") || "none"}.`;
  return new NetironError("UNKNOWN_DEVICE", `The policy has no ${what} ${quote(wanted)}.`, hint);
}

const labelsOf = ({ labels }: DevicePolicy): string[] => Object.entries(labels).map((pair) => pair.join("="));

/** A name or label that nothing has is an error, so that a slip never passes for a run with nothing to do. */
export function selectDevices(policy: Policy, { devices: patterns, labels }: Selection): Policy {
  if (!patterns && !labels) return policy;
  const names = policy.devices.map(({ name }) => name);
  const matchers = new Map(patterns?.map((pattern) => [pattern, nameMatcher(pattern, names)]));
  const devices = policy.devices.filter(
    (device) =>
      (!patterns || [...matchers.values()].some((matches) => matches(device.name))) &&
      (labels ?? []).every((label) => labelsOf(device).includes(label)),
  );
  // A file that failed to load may be what holds the device, and its errors say more.
  if (!policy.diagnostics.some(isError)) {
    const knownLabels = [...new Set(policy.devices.flatMap(labelsOf))];
    for (const [pattern, matches] of matchers) if (!names.some(matches)) throw unknown("device", pattern, names);
    for (const label of labels ?? []) if (!knownLabels.includes(label)) throw unknown("label", label, knownLabels);
    if (devices.length === 0)
      throw new NetironError(
        "UNKNOWN_DEVICE",
        "No device fits all of the selection.",
        "Leave out a --label or a --device.",
      );
  }
  return { ...policy, devices, unusedProfiles: [] };
}

/** A shard's part of the chosen devices, which may be none. The first shard has the profiles that no device uses. */
export function shareOf(policy: Policy, { shard }: Sharding): Policy {
  if (!shard) return policy;
  const devices = policy.devices.filter(({ name }) => isInShard(name, shard));
  return { ...policy, devices, unusedProfiles: shard.index === 1 ? policy.unusedProfiles : [] };
}

/** The policy with only these devices. It keeps the others' names, so that they do not count as having left it. */
export function partOf(policy: Policy, devices: readonly DevicePolicy[]): Policy {
  return { ...policy, devices, unusedProfiles: [], isPart: true, allNames: policy.devices.map(({ name }) => name) };
}

export function requireDevices({ devices }: Policy): readonly DevicePolicy[] {
  if (devices.length > 0) return devices;
  throw new NetironError(
    "UNKNOWN_DEVICE",
    "The policy has no devices.",
    'Add one under "devices", or pass the whole folder.',
  );
}

/** `needer` is the option or the command that cannot take more. */
export function requireOneDevice(policy: Policy, needer: string): DevicePolicy {
  const [first, ...others] = requireDevices(policy);
  if (first && others.length === 0) return first;
  const message = `${needer} is for one device, and the policy has ${policy.devices.length}.`;
  throw new NetironError("UNKNOWN_DEVICE", message, `Choose it with --device, such as ${quote(first?.name)}.`);
}
