import { isDeepStrictEqual } from "node:util";
import { type Declaration, isRecord, UNKNOWN } from "../../schema/resources/declaration.js";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import type { GuardsSpec, ResourceTypeName } from "../../schema/policy/policy-file.js";
import type { RouterState } from "../model/router.js";
import { objectsOf } from "../review/compile.js";

// What a resource stores in Pulumi's state. Every later release must read it: docs/reference/formats.md.

export const STATE_FORMAT = 1;

/** Pulumi sorts an object's keys, so an object under `ORDERED_KEY` lists its own in order under `ORDER_KEY`. */
export const ORDERED_KEY = "children";
export const ORDER_KEY = "(order)";

/** How the engine passes a value that it does not know yet. */
const UNKNOWN_SENTINEL = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

export interface StoredDeclaration {
  readonly type: ResourceTypeName;
  readonly name: string;
  readonly spec: unknown;
  readonly rank?: number;
  /** Where a `PolicySet` found it, relative to the project. */
  readonly source?: { readonly file: string; readonly line?: number };
}

export interface Inputs {
  readonly format: number;
  /** The resource's type and name, as in its URN. The engine does not tell the provider whom a call is for. */
  readonly owner: string;
  readonly deviceName: string;
  readonly device: DeviceSpec;
  /** Kept apart from `device`, since it says when to change a router, and a new one is no change itself. */
  readonly window?: DeviceSpec["window"];
  readonly adopt?: boolean;
  readonly prune?: boolean;
  /** A resource has one declaration, and a router of a `PolicySet` has a list. */
  readonly declaration?: StoredDeclaration;
  readonly declarations?: readonly StoredDeclaration[];
}

export type RouterAddress = Pick<Inputs, "deviceName" | "device">;

/** What a program registers. `check` turns it into the inputs that are stored. */
export interface ProgramInputs extends Inputs {
  /** Other routers of the run. The engine would wait for each to be read before it starts on another. */
  readonly readAhead?: readonly RouterAddress[];
  /** The `guards` of a `PolicySet`'s policy. */
  readonly guards?: GuardsSpec;
  /** The `silence` of a device in a `PolicySet`. */
  readonly silence?: readonly string[];
  /** The path of a `PolicySet`'s policy. */
  readonly policyPath?: string;
  /** The paths of `ignoreChanges` that lead through a wildcard. */
  readonly ignoredPaths?: readonly string[];
}

export interface Outputs extends Inputs {
  /** The resource's lines, as last read from the router. */
  readonly configuration?: readonly string[];
  /** Set after a failure that could not be undone: earlier declarations whose objects may still be on the router. */
  readonly unfinished?: readonly StoredDeclaration[];
}

export function decode(value: unknown): unknown {
  if (value === UNKNOWN_SENTINEL) return UNKNOWN;
  if (Array.isArray(value)) return value.map(decode);
  if (!isRecord(value)) return value;
  const { [ORDER_KEY]: order = [], ...rest } = value;
  const keys = new Set([...(order as string[]), ...Object.keys(rest)]);
  return Object.fromEntries([...keys].filter((key) => Object.hasOwn(rest, key)).map((key) => [key, decode(rest[key])]));
}

export function storedDeclarations({ format, declaration, declarations = [] }: Inputs): readonly StoredDeclaration[] {
  if (format > STATE_FORMAT) {
    const message = `The stack's state has format ${format}, and this release reads format ${STATE_FORMAT}.`;
    throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.");
  }
  return declaration ? [declaration] : declarations;
}

/** All that the resource may have on its router. */
export function declarationsOf(state: Outputs): Declaration[] {
  return [...storedDeclarations(state), ...(state.unfinished ?? [])].map(({ source, spec, ...declaration }) => ({
    ...declaration,
    spec: decode(spec),
    locate: () => source,
  }));
}

export function declaredKeys(state: Outputs, { hardware }: RouterState): string[] {
  return objectsOf(declarationsOf(state), hardware).map(({ key }) => key);
}

/** The resource's arguments, without its name. */
export function argumentsOf(inputs: Inputs): unknown {
  const { deviceName, device, adopt, prune, declaration } = inputs;
  return { deviceName, device, adopt, prune, spec: declaration ? declaration.spec : userInputs(inputs) };
}

/** The order of a weighted node's children means nothing, since each keeps its input on the router. */
function withoutIdleOrder(node: unknown): unknown {
  if (!isRecord(node) || !isRecord(node[ORDERED_KEY])) return node;
  const { [ORDER_KEY]: order, ...children } = node[ORDERED_KEY];
  const entries = Object.entries(children).map(([name, child]) => [name, withoutIdleOrder(child)] as const);
  const isWeighted = (node.scheduler ?? "weighted") === "weighted";
  return { ...node, [ORDERED_KEY]: { ...Object.fromEntries(entries), [ORDER_KEY]: isWeighted ? undefined : order } };
}

/** Whether the user has asked for the same both times. */
export function isSameProgram(one: Inputs, other: Inputs): boolean {
  return isDeepStrictEqual(userInputs(one, withoutIdleOrder), userInputs(other, withoutIdleOrder));
}

/** What the user wrote, without the bookkeeping that moves whenever a neighbour does. */
export function userInputs(inputs: Inputs, normalise = (spec: unknown): unknown => spec): unknown {
  const { owner, deviceName, device, adopt, prune } = inputs;
  const declarations = storedDeclarations(inputs).map(({ type, name, spec }) => ({
    type,
    name,
    spec: normalise(spec),
  }));
  return { owner, deviceName, device, adopt, prune, declarations };
}
