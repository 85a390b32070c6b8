import * as pulumi from "@pulumi/pulumi";
import { leadsThroughWildcard, storedPaths } from "./stored-paths.js";

// `ignoreChanges` and `replaceOnChanges` name arguments, and the engine looks them up in the stored inputs. So they are
// translated, after whatever else may add to them. Pulumi has no public way to come last, so this looks at its
// private fields. Were they gone, a resource's own options would still be translated.

const OUR_TYPES = "pulumi-nodejs:dynamic/netiron:";

interface Registration {
  readonly props: pulumi.Inputs;
  readonly opts: pulumi.ResourceOptions;
}

function translate({ type, props, opts }: Registration & { type: string }): Registration | undefined {
  if (!type.startsWith(OUR_TYPES) || !(opts.ignoreChanges?.length || opts.replaceOnChanges?.length)) return undefined;
  const translated = (paths: readonly string[] = []): string[] => [
    ...new Set(paths.flatMap((path) => storedPaths(path, "declarations" in props))),
  ];
  const ignoreChanges = translated(opts.ignoreChanges);
  const ignoredPaths = ignoreChanges.filter(leadsThroughWildcard);
  return {
    props: ignoredPaths.length > 0 ? { ...props, ignoredPaths } : props,
    opts: { ...opts, ignoreChanges, replaceOnChanges: translated(opts.replaceOnChanges) },
  };
}

/** A resource's own `transformations` run before those of its parents and its stack, so this one queues up again. */
const translateLast: pulumi.ResourceTransformation = (registration) => {
  const queue = (registration.resource as { __transformations?: pulumi.ResourceTransformation[] }).__transformations;
  if (!queue) return translate(registration);
  queue.push(translate);
  return undefined;
};

export function withStoredPaths(opts: pulumi.CustomResourceOptions = {}): pulumi.CustomResourceOptions {
  return { ...opts, transformations: [...(opts.transformations ?? []), translateLast] };
}

/** What Pulumi keeps for one run of a program. It has `callbacks` from the first transform or hook on. */
interface Run {
  readonly callbacks?: unknown;
  readonly supportsTransforms?: boolean;
}

function currentRun(): Run | undefined {
  const shared = globalThis as { asyncLocalStorage?: { getStore(): Run | undefined }; globalStore?: Run };
  return shared.asyncLocalStorage?.getStore() ?? shared.globalStore;
}

const translatingRuns = new WeakSet<Run>();

/**
 * The engine runs `transforms` itself, those of the stack last. One of the stack costs a call for every resource, so
 * only a program that has transforms gets ours.
 */
export async function translateAfterTransforms(opts: pulumi.CustomResourceOptions = {}): Promise<void> {
  const run = currentRun();
  if (!run?.supportsTransforms || !(run.callbacks || opts.transforms?.length)) return;
  await pulumi.runtime.awaitStackRegistrations();
  if (translatingRuns.has(run)) return;
  translatingRuns.add(run);
  pulumi.runtime.registerResourceTransform(translate);
}
