import * as pulumi from "@pulumi/pulumi";
import { STATE_FORMAT } from "../provider/pulumi/state.js";
import type { ResourceTypeName } from "../schema/specs/policy.js";
import type { Device } from "./device.js";
import { keepOrder } from "./inputs.js";
import { shim } from "./shim.js";

const MODULE = "netiron";

export interface ResourceArgs {
  /** The router. */
  device: Device;
  /** Overwrites a different object of the same identity that is on the router already. An equal one is always adopted. */
  adopt?: pulumi.Input<boolean>;
}

/** A URN without its stack and project, so that renaming either changes nothing. */
function ownerOf(type: string, name: string, parent: pulumi.Resource | undefined): Promise<string> {
  const urn = pulumi.createUrn(name, `pulumi-nodejs:dynamic/${MODULE}:${type}`, parent);
  // A promise, since the output depends on the parent, and a dependency on a component waits for all its children.
  return new Promise((resolve) => {
    urn.apply((whole) => resolve(whole.split("::").slice(2).join("::").replace("pulumi:pulumi:Stack$", "")));
  });
}

/** By a device's arguments, which each of its resources has among its inputs. */
const declared = new WeakMap<object, RouterResource[]>();

export function resourcesOf({ reference }: Device): readonly RouterResource[] {
  return declared.get(reference.device) ?? [];
}

export interface RouterInputs {
  readonly device: object;
  readonly [input: string]: unknown;
}

export class RouterResource extends pulumi.dynamic.Resource {
  /** The resource's lines of configuration, as last read from the router. */
  declare readonly configuration: pulumi.Output<string[]>;

  /** @internal */
  constructor(type: string, name: string, inputs: RouterInputs, opts?: pulumi.CustomResourceOptions) {
    const owner = ownerOf(type, name, opts?.parent);
    super(shim, name, { format: STATE_FORMAT, owner, ...inputs, configuration: undefined }, opts, MODULE, type);
    const siblings = declared.get(inputs.device) ?? [];
    siblings.push(this);
    declared.set(inputs.device, siblings);
  }
}

export function inputsOf(type: ResourceTypeName, name: string, args: ResourceArgs, isOrdered = false): RouterInputs {
  const { device, adopt, ...spec } = args;
  // Programs in JavaScript have no compiler to say so.
  if (!(device as Partial<Device> | undefined)?.reference) {
    throw new pulumi.RunError(`${type} "${name}" needs a device. Pass device: new netiron.Device(...).`);
  }
  const rank = isOrdered ? device.nextRank() : undefined;
  return { ...device.reference, adopt, declaration: { type, name, spec: keepOrder(spec), rank } };
}
