// Tells an override from a second entry that only has the same label. This must be known before a router is, so it
// works from what is written. It errs on one side only: what it calls an override could never stand beside the other.
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../resources/declaration.js";
import { checkShape } from "../../validation/shape.js";
import { expandPorts } from "../../values/ports.js";
import { expandRange, parseVlanRange } from "../../values/vlans.js";
import { limits } from "../../resources/limits.js";
import type { Ports, Vlans } from "../../values/value-types.js";
import type { EncodePolicySpec } from "../../resources/maps.js";
import { type Section, sections } from "../policy-file.js";
import type { ResourceSections } from "../sections.generated.js";

type SpecOf<Name extends Section> =
  NonNullable<ResourceSections[Name]> extends infer Held
    ? string extends keyof Held
      ? Held[keyof Held]
      : Held
    : never;

/** A word for each object that a valid entry defines, or false if it lacks a key that the schema cannot ask for. */
type Footprint<Spec> = (spec: Spec, label: string) => readonly string[] | false;

const times = (places: readonly (string | number)[], settings: readonly (string | number)[]): string[] =>
  places.flatMap((place) => settings.map((setting) => `${place} ${setting}`));

const portsIn = (ranges: readonly Ports[] = []): string[] => ranges.flatMap((range) => expandPorts(range) ?? range);

function vlansIn(ranges: readonly Vlans[]): number[] {
  return ranges.flatMap((written) => {
    const range = parseVlanRange(written);
    return range && range[1] <= limits.vlan.max ? expandRange(range) : [];
  });
}

/** For an entry whose keys are lines of their own, of which it needs one. */
function eachSetting(
  { silence, description, ...settings }: object & { silence?: unknown; description?: unknown },
  places: readonly (string | number)[] = [""],
): string[] | false {
  const keys = Object.keys(settings);
  return keys.length > 0 && times(places, keys);
}

const onlyOne = (): string[] => ["itself"];
const byPort = ({ ports }: { ports: Ports[] }): string[] => portsIn(ports);
const byName = ({ name }: { name?: string }, label: string): string[] => [`name ${name ?? label}`];

function ofMap(spec: Omit<EncodePolicySpec, "entries"> & { entries?: unknown }, label: string): string[] {
  const ports = portsIn([spec.ports, spec.enabledPorts, spec.disabledPorts].flatMap((list) => list ?? []));
  return times(
    [spec.field],
    [...(spec.entries ? byName(spec, label) : []), ...(spec.global ? ["global"] : []), ...ports],
  );
}

/** An entry of a section that is not here is an override only if it fails the schema. */
const footprints: { readonly [Name in Section]?: Footprint<SpecOf<Name>> } = {
  decodeMaps: (spec, label) => (spec.entries ?? spec.builtIn) !== undefined && ofMap(spec, label),
  encodePolicies: (spec, label) =>
    ((spec.entries ?? spec.builtIn) !== undefined || !(spec.global === true || spec.name)) && ofMap(spec, label),
  portClassifications: ({ ports, ...settings }) => eachSetting(settings, portsIn(ports)),
  vlanPriorities: ({ vlans, ...settings }) => eachSetting(settings, vlansIn(vlans)),
  tosPolicies: ({ ports, ves, ...settings }) =>
    (ports ?? ves) !== undefined && eachSetting(settings, [...portsIn(ports), ...(ves ?? [])]),
  tosMaps: (spec) => eachSetting(spec),
  extendedQosMode: onlyOne,
  policingMode: onlyOne,
  policyMaps: ({ cir, cbs, eir, ebs, excess, ...named }, label) =>
    !cir === !cbs && !eir === !ebs && !(eir && !cir) && !(excess && !eir) && byName(named, label),
  vlanGroups: ({ group }) => [String(group)],
  rateLimitTables: ({ port, direction, vlans }) => times(times(portsIn([port]), [direction]), Object.keys(vlans)),
  rateLimits: ({ port, direction, priority, vlan, vlanGroup, acl, ipv6Acl, vrf, rate, burst, policyMap }) =>
    (policyMap ?? (rate && burst)) !== undefined &&
    times(portsIn([port]), [[direction, priority, vlan, vlanGroup, acl, ipv6Acl, vrf].join()]),
  strictAcls: byPort,
  bumRateLimits: ({ ports, traffic = ["broadcast", "unknown-unicast", "multicast"] }) => times(portsIn(ports), traffic),
  arpRateLimit: onlyOne,
  cpuCopyRateLimits: ({ priority }) => [String(priority)],
  tmQueues: onlyOne,
  portSchedulers: (spec) =>
    (spec.profile ?? (spec.scheduler === "strict" ? spec.scheduler : spec.scheduler && spec.weights)) !== undefined &&
    byPort(spec),
  portShapers: ({ ports, rate, priorities }) =>
    (rate ?? priorities) !== undefined &&
    times(portsIn(ports), [...(rate ? ["rate"] : []), ...Object.keys(priorities ?? {})]),
  egressWeights: byPort,
  wredProfiles: ({ queueType }) => [String(queueType)],
  bufferPools: (spec) => eachSetting(spec),
  cpuPort: onlyOne,
  statistics: (spec) => eachSetting(spec),
  multicastShapers: ({ ports, ...settings }) => eachSetting(settings, portsIn(ports)),
  multicastBuffers: byPort,
  multicastPolicyMaps: byName,
  multicastTuning: ({ commands }) => Object.keys(commands),
  hqosTemplates: byName,
  hqosPolicies: (spec, label) => [...byName(spec, label), ...portsIn(spec.ports)],
  hqosServices: ({ port, vlan, innerVlan, isid }) => times(portsIn([port]), [[vlan, innerVlan, isid].join()]),
  expectations: ({ traffic, priority, dropPrecedence, dropped, egress, keeps, atMost }) =>
    ((egress ?? keeps ?? atMost) === undefined ? (priority ?? dropPrecedence ?? dropped) : traffic.out) !== undefined &&
    [],
};

function footprintOf(section: Section, label: string, spec: unknown): readonly string[] | false {
  if (!isRecord(spec) || checkShape(`${sections[section]}Spec`, spec).length > 0) return false;
  return (footprints[section] as Footprint<unknown> | undefined)?.(spec, label) ?? [];
}

/** Whether all that is wrong with an entry is that it lacks keys, as an override does. */
export function isIncomplete(section: Section, label: string, spec: unknown): boolean {
  if (!isRecord(spec) || footprintOf(section, label, spec)) return false;
  return checkShape(`${sections[section]}Spec`, spec).every(({ code }) => code === "MISSING_KEY");
}

/** Whether two entries of one section and label can both apply: each is complete, and they define different objects. */
export function canStandTogether(section: Section, label: string, one: unknown, other: unknown): boolean {
  const [ofOne, ofOther] = [footprintOf(section, label, one), footprintOf(section, label, other)];
  if (!ofOne || !ofOther) return false;
  // Any number of entries may declare the same template.
  if (section === "hqosTemplates" && isDeepStrictEqual(one, other)) return true;
  const taken = new Set(ofOne);
  return !ofOther.some((object) => taken.has(object));
}
