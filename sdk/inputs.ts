import * as pulumi from "@pulumi/pulumi";
import { ORDER_KEY, ORDERED_KEY } from "../provider/pulumi/state.js";
import { isRecord } from "../schema/resources/declaration.js";

type DeepInput<Value> = pulumi.Input<Value> | (Value extends object ? Inputs<Value> : never);

/** A spec in which any value, however deep, may be another resource's output. */
export type Inputs<Spec> = { [Key in keyof Spec]: DeepInput<Spec[Key]> };

/** Writes down the order of keys where it matters, since the engine sorts them. */
export function keepOrder(value: unknown, key?: string): unknown {
  if (pulumi.Output.isInstance(value) || value instanceof Promise) {
    return pulumi.output(value).apply((resolved: unknown) => keepOrder(resolved, key));
  }
  if (Array.isArray(value)) return value.map((item) => keepOrder(item));
  if (!isRecord(value) || pulumi.Resource.isInstance(value)) return value;
  const entries = Object.entries(value).map(([name, child]) => [name, keepOrder(child, name)] as const);
  return { ...Object.fromEntries(entries), ...(key === ORDERED_KEY && { [ORDER_KEY]: Object.keys(value) }) };
}
