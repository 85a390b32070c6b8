import { dropPrecedences, priorities } from "../../features/classification/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort, type Scope } from "../../model/scope.js";
import { type Cause, causeOf } from "../cause.js";
import type { Packet } from "../packet.js";
import { type AclLookup, lookUpAcls } from "./acl-lookup.js";
import { decodeHeaders, MERGE_RULE } from "./decode.js";
import { type Classified, levelNames, type TraceStep } from "./step.js";

export type { Classified, TraceStep } from "./step.js";

export interface Classification extends Classified {
  readonly steps: TraceStep[];
  /** What an ACL clause writes to the packet's DSCP. */
  readonly dscpMarking?: { readonly dscp: number; readonly cause: Cause };
  readonly assumptions: string[];
}

type Level = keyof Classified;
const levels = ["priority", "dropPrecedence"] as const;

/** A value that a port, a VLAN or an ACL clause has for the packet. */
interface Claim {
  readonly by: string;
  readonly level: Level;
  readonly value: number;
  readonly effect: "merge" | "force" | "none";
  readonly cause: Cause;
}

function claimOf({ qos }: RouterState, scope: Scope, level: Level, by: string): Claim[] {
  const lines = level === "priority" ? priorities : dropPrecedences;
  const [value, isForced] = lines.held(qos, scope);
  if (value === undefined && !isForced) return [];
  const key = isForced ? lines.forceKind.key({ scope, on: true }) : lines.levelKind.key({ scope, level: 0 });
  return [{ by, level, value: value ?? 0, effect: isForced ? "force" : "merge", cause: causeOf(qos, key) }];
}

const doubted = (claim: Claim, unverified: string | undefined): Claim => ({
  ...claim,
  cause: { ...claim.cause, unverified },
});

/** The port's claims, and then the VLAN's. */
function scopeClaims(router: RouterState, { in: port, vlan }: Packet, isDecoded: boolean): Claim[] {
  const ofPort =
    port === undefined ? [] : levels.flatMap((level) => claimOf(router, onPort(port), level, `Port ${port}`));
  const ofVlan = vlan === undefined ? [] : claimOf(router, { kind: "vlan", vlan }, "priority", `VLAN ${vlan}`);
  if (familyIn(router.hardware) !== "fixed") {
    const portForces = ofPort.some(({ level, effect }) => level === "priority" && effect === "force");
    return [
      ...ofPort,
      ...ofVlan.map((claim) =>
        doubted(claim, portForces ? "A VLAN is taken to act after its port's force." : undefined),
      ),
    ];
  }
  // Without a force, a CES or CER heeds the port only where no header decides (p.43).
  return [
    ...ofPort.map((claim): Claim => (isDecoded && claim.effect === "merge" ? { ...claim, effect: "none" } : claim)),
    ...ofVlan.map((claim) =>
      doubted({ ...claim, effect: "none" }, "A CES or CER is taken to ignore a VLAN's priority."),
    ),
  ];
}

function aclClaims({ permits }: AclLookup, earlier: readonly Claim[]): Claim[] {
  const portForcesDrop = earlier.some(({ level, effect }) => level === "dropPrecedence" && effect === "force");
  return permits.flatMap(({ acl, clause: { actions, line, position }, isFilter }) =>
    levels.flatMap((level): Claim[] => {
      const keyword = level === "priority" ? "priority" : "drop-precedence";
      const forced = actions[`${keyword}-force`];
      const value = forced ?? actions[keyword];
      if (value === undefined) return [];
      const claim: Claim = {
        by: acl,
        level,
        value,
        effect: forced === undefined ? "merge" : "force",
        cause: { line, position },
      };
      if (level === "dropPrecedence" && portForcesDrop)
        return [doubted(claim, "An ACL is taken to outrank a port's forced drop precedence; the guides disagree.")];
      return [
        doubted(claim, isFilter ? undefined : "The ACL of a policer is taken to act on priority as a filter's does."),
      ];
    }),
  );
}

function applyClaim(before: Classified, { by, level, value, effect, cause }: Claim, steps: TraceStep[]): Classified {
  const name = levelNames[level];
  if (effect === "none") {
    steps.push({
      stage: "choose",
      message: `${by} has ${name} ${value}, which does not apply to this packet`,
      ...cause,
    });
    return before;
  }
  const result = effect === "force" ? value : Math.max(before[level], value);
  const message =
    effect === "force" ? `${by} forces ${name} ${value}` : `${by} has ${name} ${value}, which merges to ${result}`;
  const isContested = effect === "merge" && before[level] !== value && before[level] > 0;
  steps.push({
    stage: effect,
    message,
    ...cause,
    unverified: cause.unverified ?? (isContested ? MERGE_RULE : undefined),
  });
  return { ...before, [level]: result };
}

/** A force overrides the steps before it, so the steps run from the lowest precedence to the highest (pp.44, 76). */
export function classify(router: RouterState, packet: Packet): Classification {
  const steps: TraceStep[] = [];
  const stated = levels.filter((level) => packet[level] !== undefined);
  const keepStated = ({ priority, dropPrecedence }: Classified): Classified => ({
    priority: packet.priority ?? priority,
    dropPrecedence: packet.dropPrecedence ?? dropPrecedence,
  });
  const apply = (start: Classified, claims: readonly Claim[]): Classified =>
    claims
      .filter(({ level }) => !stated.includes(level))
      .reduce((state, claim) => applyClaim(state, claim, steps), start);

  const decoded = stated.length === levels.length ? undefined : decodeHeaders(router, packet, steps);
  if (!decoded && stated.length === 0)
    steps.push({ stage: "decode", message: "No header gives a class: priority 0, drop precedence 0" });
  for (const level of stated)
    steps.push({ stage: "given", message: `The ${levelNames[level]} is given as ${String(packet[level])}` });

  const claims = scopeClaims(router, packet, decoded !== undefined);
  const beforeAcls = apply(keepStated(decoded ?? { priority: 0, dropPrecedence: 0 }), claims);
  const acls = lookUpAcls(router, packet, "input", beforeAcls.priority);
  steps.push(...acls.steps);
  const [dscpMarking] = acls.permits.flatMap(({ clause: { actions, line, position } }) =>
    actions["dscp-marking"] === undefined ? [] : { dscp: actions["dscp-marking"], cause: { line, position } },
  );
  return { ...apply(beforeAcls, aclClaims(acls, claims)), steps, dscpMarking, assumptions: acls.assumptions };
}
