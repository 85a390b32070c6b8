import { isDeepStrictEqual } from "node:util";
import type { Declaration } from "../../schema/resources/declaration.js";
import { type Diagnostic, distinct, identityOf, isError } from "../../schema/diagnostics/diagnostics.js";
import type { Probe } from "../../schema/validation/placeholders.js";
import { closure } from "../../schema/values/collections.js";
import type { QosObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { checkAdoption } from "./adoption.js";
import { type CheckedDeclaration, checkDeclaration, compileAll, type DeclaredObject, objectsOf } from "./compile.js";
import { type Ownership, settleOwners } from "./ownership.js";
import { applyPatch } from "./patch.js";
import { removalsOf } from "./removals.js";
import { checkChange } from "./rules.js";
import { settle } from "./settle.js";
import { withoutSilenced } from "./silence.js";

/** What one owner wants of one router. */
export interface Intent {
  readonly declarations: readonly Declaration[];
  /** What it declared when it was last applied. What it has dropped since is removed. */
  readonly previous?: readonly Declaration[];
  /** In place of `previous`: the keys of all that a state says is the owner's. */
  readonly recorded?: readonly string[];
  /** Removes everything that is not declared. */
  readonly prune?: boolean;
  /** Refuses to overwrite an object that the owner did not have before. */
  readonly protectsForeign?: boolean;
  /** What the router's other owners declare. */
  readonly claimOf?: Ownership["claimOf"];
  /** What the run's preview made of the router. A service takes the spare that it was shown with. */
  readonly foreseen?: QosConfig;
}

export interface Review {
  /** The router's whole QoS once the intent is carried out. */
  readonly desired: QosConfig;
  readonly declared: readonly DeclaredObject[];
  /** The keys of what stays on the router without being declared. */
  readonly unmanaged: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** Whether some values are invalid or unknown, so that `desired` holds placeholders and must not be sent. */
  readonly hasGaps: boolean;
}

type Overlay = Pick<Review, "desired" | "declared" | "unmanaged" | "diagnostics">;

interface Attempt extends Overlay {
  /** The diagnostics from compiling. Those of the rules are in `diagnostics`. */
  readonly compileDiagnostics: readonly Diagnostic[];
}

/** Lays the objects over the router's, and runs the rules. */
function overlay(router: RouterState, intent: Intent, objects: readonly DeclaredObject[]): Overlay {
  const { claimOf = () => undefined, prune = false } = intent;
  const owners = settleOwners(objects, claimOf, router.hardware);
  const previous = new Set(objectsOf(intent.previous ?? [], router.hardware).map(({ key }) => key));
  const ownership = { declared: owners.declared, previous, recorded: intent.recorded, claimOf };
  const removals = removalsOf(router, ownership, prune);
  const unsettled = settle({ declared: owners.declared, removed: removals.keys }, router.qos, claimOf, intent.foreseen);

  const declared = [...owners.declared.values()];
  const rankOf = (key: string): number | undefined => (owners.declared.get(key) ?? claimOf(key))?.rank;
  const desired = applyPatch(router, { put: declared, remove: removals.keys, rankOf });
  const after = { ...router, qos: desired };

  // A change to a shared object can break something above it that this owner does not declare.
  const referrersOf = ({ key }: QosObject): readonly QosObject[] => desired.referrers(key);
  const above = closure(declared.flatMap(referrersOf), referrersOf);
  const undeclaredAbove = [...above].filter(({ key }) => !owners.declared.has(key));
  const breakage = (object: QosObject): Diagnostic[] =>
    checkChange(object, router, after)
      .filter(isError)
      .map((error) => ({
        ...error,
        message: `This would break the ${object.key}: ${error.message}`,
        hint: `Change the ${object.key} first.`,
      }));

  const diagnostics = [
    ...owners.diagnostics,
    ...unsettled,
    ...declared.flatMap((object) => checkChange(object, router, after)),
    ...undeclaredAbove.flatMap(breakage),
    ...removals.diagnostics,
    ...(intent.protectsForeign && !prune ? checkAdoption(router, ownership, removals.keys) : []),
  ];
  const unmanaged = [...desired.objects.keys()].filter((key) => !owners.declared.has(key));
  return { desired, declared, unmanaged, diagnostics };
}

function attempt(router: RouterState, intent: Intent, checked: readonly CheckedDeclaration[], probe: Probe): Attempt {
  const { objects, diagnostics } = compileAll(checked, router.hardware, probe);
  return { ...overlay(router, intent, objects), compileDiagnostics: diagnostics };
}

/** Reviews twice, with different placeholders for invalid or unknown values, and keeps what both runs agree on. */
function attemptWithPlaceholders(router: RouterState, intent: Intent, checked: readonly CheckedDeclaration[]): Attempt {
  const [first, second] = [attempt(router, intent, checked, 0), attempt(router, intent, checked, 1)];
  const repeated = new Set([...second.compileDiagnostics, ...second.diagnostics].map(identityOf));
  // The value that binds or uses an object may be one of the unknown ones.
  const isCertain = (diagnostic: Diagnostic): boolean =>
    repeated.has(identityOf(diagnostic)) && diagnostic.code !== "UNBOUND" && diagnostic.code !== "UNUSED";
  const others = new Map(second.declared.map(({ key, value }) => [key, value]));
  const declared = first.declared
    .filter(({ key }) => others.has(key))
    .map((object) => ({ ...object, isUncertain: !isDeepStrictEqual(object.value, others.get(object.key)) }));
  const { desired, unmanaged } = overlay(router, intent, declared);
  return {
    desired,
    declared,
    unmanaged,
    compileDiagnostics: first.compileDiagnostics.filter(isCertain),
    diagnostics: first.diagnostics.filter(isCertain),
  };
}

/** Works out what a router should hold, and finds every problem with that. The command and Pulumi both use this. */
export function review(router: RouterState, intent: Intent): Review {
  const checked = intent.declarations.map(checkDeclaration);
  const hasGaps = checked.some(({ gaps }) => gaps.length > 0);
  const result = hasGaps ? attemptWithPlaceholders(router, intent, checked) : attempt(router, intent, checked, 0);
  const { desired, declared, unmanaged } = result;
  const malformations = [...checked.flatMap(({ diagnostics }) => diagnostics), ...result.compileDiagnostics];
  return {
    desired,
    declared,
    unmanaged,
    diagnostics: withoutSilenced(distinct([...malformations, ...result.diagnostics]), intent.declarations),
    hasGaps,
  };
}
