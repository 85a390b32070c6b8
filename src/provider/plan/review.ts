import { isDeepStrictEqual } from "node:util";
import type { Declaration } from "../../schema/declaration.js";
import { type Diagnostic, distinct, identityOf, isError } from "../../schema/diagnostics.js";
import type { Probe } from "../../schema/stand-ins.js";
import type { QosConfig } from "../features/qos-config.js";
import type { RouterState } from "../features/router.js";
import { type CheckedDeclaration, checkDeclaration, compile, type DeclaredObject, objectsOf } from "./compile.js";
import { foreignObjects, type Ownership, release, settleOwners } from "./ownership.js";
import { applyPatch } from "./patch.js";
import { checkChange } from "./rules.js";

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
  /** Whether the declarations have errors on whichever router. */
  readonly isMalformed: boolean;
  /** Whether some values are invalid or unknown, so that `desired` holds stand-ins and must not be sent. */
  readonly hasGaps: boolean;
}

const noClaims = (): undefined => undefined;

function evaluate(
  router: RouterState,
  intent: Intent,
  objects: readonly DeclaredObject[],
): Pick<Review, "desired" | "declared" | "diagnostics"> {
  const { claimOf = noClaims, prune = false } = intent;
  const owners = settleOwners(objects, claimOf);
  const previous = new Set(objectsOf(intent.previous ?? [], router.hardware).map(({ key }) => key));
  const ownership = { declared: owners.declared, previous, claimOf };
  const released = release(router, ownership, prune);

  const declared = [...owners.declared.values()];
  const rankOf = (key: string): number | undefined => (owners.declared.get(key) ?? claimOf(key))?.rank;
  const desired = applyPatch(router, { put: declared, remove: released.keys, rankOf });
  const after = { ...router, qos: desired };
  // A change to a shared object can break a binding that nobody declares.
  const bystanders = new Set(
    declared.flatMap(({ key }) => desired.referrers(key)).filter(({ key }) => !owners.declared.has(key)),
  );
  const diagnostics = [
    ...owners.diagnostics,
    ...declared.flatMap((object) => checkChange(object, router, after)),
    ...[...bystanders].flatMap((object) => checkChange(object, router, after).filter(isError)),
    ...released.diagnostics,
    ...(intent.protectsForeign && !prune ? foreignObjects(router, ownership, released.keys) : []),
  ];
  return { desired, declared, diagnostics };
}

function attempt(
  router: RouterState,
  intent: Intent,
  checked: readonly CheckedDeclaration[],
  probe: Probe,
): ReturnType<typeof evaluate> & { own: Diagnostic[] } {
  const compiled = checked.map((declaration) => compile(declaration, router.hardware, probe));
  const result = evaluate(
    router,
    intent,
    compiled.flatMap(({ objects }) => objects),
  );
  return { ...result, own: compiled.flatMap(({ diagnostics }) => diagnostics) };
}

/** What holds with either stand-in. */
function certainPart(
  router: RouterState,
  intent: Intent,
  checked: readonly CheckedDeclaration[],
): ReturnType<typeof attempt> {
  const [first, second] = [attempt(router, intent, checked, 0), attempt(router, intent, checked, 1)];
  const repeated = new Set([...second.own, ...second.diagnostics].map(identityOf));
  const isCertain = (diagnostic: Diagnostic): boolean => repeated.has(identityOf(diagnostic));
  const others = new Map(second.declared.map(({ key, value }) => [key, value]));
  const declared = first.declared
    .filter(({ key }) => others.has(key))
    .map((object) => ({ ...object, isUncertain: !isDeepStrictEqual(object.value, others.get(object.key)) }));
  const { desired } = evaluate(router, intent, declared);
  return { desired, declared, own: first.own.filter(isCertain), diagnostics: first.diagnostics.filter(isCertain) };
}

/** Works out what a router should hold, and finds every problem with that. Both front doors go through here. */
export function review(router: RouterState, intent: Intent): Review {
  const checked = intent.declarations.map(checkDeclaration);
  const hasGaps = checked.some(({ gaps }) => gaps.length > 0);
  const { desired, declared, own, diagnostics } = hasGaps
    ? certainPart(router, intent, checked)
    : attempt(router, intent, checked, 0);
  const malformations = [...checked.flatMap((declaration) => declaration.diagnostics), ...own];
  const declaredKeys = new Set(declared.map(({ key }) => key));
  return {
    desired,
    declared,
    unmanaged: [...desired.objects.keys()].filter((key) => !declaredKeys.has(key)),
    diagnostics: distinct([...malformations, ...diagnostics]),
    isMalformed: malformations.some(isError),
    hasGaps,
  };
}
