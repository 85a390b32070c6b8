import type { Position } from "../../schema/diagnostics/diagnostics.js";
import type { ServiceName } from "../../schema/resources/declaration.js";
import type { Port } from "../../schema/values/ports.js";
import type { Command } from "./command.js";
import type { Hardware } from "./hardware.js";

/** What a person has to do before a change takes effect. It is reported, and never done. */
export interface FollowUp {
  readonly code: "RELOAD_REQUIRED" | "REBIND_REQUIRED";
  /** Completes "takes effect only after". */
  readonly action: string;
}

export const RELOAD: FollowUp = { code: "RELOAD_REQUIRED", action: "a reload" };

/** One sort of thing that a router holds, such as a policer or the binding of a map. */
export interface ObjectKind<Value = unknown> {
  /** The object's identity on its router, worded for people: `policy map gold`. */
  key(value: Value): string;
  /** What turns one state of the object into another; undefined is absence. Empty if the two are the same. */
  commands(from: Value | undefined, to: Value | undefined): Command[];

  /** A binding belongs to whoever owns the object that it refers to. */
  readonly isBinding?: boolean;
  /** A part belongs to whatever refers to it, and several owners may share it. */
  isPart?(value: Value): boolean;
  /** The keys of the objects that must exist for as long as this one does. */
  references?(value: Value): string[];
  /** Set if the router accepts a reference to a missing object. This object is then idle, or a default applies. */
  readonly ifUndefined?: "idle" | "default";
  /** The word by which other lines refer to it. */
  name?(value: Value): string;
  port?(value: Value): Port | undefined;
  /** Names the ordered list that the object is in, if order matters on the router, as for a port's ACL policers. */
  sequence?(value: Value): string | undefined;
  readonly followUp?: FollowUp;

  /** A default is never stored: the router hides it. */
  isDefault?(value: Value): boolean;
  /** The line that would state a default. An unreadable line that resembles it may set another value. */
  lineFor?(value: Value): Command;
  /** Whether the running value is close enough although its lines differ, such as a rate less than one step away. */
  satisfies?(running: Value, desired: Value, hardware: Hardware): boolean;
  /** Whether the router may have rounded or capped `sent` to `actual`. The read-back then does not fail. */
  mayAdjust?(sent: Value, actual: Value, hardware: Hardware): boolean;
}

/** Where an object was written: a declaration, or lines of a configuration. */
export interface Origin {
  readonly subject?: string;
  readonly service?: ServiceName;
  locate(field?: string): Position | undefined;
}

export interface QosObject<Value = unknown> {
  readonly kind: ObjectKind<Value>;
  readonly key: string;
  readonly value: Value;
  readonly origin?: Origin;
}

export function referencesOf({ kind, value }: QosObject): string[] {
  return kind.references?.(value) ?? [];
}

export function isPart({ kind, value }: QosObject): boolean {
  return kind.isPart?.(value) ?? false;
}

export function sequenceOf({ kind, value }: QosObject): string | undefined {
  return kind.sequence?.(value);
}

/** Whether two versions of an object have the same lines. Undefined is absence. */
export function isSameObject(one: QosObject | undefined, other: QosObject | undefined): boolean {
  if (!one || !other) return one === other;
  return one.value === other.value || one.kind.commands(one.value, other.value).length === 0;
}
