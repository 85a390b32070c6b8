import type { SpareGroup } from "./layout.js";
import { isBelow } from "./model.js";

/** The spares of one port, as they are handed out. */
export class Pool {
  private readonly free: ReadonlyMap<SpareGroup, Set<string>>;
  private readonly groupOf: ReadonlyMap<string, SpareGroup>;

  /** The spares of `lastResort` are handed out only when no other is free. */
  constructor(
    readonly groups: readonly SpareGroup[],
    private readonly lastResort: ReadonlySet<string>,
  ) {
    this.free = new Map(groups.map((group) => [group, new Set(group.spares)]));
    this.groupOf = new Map(groups.flatMap((group) => group.spares.map((path) => [path, group])));
  }

  below(path: string | undefined): SpareGroup[] {
    return this.groups.filter(({ spares: [first = ""] }) => isBelow(first, path));
  }

  freeIn(group: SpareGroup): number {
    return this.free.get(group)?.size ?? 0;
  }

  /** False if there is no such spare, or it is taken. */
  take(path: string): boolean {
    const group = this.groupOf.get(path);
    return group !== undefined && this.free.get(group)?.delete(path) === true;
  }

  /** Takes the lowest spare of the emptiest group, so that the groups fill evenly. */
  takeAny(groups: readonly SpareGroup[]): string | undefined {
    const free = groups
      .toSorted((left, right) => this.freeIn(right) - this.freeIn(left))
      .flatMap((group) => [...(this.free.get(group) ?? [])]);
    const path = free.find((each) => !this.lastResort.has(each)) ?? free[0];
    if (path !== undefined) this.take(path);
    return path;
  }
}
