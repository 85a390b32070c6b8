import { useDeiKind } from "../../features/classification/index.js";
import {
  classOf,
  defaultCell,
  headerFields,
  isOnByDefault,
  priorityOf,
  encodeSwitchKey,
  encodeSwitchKind,
} from "../../features/maps/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Cause, causeOf } from "../cause.js";
import type { Packet } from "../packet.js";
import { marksOf } from "./headers.js";
import type { Classification } from "./ingress.js";
import { DROP_ELIGIBLE, DROP_ELIGIBLE_RULE, lookUp } from "./maps.js";
import type { Marks, TraceStep } from "./step.js";
import { tosOf } from "./tos.js";

interface Written extends Cause {
  readonly value?: number;
  readonly message: string;
}

const TOS_RULE = '"qos-tos mark" is taken to write what the trusted field stands for.';
const conditions = { dscp: "", pcp: ", if it leaves tagged", exp: ", if it leaves labelled" };

export function encodingOf(
  { qos }: RouterState,
  { out: port }: Packet,
  field: HeaderField,
): { isOn: boolean; cause: Cause } {
  const key = port === undefined ? "" : encodeSwitchKey({ field, port });
  const set = qos.get(encodeSwitchKind, key);
  if (set) return { isOn: set.on, cause: causeOf(qos, key) };
  return {
    isOn: isOnByDefault(field),
    cause: field === "dscp" ? { unverified: "DSCP encoding is taken to be off by default." } : {},
  };
}

function byMap(
  router: RouterState,
  packet: Packet,
  field: HeaderField,
  { priority, dropPrecedence }: Classification,
  switched: Cause,
): Written {
  const { value, map, cause } = lookUp(router, "encode", field, classOf(priority, dropPrecedence), packet.out);
  const message = `${field.toUpperCase()} ${value}${conditions[field]}, by ${map}`;
  return { value, message, ...(cause.line === undefined && switched), ...cause };
}

/** After a custom decode map, a CES or CER queues by the new class, but does not encode every field to match (p.45). */
function escapesEncoding(router: RouterState, dscp: number): boolean {
  return (
    familyIn(router.hardware) === "fixed" &&
    lookUp(router, "decode", "dscp", dscp).value !== defaultCell("decode", "dscp", dscp)
  );
}

function writeDscp(router: RouterState, packet: Packet, classified: Classification): Written {
  const [{ dscp }, { isOn, cause }, tos] = [
    marksOf(packet),
    encodingOf(router, packet, "dscp"),
    tosOf(router.qos, packet),
  ];
  if (dscp === undefined) return { message: "No DSCP, since the packet is not IP" };
  if (isOn && escapesEncoding(router, dscp)) {
    const unverified = "After a custom decode map, a CES or CER is taken to leave the DSCP alone.";
    return { value: dscp, message: `DSCP ${dscp} is kept, although encoding is on`, ...cause, unverified };
  }
  const marking = classified.dscpMarking;
  if (isOn) {
    const written = byMap(router, packet, "dscp", classified, cause);
    if (packet.exp !== undefined)
      return { ...written, unverified: "The DSCP under a label is taken to be encoded too." };
    return marking || tos?.mark?.field === "dscp"
      ? { ...written, unverified: "Encoding is taken to overwrite a DSCP that was marked on arrival." }
      : written;
  }
  if (marking) return { value: marking.dscp, message: `DSCP ${marking.dscp}, as the ACL marks it`, ...marking.cause };
  if (tos?.mark?.field === "dscp")
    return {
      value: tos.dscp,
      message: `DSCP ${tos.dscp}, marked from ${tos.from}`,
      ...tos.mark.cause,
      unverified: TOS_RULE,
    };
  return { value: dscp, message: `DSCP ${dscp} is kept, since encoding is off`, ...cause };
}

function writePcp(router: RouterState, packet: Packet, classified: Classification): Written {
  const [{ pcp }, { isOn, cause }, tos] = [
    marksOf(packet),
    encodingOf(router, packet, "pcp"),
    tosOf(router.qos, packet),
  ];
  if (isOn && tos?.mark?.field === "cos") {
    const value = priorityOf(lookUp(router, "decode", "dscp", tos.dscp, packet.in).value);
    return {
      value,
      message: `PCP ${value}${conditions.pcp}, marked from ${tos.from}`,
      ...tos.mark.cause,
      unverified: TOS_RULE,
    };
  }
  if (isOn) return byMap(router, packet, "pcp", classified, cause);
  if (pcp !== undefined) return { value: pcp, message: `PCP ${pcp} is kept, since encoding is off`, ...cause };
  return {
    value: packet.vlan === undefined ? undefined : 0,
    message: "No PCP is encoded; a new tag has PCP 0",
    ...cause,
  };
}

function writeExp(router: RouterState, packet: Packet, classified: Classification): Written {
  const { isOn, cause } = encodingOf(router, packet, "exp");
  if (isOn) return byMap(router, packet, "exp", classified, cause);
  if (packet.exp !== undefined)
    return { value: packet.exp, message: `EXP ${packet.exp} is kept, since encoding is off`, ...cause };
  return { message: `No EXP is encoded; a new label has the priority, ${classified.priority}`, ...cause };
}

function deiSteps(router: RouterState, packet: Packet, { dropPrecedence }: Classification): TraceStep[] {
  if (packet.out === undefined || familyIn(router.hardware) === "fixed") return [];
  const scope = onPort(packet.out);
  if (!useDeiKind.isOn(router.qos, scope) || !encodingOf(router, packet, "pcp").isOn) return [];
  const message = `DEI ${Number(dropPrecedence >= DROP_ELIGIBLE)}${conditions.pcp}`;
  return [
    {
      stage: "mark",
      message,
      ...causeOf(router.qos, useDeiKind.key({ scope, on: true })),
      unverified: DROP_ELIGIBLE_RULE,
    },
  ];
}

const writers = { dscp: writeDscp, pcp: writePcp, exp: writeExp };

/**
 * The marks on leaving. QoS does not decide whether a frame gets a tag or a label, so this gives the marks for both.
 */
export function encode(
  router: RouterState,
  packet: Packet,
  classified: Classification,
): { marks: Marks; steps: TraceStep[] } {
  const marks: Partial<Record<HeaderField, number>> = {};
  const steps = headerFields.map((field): TraceStep => {
    const { value, ...step } = writers[field](router, packet, classified);
    if (value !== undefined) marks[field] = value;
    return { stage: "mark", ...step };
  });
  return { marks, steps: [...steps, ...deiSteps(router, packet, classified)] };
}
