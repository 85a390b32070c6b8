import { markKind, rewriteKind, tosTableKind, trustKind } from "../../features/classification/index.js";
import type { QosConfig } from "../../model/qos-config.js";
import { GLOBAL_SCOPE, onPort, type Scope } from "../../model/scope.js";
import type { TosMark, TosTrust } from "../../../schema/resources/classification.js";
import { type Cause, causeOf } from "../cause.js";
import type { Packet } from "../packet.js";
import { marksOf } from "./headers.js";

/** What `qos-tos trust` and `mark` make of a packet that has the trusted field. */
export interface Tos {
  /** The trusted field, turned into a DSCP. */
  readonly dscp: number;
  /** `IP precedence 5`. */
  readonly from: string;
  /** The `qos-tos map` line, where one is set. */
  readonly translation: Cause;
  readonly trust?: Cause;
  readonly mark?: { readonly field: TosMark; readonly cause: Cause };
}

function translate(
  qos: QosConfig,
  trust: TosTrust,
  packet: Packet,
): Pick<Tos, "dscp" | "from" | "translation"> | undefined {
  const { dscp, pcp, exp } = marksOf(packet);
  const value = trust === "cos" ? pcp : exp === undefined ? dscp : undefined;
  if (value === undefined) return undefined;
  if (trust === "dscp") {
    const key = rewriteKind.key({ scope: GLOBAL_SCOPE, old: value, value });
    return { dscp: qos.get(rewriteKind, key)?.value ?? value, from: `DSCP ${value}`, translation: causeOf(qos, key) };
  }
  const index = trust === "cos" ? value : value >> 3;
  const key = tosTableKind.key({ scope: GLOBAL_SCOPE, table: `${trust}-dscp`, values: [] });
  const from = `${trust === "cos" ? "PCP" : "IP precedence"} ${index}`;
  return { dscp: qos.get(tosTableKind, key)?.values[index] ?? index << 3, from, translation: causeOf(qos, key) };
}

/** Assumes that a VE's line overrides its port's, and that `mark` without `trust` trusts the PCP. */
export function tosOf(qos: QosConfig, packet: Packet): Tos | undefined {
  const scopes: Scope[] = [
    ...(packet.ve === undefined ? [] : [{ kind: "ve", ve: packet.ve } as const]),
    ...(packet.in === undefined ? [] : [onPort(packet.in)]),
  ];
  const [trustKey = "", markKey = ""] = [trustKind, markKind].map((kind) =>
    scopes.map((scope) => kind.key({ scope, field: "cos" })).find((key) => qos.objects.has(key)),
  );
  const [trust, mark] = [qos.get(trustKind, trustKey), qos.get(markKind, markKey)];
  const translated = (trust ?? mark) && translate(qos, trust?.field ?? "cos", packet);
  return (
    translated && {
      ...translated,
      trust: trust && causeOf(qos, trustKey),
      mark: mark && { field: mark.field, cause: causeOf(qos, markKey) },
    }
  );
}
