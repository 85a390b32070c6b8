import { groupBy, nodesOf } from "../../../schema/values/collections.js";
import type { HqosMatch } from "../../../schema/resources/hqos.js";
import type { EgressTree } from "../egress/model.js";

export const tags = ["vlan", "innerVlan", "isid"] as const;
export type Tag = (typeof tags)[number];

/** What the HQoS services of one port match, by tag, so that a customer is found without a look at the others. */
export class ServiceIndex {
  private readonly all: readonly HqosMatch[];
  private readonly byTag: Readonly<Record<Tag, ReadonlyMap<number, readonly HqosMatch[]>>>;

  constructor({ root }: EgressTree) {
    this.all = nodesOf(root).flatMap(({ match }) => match ?? []);
    const by = (tag: Tag): Map<number, HqosMatch[]> => groupBy(this.all, (match) => match[tag]);
    this.byTag = { vlan: by("vlan"), innerVlan: by("innerVlan"), isid: by("isid") };
  }

  /** The matches that have each tag that the traffic states, in the order of the tree. */
  within(traffic: HqosMatch): HqosMatch[] {
    const fewest = tags.reduce((few, tag) => {
      const value = traffic[tag];
      const alike = value === undefined ? few : (this.byTag[tag].get(value) ?? []);
      return alike.length < few.length ? alike : few;
    }, this.all);
    return fewest.filter((match) => tags.every((tag) => (traffic[tag] ?? match[tag]) === match[tag]));
  }

  valuesOf(tag: Tag): Iterable<number> {
    return this.byTag[tag].keys();
  }
}
