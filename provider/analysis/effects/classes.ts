import { groupBy } from "../../model/collections.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Packet, valuesOf } from "../packet.js";
import { classify } from "../trace/ingress.js";
import { type Classified, levelNames } from "../trace/step.js";
import type { Transition, Wording } from "./effect.js";
import { codePoints, runsOf } from "./wording.js";

const levels = ["priority", "dropPrecedence"] as const;

/** A force or a trust shows only in a packet that has two headers to choose from. */
const companions: Record<HeaderField, Record<string, Packet>> = {
  dscp: { "PCP 0": { pcp: 0 } },
  pcp: { "DSCP 0": { dscp: 0 }, "EXP 0": { exp: 0 }, DEI: { dei: true } },
  exp: { "PCP 0": { pcp: 0 } },
};

interface Probe {
  readonly old: Classified;
  readonly next: Classified;
  readonly moved: readonly (keyof Classified)[];
}

function probe({ before, after }: Transition, packet: Packet): Probe {
  const [old, next] = [classify(before, packet), classify(after, packet)];
  return { old, next, moved: levels.filter((level) => old[level] !== next[level]) };
}

function changeOf(alike: readonly Probe[]): string {
  const side = (name: "old" | "next", level: keyof Classified): string =>
    runsOf(alike.map((each) => each[name][level]));
  return (alike[0]?.moved ?? [])
    .map((level) => `${levelNames[level]} ${side("old", level)} to ${side("next", level)}`)
    .join("; ");
}

/** The code points that end up alike share a message: `DSCP 8-63: priority 1-7 to 0`. */
function fieldWordings(transition: Transition, place: Packet, field: HeaderField): Wording[] {
  const stays = (packet: Packet): boolean => probe(transition, { ...place, ...packet }).moved.length === 0;
  const wordingsOf = (values: readonly number[], companion: Packet, suffix: string): Wording[] => {
    const probes = values.map((value) => ({ value, ...probe(transition, { ...place, ...companion, [field]: value }) }));
    const alike = groupBy(
      probes,
      ({ next, moved }) => moved.map((level) => `${level} ${next[level]}`).join() || undefined,
    );
    return [...alike.values()].map((group) => [
      codePoints(
        field,
        group.map(({ value }) => value),
      ) + suffix,
      changeOf(group),
    ]);
  };
  // What moves for one header alone has been told.
  const unmoved = valuesOf(field).filter((value) => stays({ [field]: value }));
  return [
    ...wordingsOf(valuesOf(field), {}, ""),
    ...Object.entries(companions[field]).flatMap(([name, companion]) =>
      companion.dei === true || stays(companion) ? wordingsOf(unmoved, companion, ` with ${name}`) : [],
    ),
  ];
}

export function classWordings(transition: Transition, place: Packet): Wording[] {
  const bare = changeOf([probe(transition, place)]);
  const ofFields = (["dscp", "pcp", "exp"] as const).flatMap((field) => fieldWordings(transition, place, field));
  return bare ? [...ofFields, ["A frame without marks", bare]] : ofFields;
}
