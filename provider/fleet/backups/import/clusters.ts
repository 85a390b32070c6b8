import { groupBy } from "../../../../schema/values/collections.js";
import { sizeOf } from "./overrides.js";
import { BEYOND_CHANCE, canOverride, type Shared } from "./parts.js";

/** More than a person keeps in mind. What would go in further ones stays with the devices. */
const MOST_PROFILES = 12;
/** Bounds the work in a large fleet, where customers that are alike by chance make thousands of small sets. */
const MOST_HOSTS = 4 * MOST_PROFILES;
/** This share of a profile's routers may lack one of its parts, or have it in quite another form. */
const EXCEPTIONS = 1 / 4;
/** With more exceptions than this, several parts that the same routers lack make a role of their own. */
const MOST_EXCEPTIONS_AT_ONCE = 3;

/** A profile to be: some routers, and the parts that they share. */
export interface Cluster {
  readonly members: ReadonlySet<string>;
  readonly shared: readonly Shared[];
}

const sizeOfAll = ({ shared }: Cluster): number => shared.reduce((sum, { base }) => sum + sizeOf(base), 0);
const savingOf = (cluster: Cluster): number => sizeOfAll(cluster) * (cluster.members.size - 1);
const largestFirst = (left: Cluster, right: Cluster): number =>
  right.members.size - left.members.size || savingOf(right) - savingOf(left);

function bySameMembers(clusters: readonly Cluster[]): Cluster[] {
  const sets = groupBy(clusters, ({ members }) => JSON.stringify([...members].sort()));
  return [...sets.values()].map((set) => ({
    members: new Set(set[0]?.members),
    shared: set.flatMap(({ shared }) => shared),
  }));
}

class Clustering {
  private readonly takers: ReadonlyMap<Shared, ReadonlySet<string>>;
  private readonly formsOfPart: ReadonlyMap<Shared["part"], readonly Shared[]>;

  constructor(all: readonly Shared[]) {
    this.takers = new Map(all.map((shared) => [shared, new Set(shared.takers)]));
    this.formsOfPart = groupBy(all, ({ part }) => part);
  }

  /** The two as one profile, if that takes few exceptions. */
  join(host: Cluster, guest: Cluster): Cluster | undefined {
    const members = new Set([...host.members, ...guest.members]);
    const shared = [...host.shared, ...guest.shared];
    const isRole = ({ shared: { length }, members: { size } }: Cluster): boolean =>
      length > 1 && length * (members.size - size) > MOST_EXCEPTIONS_AT_ONCE;
    if (isRole(host) || isRole(guest)) return undefined;
    if (shared.some(({ takers }) => members.size - takers.length > members.size * EXCEPTIONS)) return undefined;
    const fits = (device: string): boolean => {
      const exceptions = shared.filter((each) => !this.takes(device, each));
      const isFew = exceptions.length <= shared.length / 2;
      return isFew && exceptions.every((each) => this.canExcept(device, each));
    };
    return [...members].every(fits) ? { members, shared } : undefined;
  }

  private takes(device: string, shared: Shared): boolean {
    return this.takers.get(shared)?.has(device) === true;
  }

  /** A device cannot inherit two forms of one part, so only the first form, which most have, allows exceptions. */
  private canExcept(device: string, shared: Shared): boolean {
    const forms = this.formsOfPart.get(shared.part) ?? [];
    return forms[0] === shared && !forms.some((form) => this.takes(device, form)) && canOverride(shared, device);
  }
}

/** Gathers the shared parts in a few profiles, the one with the most routers first. */
export function clustersOf(all: readonly Shared[], fleetSize: number): Cluster[] {
  const exact = bySameMembers(all.map((shared) => ({ members: new Set(shared.takers), shared: [shared] })));
  const clustering = new Clustering(all);
  const clusters: Cluster[] = [];
  for (const guest of exact.sort(largestFirst)) {
    const joined = clusters.slice(0, MOST_HOSTS).some((host, index) => {
      const both = clustering.join(host, guest);
      if (both) clusters[index] = both;
      return both !== undefined;
    });
    if (!joined) clusters.push(guest);
  }
  // A few routers may have the same customer's VLAN and rate by chance.
  const isMeant = (cluster: Cluster): boolean =>
    cluster.members.size > fleetSize / 2 ||
    (cluster.members.size > 2 && !cluster.shared.some(({ part }) => part.section.startsWith("rateLimit"))) ||
    (cluster.shared.length > 1 && savingOf(cluster) >= 2 * BEYOND_CHANCE) ||
    sizeOfAll(cluster) >= BEYOND_CHANCE;
  const ranks = new Map(all.map((shared, rank) => [shared, rank]));
  const byRank = (left: Shared, right: Shared): number => (ranks.get(left) ?? 0) - (ranks.get(right) ?? 0);
  return bySameMembers(clusters)
    .filter(isMeant)
    .sort((left, right) => savingOf(right) - savingOf(left))
    .slice(0, MOST_PROFILES)
    .sort(largestFirst)
    .map(({ members, shared }) => ({ members, shared: shared.toSorted(byRank) }));
}
