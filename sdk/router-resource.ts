import * as pulumi from "@pulumi/pulumi";
import { STATE_FORMAT } from "../provider/pulumi/state.js";
import { withoutDescription } from "../schema/policy/descriptions.js";
import type { ResourceTypeName } from "../schema/policy/policy-file.js";
import { translateAfterTransforms, withStoredPaths } from "./change-options.js";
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
    // The engine gets the resource once its inputs have resolved, and by then its parents have their transforms.
    const owner = ownerOf(type, name, opts?.parent).then(async (resolved) => {
      await translateAfterTransforms(opts);
      return resolved;
    });
    const props = { format: STATE_FORMAT, owner, ...inputs, configuration: undefined };
    super(shim, name, props, withStoredPaths(opts), MODULE, type);
    const siblings = declared.get(inputs.device) ?? [];
    siblings.push(this);
    declared.set(inputs.device, siblings);
  }
}

/**
 * An argument as the router gets it, which under `ignoreChanges` is not what the program says. It is known in a preview,
 * where the engine returns a dynamic resource's checked inputs as its outputs.
 */
export function appliedArgument<Value>(
  resource: RouterResource,
  key: string,
  given: pulumi.Input<Value>,
): pulumi.Output<Value> {
  const { declaration } = resource as unknown as { declaration: { spec: Record<string, pulumi.Output<Value>> } };
  // It is a secret if the argument is one, and not because another argument is.
  const applied = pulumi.unsecret(declaration.spec[key] as pulumi.Output<Value>);
  return pulumi.all([applied, given]).apply(([value]) => value as Value);
}

export function inputsOf(type: ResourceTypeName, name: string, args: ResourceArgs, isOrdered = false): RouterInputs {
  const { device, adopt, ...spec } = args;
  // Programs in JavaScript have no compiler to say so.
  if (!(device as Partial<Device> | undefined)?.reference) {
    throw new pulumi.RunError(`${type} "${name}" needs a device. Pass device: new netiron.Device(...).`);
  }
  const rank = isOrdered ? device.nextRank() : undefined;
  return { ...device.reference, adopt, declaration: { type, name, spec: keepOrder(withoutDescription(spec)), rank } };
}
