import { addToGroup, groupBy } from "../../../schema/values/collections.js";
import type { Hardware } from "../../model/hardware.js";
import { type QosObject, referencesOf } from "../../model/object-kind.js";
import { isSatisfied, type QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { configOf, withParts } from "./differences.js";
import { Goal } from "./goal.js";

const boundPort = ({ kind, value }: QosObject): string | undefined => (kind.isBinding ? kind.port?.(value) : undefined);
const bindingsByPort = ({ objects }: QosConfig): Map<string, QosObject[]> => groupBy(objects.values(), boundPort);

/** Which of a router's objects are to be written into which of its device's entries. */
export class Wishes {
  readonly hardware: Hardware;
  /** The declared objects that are no longer to be as they are. */
  private readonly changed = new Set<string>();
  /** By the key of a declared object: what its entry is to declare as the router has it. */
  private readonly arriving = new Map<string, QosObject[]>();
  readonly config: QosConfig;

  constructor(
    readonly router: RouterState,
    declared: readonly QosObject[],
    private readonly unmanaged: readonly QosObject[],
  ) {
    this.hardware = router.hardware;
    this.config = configOf(declared);
  }

  /** What the router's binding with this key now binds, if the policy's does not. A switch follows its binding. */
  reboundTo(key: string): string | undefined {
    const targetOf = (each: string): string | undefined => {
      const [wanted, found] = [this.config, this.router.qos].map(({ objects }) => objects.get(each));
      const [target] = found?.kind.isBinding ? referencesOf(found) : [];
      return target === undefined || (wanted && referencesOf(wanted).includes(target)) ? undefined : target;
    };
    return [key, ...this.besides(key).map((other) => other.key)].map(targetOf).find(Boolean);
  }

  /** The switch that goes with this binding to another entry. */
  followersOf(key: string): string[] {
    const others = this.reboundTo(key) === undefined ? [] : this.besides(key);
    return others.filter((other) => isSatisfied(other, this.router.qos, this.hardware)).map((other) => other.key);
  }

  /** An entry that binds an encode map to a port also says whether the port encodes. Gives the one for the other. */
  private besides(key: string): QosObject[] {
    const object = this.config.objects.get(key);
    const port = object && boundPort(object);
    const onPort = port === undefined ? [] : (this.config.derive(bindingsByPort).get(port) ?? []);
    return onPort.filter((other) => other.key !== key && other.origin?.subject === object?.origin?.subject);
  }

  isDeclared(key: string): boolean {
    return this.config.objects.has(key);
  }

  /** A binding goes to the entry of what it binds. */
  pull(key: string): void {
    const found = this.router.qos.objects.get(key);
    if (this.isDeclared(key)) this.changed.add(key);
    if (found) this.attach(this.reboundTo(key) ?? key, found);
  }

  /** Puts the object, and its new parts, into the entry that declares `owner`. */
  attach(owner: string, object: QosObject): void {
    for (const each of withParts([object], this.router.qos))
      if (each === object || !this.isDeclared(each.key)) addToGroup(this.arriving, owner, each);
  }

  /** The keys that are pulled into the entry with these objects, or out of it. */
  keysFor(objects: readonly QosObject[]): string[] {
    const keys = objects.flatMap(({ key }) => [
      ...(this.changed.has(key) ? [key] : []),
      ...(this.arriving.get(key) ?? []).map((object) => object.key),
    ]);
    return [...new Set(keys)];
  }

  /** Undefined if nothing about these objects is to change. */
  goalFor(objects: readonly QosObject[]): Goal | undefined {
    if (this.keysFor(objects).length === 0) return undefined;
    const pulled = [...new Set(objects.flatMap(({ key }) => this.arriving.get(key) ?? []))];
    // What an entry cannot help declaring: the switch beside a new binding, and the level beside a new force.
    const ports = new Set(pulled.flatMap((object) => boundPort(object) ?? []));
    const levels = new Set(pulled.filter(({ kind }) => kind.ifUndefined === "default").flatMap(referencesOf));
    const isSwitch = (object: QosObject): boolean =>
      ports.has(boundPort(object) ?? "") && referencesOf(object).length === 0;
    const optional = this.unmanaged.filter((object) => isSwitch(object) || levels.has(object.key));
    return new Goal(this.router, objects, this.changed, pulled, optional);
  }
}
