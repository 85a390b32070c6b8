import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, isError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { RouterState } from "../../model/router.js";
import { reviewDevice, validatePolicy } from "../../review/review-policy.js";
import { Goal } from "./goal.js";
import type { Flaw, Proposal } from "./proposal.js";
import { isSameOrder, ordersOf } from "./orders.js";

const settingsOf = ({ labels, settings, prune }: DevicePolicy): unknown => ({ labels, settings, prune });
/** As text, since the order of keys can matter. */
const entriesOf = ({ declarations }: DevicePolicy): string =>
  JSON.stringify(declarations.map(({ type, name, spec }) => [type, name, spec]));

/** An error that `netiron validate` has only after the edit. */
function newOfflineError(before: DevicePolicy, after: DevicePolicy): Diagnostic | undefined {
  const errorsOf = (device: DevicePolicy): Diagnostic[] =>
    validatePolicy({ devices: [device], unusedProfiles: [], diagnostics: [] }).filter(isError);
  const errors = errorsOf(after);
  const known = new Set(errors.length > 0 ? errorsOf(before).map(({ message }) => message) : []);
  return errors.find(({ message }) => !known.has(message));
}

function flawOn(
  before: DevicePolicy,
  after: DevicePolicy,
  router: RouterState,
  own: readonly Proposal[],
): Flaw | undefined {
  const { declared, diagnostics } = reviewDevice({ ...after, prune: false }, router);
  const keys = new Set(own.flatMap((proposal) => proposal.keys));
  const { declared: objects } = reviewDevice({ ...before, prune: false }, router);
  const miss = new Goal(router, objects, keys, router.qos.pick(keys)).firstMiss(declared);
  if (miss !== undefined) return keys.has(miss) ? { misses: miss } : { alsoChanges: `the ${miss}` };

  const pulled = new Map(own.flatMap(({ orders = [] }) => [...orders]));
  const wanted = new Map([...ordersOf(objects), ...pulled]);
  const [moved] = [...ordersOf(declared)].find(([sequence, order]) => !isSameOrder(order, wanted.get(sequence))) ?? [];
  if (moved !== undefined)
    return pulled.has(moved) ? { misses: `order of the ${moved}` } : { alsoChanges: `the order of the ${moved}` };
  const error = diagnostics.find(isError) ?? newOfflineError(before, after);
  return error && { error };
}

/** Loads the edited files, and checks that they say what was pulled, and all else as before. */
export function flawOf(
  before: PolicyDraft,
  after: PolicyDraft,
  proposals: readonly Proposal[],
  routers: ReadonlyMap<string, RouterState>,
): Flaw | undefined {
  const error = after.policy.diagnostics.find(isError);
  // An anchor has gone with its entry, or has moved below an alias.
  if (error?.code === "YAML_SYNTAX" && error.message.includes("alias"))
    return { alsoChanges: "what its aliases repeat" };
  if (error) return { error };
  const specsOf = ({ policy }: PolicyDraft): unknown => policy.unusedProfiles.flat().map(({ spec }) => spec);
  if (!isDeepStrictEqual(specsOf(before), specsOf(after))) return { alsoChanges: "a profile that no device uses" };

  const byDevice = groupBy(proposals, ({ device }) => device);
  const edited = new Map(after.policy.devices.map((device) => [device.name, device]));
  for (const device of before.policy.devices) {
    const [next, own, router] = [edited.get(device.name), byDevice.get(device.name), routers.get(device.name)];
    const other = { alsoChanges: `the device ${device.name}` };
    if (!next || !isDeepStrictEqual(settingsOf(device), settingsOf(next))) return other;
    // Without its router, a device cannot be compiled for certain. So its entries must stay as they are.
    const flaw = own && router ? flawOn(device, next, router, own) : entriesOf(device) !== entriesOf(next) && other;
    if (flaw) return flaw;
  }
  return undefined;
}
