import { classification } from "../../provider/features/classification/index.js";
import { groupBy } from "../../provider/features/collections.js";
import { maps } from "../../provider/features/maps/index.js";
import type { QosObject } from "../../provider/features/object-kind.js";
import type { RouterState } from "../../provider/features/router.js";
import type { Setting } from "../../provider/features/setting.js";
import { writeDscp } from "../../schema/dscp.js";
import { limits } from "../../schema/limits.js";
import type { Packet } from "../packet.js";
import { trace } from "../trace/index.js";
import { classify } from "../trace/ingress.js";
import { levelNames } from "../trace/step.js";
import {
  acrossPorts,
  changedObjects,
  type Effect,
  portOfObject,
  reachedPorts,
  type Transition,
  type Wording,
} from "./effect.js";

const fields = ["dscp", "pcp", "exp"] as const;
type Field = (typeof fields)[number];

const upTo = (max: number): number[] => Array.from({ length: max + 1 }, (_, value) => value);

/** `0-7, 16`. */
function runsOf(values: readonly number[], write: (value: number) => string = String): string {
  const runs = groupBy(values.entries(), ([index, value]) => value - index).values();
  return [...runs]
    .map((run) => run.map(([, value]) => value))
    .map(([first = 0, ...rest]) => (rest.length > 0 ? `${first}-${first + rest.length}` : write(first)))
    .join(", ");
}

function codePoints(field: Field, values: readonly number[]): string {
  if (values.length > limits[field].max) return `Every ${field.toUpperCase()}`;
  const named = (value: number): string =>
    writeDscp(value) === value ? String(value) : `${value} (${writeDscp(value)})`;
  return `${field.toUpperCase()} ${runsOf(values, field === "dscp" ? named : String)}`;
}

const levels = ["priority", "dropPrecedence"] as const;

/** The code points that end up alike share a message: `DSCP 8-63: priority 1-7 to 0`. */
function classWordings({ before, after }: Transition, place: Packet): Wording[] {
  return fields.flatMap((field) => {
    const probes = upTo(limits[field].max).map((value) => {
      const packet = { ...place, [field]: value };
      const [old, next] = [classify(before, packet), classify(after, packet)];
      return { value, old, next, moved: levels.filter((level) => old[level] !== next[level]) };
    });
    const alike = groupBy(
      probes,
      ({ next, moved }) => moved.map((level) => `${level} ${next[level]}`).join() || undefined,
    );
    return [...alike.values()].map((group): Wording => {
      const valuesOf = (pick: (probe: (typeof group)[number]) => number): number[] =>
        [...new Set(group.map(pick))].sort((left, right) => left - right);
      const changes = (group[0]?.moved ?? []).map((level) => {
        const [from, to] = (["old", "next"] as const).map((side) => runsOf(valuesOf((probe) => probe[side][level])));
        return `${levelNames[level]} ${String(from)} to ${String(to)}`;
      });
      return [
        codePoints(
          field,
          valuesOf(({ value }) => value),
        ),
        changes.join("; "),
      ];
    });
  });
}

/** Two packets tell a mark that is written from one that is kept. */
function markOf(router: RouterState, packet: Packet, field: Field): string {
  const [first, second] = [0, 1].map((value) => trace(router, { ...packet, [field]: value }).egress[field]);
  return first === second ? String(first) : "kept";
}

function markWordings({ before, after }: Transition, out: string | undefined): Wording[] {
  const classes = upTo(limits.priority.max).flatMap((priority) =>
    upTo(limits.dropPrecedence.max).map((dropPrecedence) => ({ priority, dropPrecedence })),
  );
  return fields.flatMap((field) => {
    const moved = groupBy(classes, (each) => {
      const [old, next] = [before, after].map((router) => markOf(router, { ...each, out }, field));
      return old === next ? undefined : `${each.priority} ${String(old)} ${String(next)}`;
    });
    return [...moved].map(([key, group]): Wording => {
      const [priority = "", old = "", next = ""] = key.split(" ");
      const drops = group.map(({ dropPrecedence }) => dropPrecedence);
      const some = drops.length > limits.dropPrecedence.max ? "" : `, drop precedence ${runsOf(drops)},`;
      const name = field.toUpperCase();
      const change =
        old === "kept"
          ? `${name} now rewritten to ${next}`
          : next === "kept"
            ? `${name} no longer rewritten to ${old}`
            : `${name} ${old} to ${next}`;
      return [`Priority ${priority}${some}`, change];
    });
  });
}

/** The VLANs and VEs whose own settings change. */
function innerPlaces(changed: readonly QosObject[]): Map<string, Packet> {
  const places = new Map<string, Packet>();
  for (const { value } of changed) {
    const { scope } = value as Partial<Setting>;
    if (scope?.kind === "vlan") places.set(`in VLAN ${scope.vlan}`, { vlan: scope.vlan });
    if (scope?.kind === "ve") places.set(`on VE ${scope.ve}`, { ve: scope.ve });
  }
  return places;
}

export function codePointEffects(transition: Transition): Effect[] {
  const changed = changedObjects(transition, [maps, classification]);
  if (changed.length === 0) return [];
  const isLocal = changed.every((object) => portOfObject(object) !== undefined);
  const ports = [...(isLocal ? [] : [undefined]), ...reachedPorts(transition, changed)];
  const everywhere = new Set(classWordings(transition, {}).map((wording) => wording.join()));
  const inside = [...innerPlaces(changed)].flatMap(([name, place]) =>
    classWordings(transition, place)
      .filter((wording) => !everywhere.has(wording.join()))
      .map(([subject, change]) => `${subject} ${name}: ${change}`),
  );
  const classes = [...acrossPorts(ports, "into", (port) => classWordings(transition, { in: port })), ...inside];
  const marks = acrossPorts(ports, "out of", (port) => markWordings(transition, port));
  return [
    ...classes.map((message): Effect => ({ kind: "class", message })),
    ...marks.map((message): Effect => ({ kind: "mark", message })),
  ];
}
