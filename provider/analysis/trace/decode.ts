import { cvlanPcpKind, fieldForceKinds, useDeiKind } from "../../features/classification/index.js";
import type { FlagKind } from "../../model/flag.js";
import { dropPrecedenceOf, priorityOf } from "../../features/maps/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Cause, causeOf } from "../cause.js";
import type { Packet } from "../packet.js";
import { ipFamilyOf, marksOf } from "./headers.js";
import { DROP_ELIGIBLE, DROP_ELIGIBLE_RULE, lookUp } from "./maps.js";
import { type Classified, describeClass, type TraceStep } from "./step.js";
import { tosOf } from "./tos.js";

export const MERGE_RULE = "Merging is taken to keep the higher priority and the higher drop precedence.";

type Decoded = ReadonlyMap<HeaderField, Classified>;

function flagOn({ qos }: RouterState, kind: FlagKind, packet: Packet): Cause | undefined {
  if (packet.in === undefined || !kind.isOn(qos, onPort(packet.in))) return undefined;
  return causeOf(qos, kind.key({ scope: onPort(packet.in), on: true }));
}

function decodeField(
  router: RouterState,
  packet: Packet,
  field: HeaderField,
  codePoint: number,
  steps: TraceStep[],
): Classified {
  const { value, map, cause } = lookUp(router, "decode", field, codePoint, packet.in);
  const decoded = { priority: priorityOf(value), dropPrecedence: dropPrecedenceOf(value) };
  steps.push({
    stage: "decode",
    message: `${field.toUpperCase()} ${codePoint} gives ${describeClass(decoded)}, by ${map}`,
    ...cause,
  });
  return decoded;
}

function withDei(router: RouterState, packet: Packet, decoded: Classified, steps: TraceStep[]): Classified {
  const used = familyIn(router.hardware) !== "fixed" && flagOn(router, useDeiKind, packet);
  if (!used) {
    steps.push({ stage: "decode", message: "The DEI bit is ignored" });
    return decoded;
  }
  const dropPrecedence = Math.max(decoded.dropPrecedence, DROP_ELIGIBLE);
  steps.push({
    stage: "decode",
    message: `The DEI bit is merged: drop precedence ${dropPrecedence}`,
    ...used,
    unverified: DROP_ELIGIBLE_RULE,
  });
  return { ...decoded, dropPrecedence };
}

/** Why the router does not read a field that the packet has. */
function whyIgnored(router: RouterState, packet: Packet, field: HeaderField): Omit<TraceStep, "stage"> | undefined {
  const isFixed = familyIn(router.hardware) === "fixed";
  if (field === "exp" && isFixed)
    return {
      message: "The EXP is ignored",
      unverified: "A CES or CER has EXP maps, but no ingress rule in its guide names EXP.",
    };
  if (field === "dscp" && packet.exp !== undefined)
    return {
      message: "The DSCP is under a label, and is ignored",
      unverified: "An MPLS packet is taken not to count as IP.",
    };
  if (field === "dscp" && isFixed && ipFamilyOf(packet) === "ipv6")
    return {
      message: "The DSCP of an IPv6 packet is ignored",
      unverified: "The guide has a CES or CER decode the DSCP of IPv4 only.",
    };
  return undefined;
}

function decodeFields(router: RouterState, packet: Packet, steps: TraceStep[]): Decoded {
  const [marks, decoded] = [marksOf(packet), new Map<HeaderField, Classified>()];
  const customerTag = marks.pcp !== undefined && flagOn(router, cvlanPcpKind, packet);
  if (customerTag) steps.push({ stage: "decode", message: "The PCP is read from the customer's tag", ...customerTag });
  for (const field of ["pcp", "exp", "dscp"] as const) {
    const codePoint = marks[field];
    if (codePoint === undefined) continue;
    const ignored = whyIgnored(router, packet, field);
    if (ignored) {
      steps.push({ stage: "decode", ...ignored });
      continue;
    }
    const own = decodeField(router, packet, field, codePoint, steps);
    decoded.set(field, field === "pcp" && packet.dei ? withDei(router, packet, own, steps) : own);
  }
  return decoded;
}

function forced(router: RouterState, packet: Packet, decoded: Decoded, steps: TraceStep[]): Classified | undefined {
  for (const [field, kind] of fieldForceKinds) {
    const [cause, result, name] = [flagOn(router, kind, packet), decoded.get(field), field.toUpperCase()];
    if (!cause) continue;
    const message = result
      ? `The ${name} is forced: ${describeClass(result)}`
      : `No ${name} is decoded, so its force is skipped`;
    steps.push({ stage: "force", message, ...cause });
    if (result) return result;
  }
  return undefined;
}

function trusted(router: RouterState, packet: Packet, decoded: Decoded, steps: TraceStep[]): Classified | undefined {
  const tos = tosOf(router.qos, packet);
  if (!tos?.trust) return undefined;
  const unverified =
    "The trusted field is taken to be decoded as a DSCP, and to decide alone unless a field is forced.";
  steps.push({ stage: "trust", message: `${tos.from} is trusted`, ...tos.trust, unverified });
  if (tos.dscp === packet.dscp && decoded.has("dscp")) return decoded.get("dscp");
  steps.push({ stage: "trust", message: `${tos.from} stands for DSCP ${tos.dscp}`, ...tos.translation });
  return decodeField(router, packet, "dscp", tos.dscp, steps);
}

/** A CES or CER picks one field (p.43), where an MLX or XMR merges them (p.74). */
function combined(router: RouterState, decoded: Decoded, steps: TraceStep[]): Classified | undefined {
  const all = [...decoded.values()];
  if (all.length < 2) return all[0];
  if (familyIn(router.hardware) === "fixed") {
    steps.push({ stage: "choose", message: "The DSCP of an IPv4 packet decides, not its PCP" });
    return decoded.get("dscp");
  }
  const highest = (level: keyof Classified): number => Math.max(...all.map((result) => result[level]));
  const merged = { priority: highest("priority"), dropPrecedence: highest("dropPrecedence") };
  const fields = [...decoded.keys()].map((field) => field.toUpperCase()).join(" and ");
  steps.push({ stage: "merge", message: `${fields} merge to ${describeClass(merged)}`, unverified: MERGE_RULE });
  return merged;
}

/** The class that a packet's headers give it, if any does. Adds to `steps`. */
export function decodeHeaders(router: RouterState, packet: Packet, steps: TraceStep[]): Classified | undefined {
  const decoded = decodeFields(router, packet, steps);
  return (
    forced(router, packet, decoded, steps) ??
    trusted(router, packet, decoded, steps) ??
    combined(router, decoded, steps)
  );
}
