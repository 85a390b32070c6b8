import { relative, resolve, sep } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { isMalformed, validatePolicy } from "../provider/review/review-policy.js";
import { withStoredPaths } from "../provider/pulumi/project-paths.js";
import type { Declaration } from "../schema/resources/declaration.js";
import { type Diagnostic, isError, NetironError } from "../schema/diagnostics/diagnostics.js";
import { formatDiagnostic } from "../schema/diagnostics/format-diagnostic.js";
import { withoutDescription } from "../schema/policy/descriptions.js";
import { loadPolicy, type Policy } from "../schema/policy/load-policy.js";
import { keepOrder } from "./inputs.js";
import { RouterResource } from "./router-resource.js";

export interface PolicySetArgs {
  /** A YAML policy, or a folder of them, relative to the Pulumi project. */
  path: string;
  /** Overwrites different objects that are on a router already. Equal ones are always adopted. */
  adopt?: pulumi.Input<boolean>;
}

const ROUTERS_READ_AHEAD = 8;

/** The state must be the same on every machine. */
const portable = (path: string): string => relative(".", path).replaceAll(sep, "/");

function refusal(diagnostics: readonly Diagnostic[]): Error {
  return new pulumi.RunError(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
}

/** What depends on the routers is for the provider to judge. */
function load(path: string): Policy {
  try {
    const policy = loadPolicy([portable(path) || "."]);
    if (isMalformed(policy)) throw refusal(validatePolicy(policy).filter(isError));
    for (const warning of policy.diagnostics) void pulumi.log.warn(formatDiagnostic(warning));
    const devices = policy.devices.map((device) => ({ ...device, settings: withStoredPaths(device.settings) }));
    return { ...policy, devices };
  } catch (error) {
    throw error instanceof NetironError ? refusal([error.diagnostic]) : error;
  }
}

function store({ type, name, spec, rank, locate }: Declaration): object {
  const position = locate?.([]);
  return {
    type,
    name,
    spec: keepOrder(withoutDescription(spec)),
    rank,
    source: position && { file: portable(position.file), line: position.line },
  };
}

/**
 * Applies a YAML policy, with one resource and one transaction for each router. What is taken out of the policy is
 * removed from its router.
 *
 * @example
 * new netiron.PolicySet("fleet", { path: "policies" });
 */
export class PolicySet extends pulumi.ComponentResource {
  /** The managed lines of each router, by device name. */
  readonly configurations: pulumi.Output<Record<string, string[]>>;

  constructor(name: string, args: PolicySetArgs, opts?: pulumi.ComponentResourceOptions) {
    const { devices } = load(args.path);
    super("netiron:index:PolicySet", name, {}, opts);
    const addresses = devices.map(({ name: deviceName, settings: device }) => ({ deviceName, device }));
    // Pulumi hands neither option down from a component.
    const { ignoreChanges, replaceOnChanges } = opts ?? {};
    const options = { parent: this, ignoreChanges, replaceOnChanges };
    const routers = devices.map(({ name: deviceName, settings, prune, guards, silence, declarations }, index) => {
      const { window, ...device } = settings;
      const readAhead = addresses.slice(index + 1, index + 1 + ROUTERS_READ_AHEAD);
      const inputs = {
        deviceName,
        device,
        window,
        guards,
        silence,
        policyPath: resolve(args.path),
        prune,
        adopt: args.adopt,
        declarations: declarations.map(store),
        readAhead,
      };
      return [
        deviceName,
        new RouterResource("RouterPolicy", `${name}-${deviceName}`, inputs, options).configuration,
      ] as const;
    });
    this.configurations = pulumi.output(Object.fromEntries(routers));
    this.registerOutputs();
  }
}
