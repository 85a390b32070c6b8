import { type Diagnostic, isError, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import { type DevicePolicy, loadPolicy, type Policy } from "../../../schema/policy/load-policy.js";
import { onDevice } from "../../review/review-policy.js";
import { checkSettings } from "../../review/stated-hardware.js";
import { kindNames } from "../../stats/kind-names.js";
import { counterKinds } from "../../stats/kinds/index.js";
import type { CounterKind } from "../../stats/model.js";
import { checkPortSyntax, resolvePorts } from "../../stats/ports.js";
import { type Call, runCall } from "../api/call.js";
import { filterOptions, readingOptions } from "../api/check-options.js";
import type { FleetOptions, Sharding } from "../api/options.js";
import type { Filter } from "../api/show.js";
import { refuseSharedAddresses } from "../connections.js";
import { measure, type Measurement, type Probe } from "../live/measure.js";
import { deviceAt } from "../live/routers.js";
import { warnOfErrors } from "../lookup/errors-elsewhere.js";
import { countersFor, type Find, isFiltering } from "../lookup/find.js";
import { lookUp } from "../lookup/look-up.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "../selection.js";
import { isAddress } from "../target.js";

export interface StatsOptions extends Omit<FleetOptions, "prune">, Sharding, Filter {
  readonly kinds?: readonly string[];
  readonly ports?: readonly string[];
  readonly from?: readonly string[];
  readonly clear?: boolean;
  readonly interval?: number;
}

export type DeviceStats = Measurement;

/** A router to read. Without `find`, all of its counters are wanted. */
interface Source {
  readonly device: DevicePolicy;
  readonly find?: Find;
}

const statsOptions = [
  ...readingOptions,
  ...filterOptions,
  ...(["shard", "signal", "kinds", "ports", "from", "clear", "interval"] as const),
];

function chooseKinds(options: StatsOptions): readonly CounterKind[] {
  const { kinds: names } = options;
  if (!names) return counterKinds.filter(({ counts }) => counts !== undefined || !isFiltering(options));
  const unknown = names.find((name) => !kindNames.some((known) => known === name));
  if (unknown === undefined) return counterKinds.filter(({ name }) => names.includes(name));
  const hint = didYouMean(unknown, kindNames) ?? `The kinds are ${kindNames.join(", ")}.`;
  throw new NetironError("INVALID_VALUE", `--kind is ${quote(unknown)}, which is no kind of counter.`, hint);
}

function fromAddress(address: string, options: StatsOptions): Source {
  const { services, customers, vlans = [] } = options;
  if (isFiltering({ services, customers })) {
    const message = "A router does not know the names of services and customers.";
    throw new NetironError("INVALID_VALUE", message, "Pass the policy in place of the address, or use --vlan.");
  }
  const device = deviceAt(address, options);
  return { device, find: vlans.length > 0 ? { device, services: [], vlans, handWritten: [] } : undefined };
}

/** A bad row of a billing export leaves the routers' addresses as they are. */
const isOfService = ({ subject, position }: Diagnostic): boolean =>
  subject !== undefined || /\.[ct]sv$/i.test(position?.file ?? "");

function everyDevice({ devices, diagnostics }: Policy, call: Call): Source[] {
  const ofSettings = devices.flatMap((device) => onDevice(device.name, checkSettings(device)));
  const errors = [...diagnostics.filter((found) => !isOfService(found)), ...ofSettings].filter(isError);
  call.report([...errors, ...warnOfErrors(diagnostics.filter(isOfService))]);
  call.stopIfErrors();
  return devices.map((device) => ({ device }));
}

/** A policy gives only addresses and names: its QoS is not reviewed. */
function fromPolicy(path: string, options: StatsOptions, call: Call): Source[] {
  const policy = loadPolicy([path]);
  const question = { ...options, asksRouters: options.devices !== undefined };
  const sources = isFiltering(options)
    ? lookUp(policy, question, call).map((find) => ({ device: find.device, find }))
    : everyDevice(selectDevices(policy, options), call);
  const chosen = { ...policy, devices: sources.map(({ device }) => device) };
  refuseSharedAddresses(options.target === undefined ? requireDevices(chosen) : [requireOneDevice(chosen, "--target")]);
  const share = new Set(shareOf(chosen, options).devices);
  return sources.filter(({ device }) => share.has(device));
}

function probeFor({ device, find }: Source, options: StatsOptions): Probe {
  const choose: Probe["choose"] = ({ hardware }) => {
    const [ports, from] = [options.ports, options.from].map((texts) => texts && resolvePorts(texts, hardware));
    return { ports, from, ...countersFor(device, find, hardware) };
  };
  return { device, choose };
}

/** `source` is a policy's path, or `ssh://user@host:port`. */
export function stats(source: string, options: StatsOptions): Promise<DeviceStats[]> {
  return runCall(options, statsOptions, (call) => {
    const { ports = [], from = [] } = options;
    const kinds = chooseKinds(options);
    for (const text of [...ports, ...from]) checkPortSyntax(text);
    const sources = isAddress(source) ? [fromAddress(source, options)] : fromPolicy(source, options, call);
    const probes = sources.map((each) => probeFor(each, options));
    const triesEveryLogin = !isFiltering(options) && options.interval === undefined;
    return measure(probes, { ...options, kinds, triesEveryLogin }, call);
  });
}
