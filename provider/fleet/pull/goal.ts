import { isPart, isSameObject, type QosObject, referencesOf } from "../../model/object-kind.js";
import { isSatisfied } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";

export const isDefault = ({ kind, value }: QosObject): boolean => kind.isDefault?.(value) ?? false;

const byKey = (objects: readonly QosObject[]): Map<string, QosObject> =>
  new Map(objects.map((object) => [object.key, object]));

/** What an entry, or a whole device, has to compile to after an edit. */
export class Goal {
  /** Declared before, and to stay as they are. */
  readonly kept: readonly QosObject[];

  constructor(
    readonly router: RouterState,
    readonly before: readonly QosObject[],
    /** The keys that are no longer to be as before. */
    changed: ReadonlySet<string>,
    /** The router's objects that are to be declared. */
    readonly pulled: readonly QosObject[],
    /** The router's objects that may be declared with those. */
    readonly optional: readonly QosObject[] = [],
  ) {
    this.kept = before.filter(({ key }) => !changed.has(key));
  }

  get wanted(): QosObject[] {
    return [...this.kept, ...this.pulled];
  }

  /** The key of an object that is not as it should be. */
  firstMiss(objects: readonly QosObject[]): string | undefined {
    const { qos, hardware } = this.router;
    const [got, wanted, optional] = [byKey(objects), byKey(this.wanted), byKey(this.optional)];
    const isHeld = (object: QosObject | undefined): boolean =>
      object !== undefined && isSatisfied(object, qos, hardware);
    const [wereUsed, areUsed] = [this.before, objects].map((users) => new Set(users.flatMap(referencesOf)));
    const isOrphan = (object: QosObject): boolean =>
      isPart(object) && wereUsed?.has(object.key) === true && !areUsed?.has(object.key);
    // A default that the router has may come and go with the key that declares it.
    const isLost = (object: QosObject): boolean =>
      got.has(object.key)
        ? !isSameObject(object, got.get(object.key))
        : !isHeld(object) || !(isDefault(object) || isOrphan(object));
    const isStray = (object: QosObject): boolean =>
      !wanted.has(object.key) && !(isHeld(object) && (isDefault(object) || optional.has(object.key)));
    const isTwice = (object: QosObject): boolean => got.get(object.key) !== object && !isPart(object);
    return (
      this.kept.find(isLost) ??
      objects.find(isTwice) ??
      objects.find(isStray) ??
      this.pulled.find(({ key }) => !isHeld(got.get(key)))
    )?.key;
  }
}
