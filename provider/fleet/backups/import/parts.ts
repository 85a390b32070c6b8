import { isDeepStrictEqual } from "node:util";
import { canStandTogether } from "../../../../schema/policy/layers/footprints.js";
import { isSingle, type Profile, type Section, sections } from "../../../../schema/policy/policy-file.js";
import { isRecord } from "../../../../schema/resources/declaration.js";
import { groupBy } from "../../../../schema/values/collections.js";
import {
  commonest,
  comparable,
  consensusOf,
  keepsOrder,
  overrideOf,
  sizeOf,
  valueAt,
  type Values,
} from "./overrides.js";

/** Routers that agree on this many values do not do so by chance, even if no two agree on all. */
export const BEYOND_CHANCE = 12;

/** What is shared or kept as a whole: one entry, or all ACL policers of a port, whose order counts. */
export interface Part {
  readonly section: Section;
  /** The entry's label, or the port of the ACL policers. */
  readonly label: string;
  readonly isOfAcls: boolean;
  /** By device, its entries. A single section has its own name as a label. */
  readonly held: ReadonlyMap<string, Values>;
}

/** One form of a part that several routers have, or nearly have. */
export interface Shared {
  readonly part: Part;
  readonly base: Values;
  readonly takers: readonly string[];
}

export function entriesIn(qos: Profile, section: Section): Values {
  const content = qos[section];
  if (!isRecord(content)) return {};
  return isSingle(section) ? { [section]: content } : content;
}

function portOfAcl(section: Section, spec: unknown): string | undefined {
  const hasAcl = section === "rateLimits" && isRecord(spec) && (spec.acl ?? spec.ipv6Acl) !== undefined;
  return hasAcl ? String(spec.port) : undefined;
}

function partsIn(section: Section, fleet: ReadonlyMap<string, Profile>): Part[] {
  const entries = [...fleet].flatMap(([device, qos]) =>
    Object.entries(entriesIn(qos, section)).map(([label, spec]) => ({
      device,
      label,
      spec,
      port: portOfAcl(section, spec),
    })),
  );
  const byPart = groupBy(entries, ({ label, port }) => (port === undefined ? `entry ${label}` : `port ${port}`));
  return [...byPart.values()].flatMap((all) => {
    const held = [...groupBy(all, ({ device }) => device)].map(
      ([device, own]) => [device, Object.fromEntries(own.map(({ label, spec }) => [label, spec]))] as const,
    );
    return all
      .slice(0, 1)
      .map(({ label, port }) => ({ section, label: port ?? label, isOfAcls: port !== undefined, held: new Map(held) }));
  });
}

/** Whether an override can lead from the base to what the device has, which may be nothing. */
export function canOverride({ part, base }: Omit<Shared, "takers">, device: string): boolean {
  const wanted = part.held.get(device) ?? {};
  // A complete entry for other ports would be added to the inherited one.
  const isAdded = ([label, change]: [string, unknown]): boolean =>
    !isSingle(part.section) && canStandTogether(part.section, label, valueAt(base, label), change);
  return keepsOrder(base, wanted) && !Object.entries(overrideOf(base, wanted)).some(isAdded);
}

/** How many of the base's values the device lacks, or has otherwise. */
const sizeMissed = (base: Values, wanted: Values): number => sizeOf(overrideOf(wanted, base));

/** Whether the device has at least half of the base. What it adds costs nothing. */
const isClose = (base: Values, wanted: Values): boolean => sizeMissed(base, wanted) <= sizeOf(base) / 2;

function sharedAs(part: Part, base: Values, pool: readonly (readonly [string, Values])[]): Shared | undefined {
  if (Object.keys(base).length === 0) return undefined;
  const close = pool.filter(([device, wanted]) => isClose(base, wanted) && canOverride({ part, base }, device));
  const agreeing = close.filter(([, wanted]) => isDeepStrictEqual(base, comparable(base, wanted)));
  const muchAlike = close.filter(([, wanted]) => sizeOf(base) - sizeMissed(base, wanted) >= BEYOND_CHANCE);
  const isAgreed = agreeing.length >= Math.max(2, close.length / 3) || muchAlike.length > 1;
  return close.length > 1 && isAgreed ? { part, base, takers: close.map(([device]) => device) } : undefined;
}

function sharedFormsOf(part: Part, pool = [...part.held]): Shared[] {
  if (pool.length < 2) return [];
  const all = pool.map(([, values]) => values);
  const shared = sharedAs(part, consensusOf(all), pool) ?? sharedAs(part, commonest(all)[0] ?? {}, pool);
  if (!shared) return [];
  const takers = new Set(shared.takers);
  return [
    shared,
    ...sharedFormsOf(
      part,
      pool.filter(([device]) => !takers.has(device)),
    ),
  ];
}

/** All that routers have in common, in the order of the sections. Two roles may each have their own form of one part. */
export function findShared(fleet: ReadonlyMap<string, Profile>): Shared[] {
  // An HQoS service is one customer's. In a profile, an edit for that customer would change others on other routers.
  return (Object.keys(sections) as Section[])
    .filter((section) => section !== "hqosServices")
    .flatMap((section) => partsIn(section, fleet))
    .flatMap((part) => sharedFormsOf(part));
}
