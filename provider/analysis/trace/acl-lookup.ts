import { type AclClause, describeAcl } from "../../model/acl.js";
import { type Policer, policerKind, strictAclKind } from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Direction } from "../../../schema/resources/policing.js";
import { type Cause, causeOf } from "../cause.js";
import type { Packet } from "../packet.js";
import { type AclResult, matchAcl } from "./acl-match.js";
import { policersOn, takesPriority } from "./port-policers.js";
import type { TraceStep } from "./step.js";

/** What the ACLs of one port make of a packet. */
export interface AclLookup {
  /** The clauses that permit it, whose actions apply. */
  readonly permits: { readonly clause: AclClause; readonly acl: string; readonly isFilter: boolean }[];
  policer?: Policer;
  drop?: Cause;
  readonly steps: TraceStep[];
  readonly assumptions: string[];
}

interface Passage {
  readonly router: RouterState;
  readonly packet: Packet;
  readonly port: Port;
  readonly direction: Direction;
}

const stageOf = (direction: Direction): string => (direction === "input" ? "ACL in" : "ACL out");

/** Whether the ACL is certain to deny the packet. If it is not, this notes the doubt in `found`. */
function isSurelyDenied({ mayPermit }: AclResult, acl: string, found: AclLookup): boolean {
  if (mayPermit)
    found.assumptions.push(`${acl} drops the packet unless an undecided clause permits it. It is taken to pass.`);
  return !mayPermit;
}

function applyFilters({ router, packet, port, direction }: Passage, found: AclLookup): void {
  const stage = stageOf(direction);
  for (const filter of router.surroundings?.filters.get(port) ?? []) {
    if (filter.direction !== direction || found.drop) continue;
    const [acl, result] = [describeAcl(filter), matchAcl(router, filter, packet)];
    const { clause } = result;
    found.assumptions.push(...result.assumptions);
    if (clause?.permits) {
      found.permits.push({ clause, acl, isFilter: true });
      found.steps.push({ stage, message: `${acl} permits it`, line: clause.line, position: clause.position });
    } else if (result.applies && isSurelyDenied(result, acl, found)) {
      found.drop = { line: clause?.line, position: clause?.position };
      const message = clause ? `${acl} denies it: dropped` : `No clause of ${acl} matches: dropped`;
      found.steps.push({ stage, message, ...found.drop });
    }
  }
}

/** The first clause that matches ends the search, in later ACLs too (p.30). */
function applyPolicers({ router, packet, port, direction }: Passage, priority: number, found: AclLookup): void {
  const [{ qos }, stage] = [router, stageOf(direction)];
  const { forAcls } = policersOn(qos, port, direction);
  if (forAcls.length === 0) return;
  const isStrict = strictAclKind.isOn(qos, onPort(port));
  let [mayPermit, isUnmatched] = [false, false];
  for (const policer of forAcls) {
    if (!policer.acl || !takesPriority(qos, policer, priority)) continue;
    const acl = describeAcl(policer.acl);
    if (policer.vrf !== undefined && policer.vrf !== packet.vrf) {
      if (packet.vrf === undefined)
        found.assumptions.push(`The packet names no VRF, and is taken to be outside VRF ${policer.vrf}.`);
      continue;
    }
    const result = matchAcl(router, policer.acl, packet);
    const { clause } = result;
    found.assumptions.push(...result.assumptions);
    mayPermit ||= result.mayPermit;
    isUnmatched ||= result.applies;
    if (!clause) {
      if (result.applies)
        found.steps.push({ stage, message: `No clause of ${acl} matches`, ...causeOf(qos, policerKind.key(policer)) });
      continue;
    }
    const { line, position, permits } = clause;
    const outcome = permits
      ? "permits it, so its policer applies"
      : `denies it${isStrict ? "" : ", so it passes every ACL policer"}`;
    found.steps.push({ stage, message: `${acl} ${outcome}`, line, position });
    if (permits) {
      found.permits.push({ clause, acl, isFilter: false });
      found.policer = policer;
    } else if (isStrict && isSurelyDenied({ ...result, mayPermit }, acl, found)) {
      found.drop = causeOf(qos, strictAclKind.key({ scope: onPort(port), on: true }));
      found.steps.push({ stage, message: "The port's ACLs are strict: dropped", ...found.drop });
    }
    return;
  }
  if (isStrict && isUnmatched)
    found.assumptions.push(
      `What matches no clause is taken to pass the strict ACLs of ${port}; the guide does not say.`,
    );
}

export function lookUpAcls(router: RouterState, packet: Packet, direction: Direction, priority: number): AclLookup {
  const found: AclLookup = { permits: [], steps: [], assumptions: [] };
  const port = direction === "input" ? packet.in : packet.out;
  if (port === undefined) return found;
  applyFilters({ router, packet, port, direction }, found);
  if (!found.drop) applyPolicers({ router, packet, port, direction }, priority, found);
  return found;
}
