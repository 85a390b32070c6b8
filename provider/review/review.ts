import { isDeepStrictEqual } from "node:util";
import type { Declaration } from "../../schema/resources/declaration.js";
import { type Diagnostic, distinct, identityOf, isError } from "../../schema/diagnostics/diagnostics.js";
import type { Probe } from "../../schema/validation/placeholders.js";
import { closure } from "../model/collections.js";
import type { QosObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { checkAdoption } from "./adoption.js";
import { type CheckedDeclaration, checkDeclaration, compile, type DeclaredObject, objectsOf } from "./compile.js";
import { type Ownership, settleOwners } from "./ownership.js";
import { applyPatch } from "./patch.js";
import { removalsOf } from "./removals.js";
import { checkChange } from "./rules.js";
import { withoutSilenced } from "./silence.js";

/** What one owner wants of one router. */
export interface Intent {
  readonly declarations: readonly Declaration[];
  /** What it declared when it was last applied. What it has dropped since is removed. */
  readonly previous?: readonly Declaration[];
  /** Removes everything that is not declared. */
  readonly prune?: boolean;
  /** Refuses to overwrite an object that the owner did not have before. */
  readonly protectsForeign?: boolean;
  /** What the router's other owners declare. */
  readonly claimOf?: Ownership["claimOf"];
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

type Placement = Pick<Review, "desired" | "declared" | "unmanaged" | "diagnostics">;

interface Attempt extends Placement {
  /** What the compilers found, as against the rules. */
  readonly ofCompilers: readonly Diagnostic[];
}

/** Lays the objects over the router's, and runs the rules. */
function place(router: RouterState, intent: Intent, objects: readonly DeclaredObject[]): Placement {
  const { claimOf = () => undefined, prune = false } = intent;
  const owners = settleOwners(objects, claimOf);
  const previous = new Set(objectsOf(intent.previous ?? [], router.hardware).map(({ key }) => key));
  const ownership = { declared: owners.declared, previous, claimOf };
  const released = removalsOf(router, ownership, prune);

  const declared = [...owners.declared.values()];
  const rankOf = (key: string): number | undefined => (owners.declared.get(key) ?? claimOf(key))?.rank;
  const desired = applyPatch(router, { put: declared, remove: released.keys, rankOf });
  const after = { ...router, qos: desired };

  // A change to a shared object can break something above it that this owner does not declare.
  const referrersOf = ({ key }: QosObject): readonly QosObject[] => desired.referrers(key);
  const above = closure(declared.flatMap(referrersOf), referrersOf);
  const bystanders = [...above].filter(({ key }) => !owners.declared.has(key));
  const breakage = (object: QosObject): Diagnostic[] =>
    checkChange(object, router, after)
      .filter(isError)
      .map((error) => ({
        ...error,
        message: `This would break the ${object.key}: ${error.message}`,
        hint: "Change that first.",
      }));

  const diagnostics = [
    ...owners.diagnostics,
    ...declared.flatMap((object) => checkChange(object, router, after)),
    ...bystanders.flatMap(breakage),
    ...released.diagnostics,
    ...(intent.protectsForeign && !prune ? checkAdoption(router, ownership, released.keys) : []),
  ];
  const unmanaged = [...desired.objects.keys()].filter((key) => !owners.declared.has(key));
  return { desired, declared, unmanaged, diagnostics };
}

function attempt(router: RouterState, intent: Intent, checked: readonly CheckedDeclaration[], probe: Probe): Attempt {
  const budget = { spent: 0 };
  const compiled = checked.map((declaration) => compile(declaration, router.hardware, probe, budget));
  const objects = compiled.flatMap((each) => each.objects);
  return { ...place(router, intent, objects), ofCompilers: compiled.flatMap(({ diagnostics }) => diagnostics) };
}

/** What holds with either placeholder. */
function certainPart(router: RouterState, intent: Intent, checked: readonly CheckedDeclaration[]): Attempt {
  const [first, second] = [attempt(router, intent, checked, 0), attempt(router, intent, checked, 1)];
  const repeated = new Set([...second.ofCompilers, ...second.diagnostics].map(identityOf));
  // What binds or uses an object may be in a gap.
  const isCertain = (diagnostic: Diagnostic): boolean =>
    repeated.has(identityOf(diagnostic)) && !["UNBOUND", "UNUSED"].includes(diagnostic.code);
  const others = new Map(second.declared.map(({ key, value }) => [key, value]));
  const declared = first.declared
    .filter(({ key }) => others.has(key))
    .map((object) => ({ ...object, isUncertain: !isDeepStrictEqual(object.value, others.get(object.key)) }));
  const { desired, unmanaged } = place(router, intent, declared);
  return {
    desired,
    declared,
    unmanaged,
    ofCompilers: first.ofCompilers.filter(isCertain),
    diagnostics: first.diagnostics.filter(isCertain),
  };
}

/** Works out what a router should hold, and finds every problem with that. Both front doors go through here. */
export function review(router: RouterState, intent: Intent): Review {
  const checked = intent.declarations.map(checkDeclaration);
  const hasGaps = checked.some(({ gaps }) => gaps.length > 0);
  const result = hasGaps ? certainPart(router, intent, checked) : attempt(router, intent, checked, 0);
  const { desired, declared, unmanaged } = result;
  const malformations = [...checked.flatMap(({ diagnostics }) => diagnostics), ...result.ofCompilers];
  return {
    desired,
    declared,
    unmanaged,
    diagnostics: withoutSilenced(distinct([...malformations, ...result.diagnostics]), intent.declarations),
    hasGaps,
  };
}
