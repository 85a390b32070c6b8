import { groupBy } from "../../../schema/values/collections.js";
import { classOf, headerFields } from "../../features/maps/index.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Packet, valuesOf } from "../packet.js";
import { encode, encodingOf } from "../trace/encode.js";
import { classify } from "../trace/ingress.js";
import { lookUp } from "../trace/maps.js";
import type { Transition, Wording } from "./effect.js";
import { codePoints, runsOf } from "./wording.js";

/** The mark that is written, for each drop precedence. Undefined where the packet keeps its own. */
function written(
  router: RouterState,
  out: Port | undefined,
  field: HeaderField,
  priority: number,
): number[] | undefined {
  if (!encodingOf(router, { out }, field).isOn) return undefined;
  return valuesOf("dropPrecedence").map((drop) => lookUp(router, "encode", field, classOf(priority, drop), out).value);
}

const listed = (values: readonly number[]): string =>
  new Set(values).size === 1 ? String(values[0]) : `${values.join("/")} by drop precedence`;

function encodingWordings(
  name: string,
  priority: number,
  old?: readonly number[],
  next?: readonly number[],
): Wording[] {
  const subject = `Priority ${priority}`;
  if (!old) return next ? [[subject, `${name} now rewritten to ${listed(next)}`]] : [];
  if (!next) return [[subject, `${name} no longer rewritten to ${listed(old)}`]];
  const drops = [...next.keys()].filter((drop) => old[drop] !== next[drop]);
  if (drops.length === 0) return [];
  const some = drops.length === next.length ? "" : `, drop precedence ${runsOf(drops)},`;
  const side = (values: readonly number[]): string => [...new Set(drops.map((drop) => values[drop]))].join("/");
  return [[subject + some, `${name} ${side(old)} to ${side(next)}`]];
}

/** Describes the changes to the marks that a port writes on leaving packets, highest class first. */
export function egressWordings({ before, after }: Transition, out: Port | undefined): Wording[] {
  return headerFields.flatMap((field) =>
    valuesOf("priority")
      .toReversed()
      .flatMap((priority) =>
        encodingWordings(
          field.toUpperCase(),
          priority,
          written(before, out, field, priority),
          written(after, out, field, priority),
        ),
      ),
  );
}

/** Describes the changes to the marks that are written on arrival, as by `qos-tos mark`. */
export function ingressWordings({ before, after }: Transition, place: Packet): Wording[] {
  const probes = valuesOf("dscp").map((dscp) => {
    const packet = { ...place, dscp, pcp: 0 };
    const [old = dscp, next = dscp] = [before, after].map(
      (router) => encode(router, packet, classify(router, packet)).marks.dscp,
    );
    return { dscp, old, next };
  });
  const alike = groupBy(probes, ({ dscp, old, next }) => (old === next ? undefined : next === dscp ? "its own" : next));
  return [...alike].map(([mark, group]) => [
    codePoints(
      "dscp",
      group.map(({ dscp }) => dscp),
    ),
    mark === "its own" ? "no longer re-marked" : `re-marked to ${mark}`,
  ]);
}
